using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>The first lines of a file as one delimiter would split them, and how well that works.</summary>
internal sealed class Dialect
{
    /// <summary>A delimiter may parse this share fewer digits than the best one, and still be a candidate.</summary>
    private const double Slack = 0.3;

    private Dialect(IReadOnlyList<(long Number, string Text)> lines, char delimiter)
    {
        Delimiter = delimiter;
        Rows = [.. lines.Select(line => (line.Number, CellSplitter.Split(line.Text, delimiter)))];
        Width = Rows.GroupBy(row => row.Cells.Length).MaxBy(rows => rows.Sum(row => Digits(row.Cells)))?.Key ?? 0;
        Score = Usual.Sum(Digits);
    }

    public char Delimiter { get; }

    public IReadOnlyList<(long Number, string[] Cells)> Rows { get; }

    /// <summary>The number of cells in a typical row of data.</summary>
    public int Width { get; }

    /// <summary>The rows of that width that hold a number or a time.</summary>
    public IEnumerable<string[]> Usual =>
        Rows.Select(row => row.Cells).Where(cells => cells.Length == Width && Digits(cells) > 0);

    /// <summary>The digits that it reads as parts of numbers and times.</summary>
    private long Score { get; }

    public static Dialect Of(IReadOnlyList<(long Number, string Text)> lines, TraceOptions options)
    {
        // A tab, a semicolon or a bar is seldom there by chance. A comma or a space may be part of a cell.
        Dialect[] unambiguous = [new(lines, '\t'), new(lines, ';'), new(lines, '|')];
        Dialect commas = new(lines, ',');
        Dialect spaces = new(lines, ' ');
        long best = unambiguous.Append(commas).Append(spaces).Max(dialect => dialect.Score);
        if (best == 0)
        {
            throw new FormatException(Unreadable(lines));
        }

        bool Fits(Dialect dialect) => dialect.Width > 1 && dialect.Score > (1 - Slack) * best;
        if (unambiguous.FirstOrDefault(Fits) is { } plain)
        {
            return plain;
        }

        // Trust a header that fits the commas: a cell that holds a list of numbers would win on digits for the spaces.
        bool hasNameForEachCell = commas.NameCount == commas.Width;
        if (hasNameForEachCell && commas is { Width: > 1, Score: > 0 } && spaces.NameCount != spaces.Width)
        {
            return commas;
        }

        if (!Fits(commas))
        {
            return spaces;
        }

        if (commas.Score > spaces.Score || hasNameForEachCell)
        {
            return commas;
        }

        if (commas.Score < spaces.Score || spaces.Width > 1)
        {
            return spaces;
        }

        return CommaOrDecimal(commas, spaces, options);
    }

    /// <summary>The number of cells in the line above the first number.</summary>
    private int NameCount => Rows.TakeWhile(row => Digits(row.Cells) == 0).LastOrDefault().Cells?.Length ?? 0;

    private static long Digits(string[] cells) =>
        cells.Where(cell => CellParser.KindOf(cell) != CellKind.Other).Sum(cell => (long)cell.Count(char.IsAsciiDigit));

    /// <summary>Each line is like "47,5", which may be two whole numbers or one with a decimal comma.</summary>
    private static Dialect CommaOrDecimal(Dialect commas, Dialect spaces, TraceOptions options)
    {
        double[] leading = [.. commas.Usual.Select(cells => CellParser.TryNumber(cells[0], out double value) ? value : 0)];
        bool leadsWithTime = commas.Usual.Any(row => CellParser.KindOf(row[0]) != CellKind.Number) || Column.IsRising(leading);
        if (leadsWithTime)
        {
            return commas;
        }

        // A whole number does not begin with 0, and decimals may.
        bool hasLeadingZero = commas.Usual.Any(row => row[1] is ['0', _, ..]);
        if (commas.NameCount == 1 || hasLeadingZero)
        {
            return spaces;
        }

        bool asksForSecondColumn = options.Column?.Contains('2', StringComparison.Ordinal) == true;
        if (asksForSecondColumn)
        {
            return commas;
        }

        var (number, cells) = spaces.Rows.First(row => Digits(row.Cells) > 0);
        throw new FormatException(
            $"Line {number}: {TerminalSafeText.Quoted(cells[0])} may be one number with a decimal comma, or two columns. "
            + "Put a line with a name for each column above it.");
    }

    private static string Unreadable(IReadOnlyList<(long Number, string Text)> lines)
    {
        if (lines.Count == 0)
        {
            return "It has no samples.";
        }

        if (lines.Any(line => line.Text.Any(letter => letter < '\t')))
        {
            return "It is not text. A binary file's name must end in .npy, .mat, .cf32, .sigmf-meta or .sigmf.";
        }

        return $"It has no plain numbers. Line {lines[^1].Number} is {TerminalSafeText.Quoted(lines[^1].Text)}.";
    }
}
