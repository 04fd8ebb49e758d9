using System.Text.RegularExpressions;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>Turns a line whose values follow labels, as "10:00:00.5 -> RSSI: -59 dBm, snr=7", into a row of cells.</summary>
/// <remarks>The cells are any time that leads the line, and then each label and its value, with tabs between them.</remarks>
internal static partial class LabelledLine
{
    /// <summary>The share of a file's first lines that must have labels. The others are a device's messages.</summary>
    private const double MinShare = 0.6;

    /// <summary>A longer line is not one that a device printed for a person to read.</summary>
    private const int MaxChars = 2000;

    private const string Number = $@"[-+\u2212]?\d+(?:[.,]\d+)?(?:[eE][-+]?\d+)?(?: ?(?:{CellParser.UnitPattern}))?";

    /// <summary>A colon with no space after it may be a clock's or an address's, so only a number can follow that.</summary>
    private const string Value =
        $@"(?:[:=] *(?<value>{Number})|(?:=|: |(?<=""):) *(?:""(?<value>[^""\t]*)""|(?<value>[^\s,;|}}]+)))";

    /// <summary>Whether most lines have labelled numbers, and nothing else but a time before them.</summary>
    public static bool AreUsual(IReadOnlyList<string> lines)
    {
        string[][] rows = [.. lines.Select(line => Cells(line)).OfType<string[]>()];
        string[] leads = [.. rows.Where(cells => cells.Length % 2 == 1).Select(cells => cells[0])];
        double[] numbers = [.. leads.Select(lead => CellParser.TryNumber(lead, out double value) ? value : double.NaN)];
        return rows.Length > MinShare * lines.Count && (numbers.All(double.IsNaN) || Column.IsRising(numbers));
    }

    /// <summary>The line as a row, or null where it is not of this form.</summary>
    public static string? Row(ReadOnlySpan<char> line) => Cells(line) is { } cells ? string.Join('\t', cells) : null;

    /// <summary>A label that never changes names the column after it. One that does is in a column named "label".</summary>
    public static string[] Names(string[][] rows)
    {
        int width = rows[0].Length;
        bool IsFixed(int index) => rows.All(row => row[index] == rows[0][index]);
        int firstChanging =
            Enumerable.Range(0, width).FirstOrDefault(index => (width - index) % 2 == 0 && !IsFixed(index), width % 2);
        return [.. Enumerable.Range(0, width).Select(index => ((width - index) % 2, index) switch
        {
            (1, 0) => "time",
            (1, _) => IsFixed(index - 1) ? rows[0][index - 1] : "value",
            _ => index == firstChanging ? "label" : "",
        })];
    }

    private static string[]? Cells(ReadOnlySpan<char> line)
    {
        string text = line.Length <= MaxChars && line.ContainsAny(':', '=') ? line.ToString() : "";
        text = Syslog().Replace(text, "${time} host=\"${host} ${program}\" ");
        MatchCollection pairs = Pair().Matches(text);
        if (pairs.Count == 0)
        {
            return null;
        }

        const string Marks = " \t,;|[]{}():->";
        string lead = text.AsSpan(0, pairs[0].Index).TrimEnd(Marks).TrimStart(" \t[({").ToString();
        int Gap(int index) => pairs[index].Index + pairs[index].Length;
        bool isWhole = Enumerable.Range(0, pairs.Count).All(index =>
            text.AsSpan(Gap(index)..(index + 1 < pairs.Count ? pairs[index + 1].Index : text.Length)).Trim(Marks).IsEmpty);
        IEnumerable<string> cells =
            pairs.SelectMany(pair => (string[])[pair.Groups["label"].Value.Trim(), pair.Groups["value"].Value]);
        return (isWhole, lead) switch
        {
            (false, _) => null,
            (_, "") => [.. cells],
            _ => CellParser.KindOf(lead) == CellKind.Other ? null : [lead, .. cells],
        };
    }

    [GeneratedRegex($@"(?<=^|[\s,;|{{\]>])""?(?<label>\p{{L}}[^:=,;|\t""]{{0,40}})""? *{Value}(?=$|[\s,;|}}])")]
    private static partial Regex Pair();

    /// <summary>The start of a system log's line. Its host and its program become one more labelled value.</summary>
    [GeneratedRegex(
        @"^(?<time>\p{L}{3} +\d+ \d\d:\d\d:\d\d\S*|\d{4}-\d\d-\d\dT\S+) (?<host>[\w.-]+) (?<program>[\w./-]+)(?:\[\d+\])?: "
        + @"(?=\p{L}[^:=]*[:=])")]
    private static partial Regex Syslog();
}
