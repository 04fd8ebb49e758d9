using System.Globalization;
using System.Text.Json;
using FastFade.Core.Text;

namespace FastFade.Cli.Output;

/// <summary>Writes rows that have the same fields, for programs or for people.</summary>
internal static class Tables
{
    /// <summary>Comma-separated values under a header, with doubles that read back exactly.</summary>
    public static void WriteCsv(TextWriter output, IEnumerable<Fields> rows)
    {
        static string Quoted(string cell) =>
            cell.AsSpan().ContainsAny(",;\"") ? $"\"{cell.Replace("\"", "\"\"", StringComparison.Ordinal)}\"" : cell;

        // A spreadsheet would run text that begins as a formula does.
        static string Cell(object? value) =>
            Quoted((value is string text && text.TrimStart() is ['=' or '+' or '-' or '@', ..] ? "'" : "") + Text(value, "R"));

        output.WriteLine(string.Join(',', rows.First().Keys));
        foreach (Fields row in rows)
        {
            output.WriteLine(string.Join(',', row.Values.Select(Cell)));
        }
    }

    /// <summary>Right-aligned columns under their titles. It reads the rows once to measure them, and again to write.</summary>
    public static void WriteAligned(TextWriter output, string[] titles, IEnumerable<string[]> rows)
    {
        IEnumerable<string[]> lines = rows.Prepend(titles);
        int[] widths = new int[titles.Length];
        foreach (string[] cells in lines)
        {
            for (int column = 0; column < widths.Length; column++)
            {
                widths[column] = Math.Max(widths[column], cells[column].Length);
            }
        }

        foreach (string[] cells in lines)
        {
            output.WriteLine(string.Join("  ", cells.Select((cell, column) => cell.PadLeft(widths[column]))));
        }
    }

    /// <summary>One field on each line, after its name.</summary>
    public static void WriteList(TextWriter output, Fields fields)
    {
        int width = fields.Keys.Max(name => name.Length);
        foreach (var (name, value) in fields)
        {
            output.WriteLine($"{name.PadRight(width)}  {Text(value, "g6")}");
        }
    }

    /// <summary>The fields that have a value, as name=value on one line. The names are spelled as flags are.</summary>
    public static string Line(Fields fields) => string.Join(
        ' ', fields.Where(field => field.Value is not null).Select(field => $"{Dashed(field.Key)}={Text(field.Value, "g6")}"));

    /// <summary>A field's name as its flag spells it: kFactor is k-factor.</summary>
    private static string Dashed(string field) => JsonNamingPolicy.KebabCaseLower.ConvertName(field);

    /// <summary>A value as text, the same in every locale. The format applies to doubles.</summary>
    public static string Text(object? value, string format) => value switch
    {
        double number => number.ToString(format, CultureInfo.InvariantCulture),
        string text => TerminalSafeText.Of(text),
        bool truth => truth ? "true" : "false",
        IEnumerable<double> numbers => string.Join(',', numbers.Select(number => Text(number, format))),
        IEnumerable<string> words => string.Join(' ', words),
        _ => Convert.ToString(value, CultureInfo.InvariantCulture) ?? "",
    };
}
