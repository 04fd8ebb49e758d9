using FastFade.Core.Text;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Columns;

/// <summary>Watches a column that may tell several senders apart, whose levels must not be fitted as one channel.</summary>
internal sealed class SenderWatch(Column column)
{
    /// <summary>A column with more values than this counts or measures something.</summary>
    private const int MaxValues = 256;

    /// <summary>Each sender has at least this many rows on average, and the warning names this many of them.</summary>
    private const int MinRowsEach = 4, MaxNamed = 6;

    /// <summary>A text column that changes in this share of the rows holds interleaved senders, whatever its name.</summary>
    private const double MinChanges = 0.2;

    /// <summary>The length of a UUID. A longer cell is no sender's name.</summary>
    private const int MaxChars = 36;

    private readonly Dictionary<string, long> counts = [];
    private string? last;
    private long rows, changes;

    /// <summary>Whether it holds several senders.</summary>
    public bool HasSeveral => counts.Count is > 1 and <= MaxValues
        && rows >= MinRowsEach * counts.Count
        && (column.IsNamedAsSender || (changes >= MinChanges * rows && !counts.Keys.Any(IsData)));

    /// <summary>The condition that keeps the commonest of them.</summary>
    public OpenOption Choice => new(nameof(TraceOptions.Where), $"{column.Handle}={counts.MaxBy(each => each.Value).Key}");

    /// <summary>The column and its values, as a sentence.</summary>
    public string Finding
    {
        get
        {
            IEnumerable<string> named = counts.OrderByDescending(each => each.Value).Take(MaxNamed)
                .Select(each => $"{TerminalSafeText.Quoted(each.Key)} in {each.Value} rows");
            string others = counts.Count > MaxNamed ? $" and {counts.Count - MaxNamed} more" : "";
            return $"The rows may be of several senders, since {column} has {string.Join(", ", named)}{others}.";
        }
    }

    /// <summary>The warning that the senders were fitted as one.</summary>
    public string Warning => $"{Finding} They were fitted as one. Keep one with --where {ShellWord.OfGuess(Choice.Guess)}.";

    /// <summary>The refusal of a file in which they share their times.</summary>
    public ArgumentException Refusal => OpenOption.Refusal($"Many rows share their time. {Finding} Keep one of them.", Choice);

    /// <summary>A watch for a column of words, or of numbers that stand for senders. Null for any other.</summary>
    public static SenderWatch? For(Column column) =>
        column.Kind == CellKind.Other || (column.Kind == CellKind.Number && (column.IsNamedAsSender || column.HoldsIdentifiers))
            ? new(column)
            : null;

    /// <summary>Whether a cell is a list or a payload, and no name.</summary>
    private static bool IsData(string cell) => cell.Length > MaxChars || cell[0] is '[' or '(' or '{' || cell.Count(' ') > 2;

    public void Observe(double cell)
    {
        Span<char> text = stackalloc char[32];
        cell.TryFormat(text, out int length, provider: System.Globalization.CultureInfo.InvariantCulture);
        Observe(text[..length]);
    }

    public void Observe(ReadOnlySpan<char> cell)
    {
        if (counts.Count > MaxValues || cell.IsEmpty)
        {
            return;
        }

        counts.GetAlternateLookup<ReadOnlySpan<char>>().TryGetValue(cell, out string? value, out long count);
        value ??= cell.ToString();
        counts[value] = count + 1;
        changes += rows++ > 0 && value != last ? 1 : 0;
        last = value;
    }
}
