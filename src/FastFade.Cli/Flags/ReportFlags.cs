using System.CommandLine;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Cli.Storage;
using FastFade.Core.Catalogue;
using FastFade.Core.Files;

namespace FastFade.Cli.Flags;

/// <summary>The flags that say how a result is printed, and where.</summary>
internal sealed class ReportFlags(Terminal terminal)
{
    public static WordSetting<Format> FormatSetting { get; } = new("format", "How to print the result");

    public Flag Out { get; } = new("--out", "FILE", "Write the result there. A name in .json or .csv sets the default format.");

    public Flag[] All => [new(FormatSetting), Out];

    public static Format FormatOf(ParseResult parsed) => parsed.Given().Word(FormatSetting);

    /// <summary>Validates the flags before any long work, and returns the action that prints the report.</summary>
    public Action<Report> Read(ParseResult parsed)
    {
        Format format = FormatOf(parsed);
        if (Out.Text(parsed) is not { } path)
        {
            return report => report.Write(terminal, format);
        }

        OutputFile.Check(Out, path);
        if (!parsed.Given().Has(FormatSetting))
        {
            format = Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".JSON" => Format.Json,
                ".CSV" => Format.Csv,
                ".SVG" => throw Out.Refuse("It writes the result as text. For a figure, give --plot."),
                _ => format,
            };
        }

        return report => OutputPlace.WriteText(path, file => report.Write(terminal with { Output = file }, format));
    }
}
