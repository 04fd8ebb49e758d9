using FastFade.Cli.Shell;

namespace FastFade.Cli.Output;

/// <summary>A command's result, in the shape that every format prints.</summary>
/// <param name="Facts">What ran and how: the top-level fields of the JSON.</param>
/// <param name="Summary">The same for a person, as the lines above the table.</param>
/// <param name="Rows">The results. They may be generated lazily, and enumerated twice.</param>
/// <param name="ValueTitle">The title of their values in a table.</param>
/// <param name="Warnings">What a reader of the results should know.</param>
internal sealed record Report(
    Fields Facts, Fields Summary, IEnumerable<Fields> Rows, string ValueTitle, IReadOnlyList<string> Warnings)
{
    /// <summary>Columns that would make a table too wide. Each is about the same relative error as the row's own.</summary>
    private static readonly string[] OmittedFromTables =
        ["shareError", "timeShareError", "meanTimeBetweenError", "perYearError"];

    /// <summary>Further tables, which only the table format prints.</summary>
    public IReadOnlyList<IReadOnlyList<Fields>> Appendices { get; init; } = [];

    /// <summary>Prints the result of a command that has no rows.</summary>
    public static void WriteFacts(TextWriter output, string command, Fields facts, Format format)
    {
        switch (format)
        {
            case Format.Json:
                facts.Insert(0, "schema", Json.Schema);
                facts.Insert(1, "command", command);
                Json.Write(output, facts);
                break;
            case Format.Csv:
                Tables.WriteCsv(output, [facts]);
                break;
            default:
                Tables.WriteList(output, facts);
                break;
        }
    }

    public void Write(Terminal terminal, Format format)
    {
        switch (format)
        {
            case Format.Json:
                Facts.Add("warnings", Warnings);
                Facts.Add("results", Rows);
                Json.Write(terminal.Output, Facts);
                break;
            case Format.Csv:
                Tables.WriteCsv(terminal.Output, Rows.DefaultIfEmpty(Summary));
                break;
            default:
                Tables.WriteList(terminal.Output, Summary);
                WriteTable(terminal.Output, Rows.Select(row => row.Without(OmittedFromTables)), NumberFormat);
                foreach (IReadOnlyList<Fields> appendix in Appendices)
                {
                    WriteTable(terminal.Output, appendix, field => field == "error" ? "g2" : "g4");
                }

                break;
        }

        Warn(terminal, Warnings);
    }

    /// <summary>Warnings come last, where a long table does not push them off the screen.</summary>
    public static void Warn(Terminal terminal, IEnumerable<string> warnings)
    {
        terminal.Output.Flush();
        foreach (string warning in warnings)
        {
            terminal.Error.WriteLine($"warning: {warning}");
        }
    }

    private void WriteTable(TextWriter output, IEnumerable<Fields> rows, Func<string, string> formatOf)
    {
        if (rows.FirstOrDefault() is { } first)
        {
            output.WriteLine();
            Tables.WriteAligned(
                output,
                [.. first.Keys.Select(Title)],
                rows.Select(row => row.Select(cell => Tables.Text(cell.Value, formatOf(cell.Key))).ToArray()));
        }
    }

    private string Title(string field) => field switch
    {
        "value" => ValueTitle,
        "effectiveSampleSize" => "ESS",
        "timeShare" => "time share",
        "meanTimeBetween" => "mean time between",
        "perYear" => "per year",
        "lower" or "upper" => $"95% {field}",
        _ => field,
    };

    private static string NumberFormat(string field) => field switch
    {
        "value" or "lower" or "upper" or "logDerivative" => "0.000000e+00",
        "error" => "0.0e+00",
        "effectiveSampleSize" => "0",
        "elasticity" or "share" or "timeShare" or "meanTimeBetween" or "perYear" => "g4",
        _ => "g10",
    };
}
