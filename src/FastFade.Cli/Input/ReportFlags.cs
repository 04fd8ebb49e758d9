using System.CommandLine;
using FastFade.Files;

namespace FastFade.Cli;

/// <summary>The flags that say how a result is printed, and where.</summary>
internal sealed class ReportFlags(Terminal terminal)
{
    public Choice<Format> Format { get; } = Report.FormatFlag();

    public Flag Out { get; } = new("--out", "FILE", "Write the result there. A name in .json or .csv sets the default format.");

    public Flag[] All => [Format, Out];

    /// <summary>Checks the flags now, and gives what prints the report later.</summary>
    public Action<Report> Read(ParseResult parsed)
    {
        Format format = Format.Read(parsed);
        if (Out.Text(parsed) is not { } path)
        {
            return report => report.Write(terminal, format);
        }

        OutputFile.Check(Out, path);
        format = (Format.Text(parsed) is null ? Path.GetExtension(path).ToUpperInvariant() : "") switch
        {
            ".JSON" => Cli.Format.Json,
            ".CSV" => Cli.Format.Csv,
            ".SVG" => throw Out.Refuse("It writes the result as text. For a figure, give --plot."),
            _ => format,
        };
        return report => OutputPlace.WriteText(path, file => report.Write(terminal with { Output = file }, format));
    }
}
