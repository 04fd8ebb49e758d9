using System.CommandLine;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Storage;
using FastFade.Core.Files;

namespace FastFade.Cli.Flags;

/// <summary><c>--plot</c>: the file for a command's figure.</summary>
internal sealed class PlotFlag() : Flag("--plot", "FILE.svg", "Draw the result there too.")
{
    /// <summary>Validates the flag before any long work, and returns the action that writes the figure.</summary>
    public Action<Func<Figure>?> Read(ParseResult parsed, Flag output)
    {
        if (Text(parsed) is not { } path)
        {
            return _ => { };
        }

        if (!path.EndsWith(".svg", StringComparison.OrdinalIgnoreCase))
        {
            throw Refuse($"A plot is an SVG file, so its name must end in .svg, but is '{path}'.");
        }

        if (output.Text(parsed) is { } other && FileIdentity.ReplacedBy(path, [other]) is not null)
        {
            throw Refuse($"'{path}' is the file of {output.Name} too. Choose another name.");
        }

        OutputFile.Check(this, path);
        return figure => OutputPlace.Write(path, figure!().Write);
    }
}
