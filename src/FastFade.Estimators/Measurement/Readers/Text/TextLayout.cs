using FastFade.Estimators.Measurement.Readers.Columns;
using FastFade.Estimators.Measurement.Recordings;

namespace FastFade.Estimators.Measurement.Readers.Text;

/// <summary>What the first lines of a text file show: its delimiter, where its samples begin, and its columns.</summary>
internal sealed class TextLayout
{
    /// <summary>The head that shows the layout: far more than any title, and quick to split five ways.</summary>
    private const int HeadLines = 400, HeadLetters = 1 << 18;

    /// <summary>A lone row with more cells than this is a row of samples, and not one sample in columns.</summary>
    private const int MostColumnsOfLoneRow = 8;

    public TextLayout(Stream file, TraceOptions options)
    {
        var (lines, comments) = Head(file);
        var dialect = Dialect.Of(lines, options);
        string[][] usual = [.. dialect.Usual];
        Delimiter = dialect.Delimiter;
        IsOneRow = usual.Length == 1 && dialect.Width > MostColumnsOfLoneRow;
        CellKind[] kinds = [.. Enumerable.Range(0, dialect.Width).Select(
            column => usual.CountBy(row => CellParser.KindOf(row[column])).MaxBy(each => each.Value).Key)];

        // The samples begin with the first row that fits, or with a broken one before it, which must not pass for a title.
        bool Fits(string[] cells) =>
            cells.Length == kinds.Length && cells.Select(cell => CellParser.KindOf(cell)).SequenceEqual(kinds);
        bool IsText(string[] cells) => cells.Any(CellParser.IsName)
            && (cells.Length == kinds.Length ? !cells.Any(IsValue) : !IsValue(cells[0]));
        int first = dialect.Rows.TakeWhile(row => !Fits(row.Cells) && row.Cells != usual[^1]).Count();
        while (first > 0 && !IsText(dialect.Rows[first - 1].Cells))
        {
            first--;
        }

        FirstLine = dialect.Rows[first].Number;
        string[] names =
            IsOneRow ? [] : Names(lines[..first], comments.LastOrDefault(line => line.Number < FirstLine).Text, dialect);
        LeastCells = usual.Min(row => Array.FindLastIndex(row, cell => cell.Length > 0) + 1);
        Columns = IsOneRow ? [new(0, CellParser.IsName(usual[0][0]) ? usual[0][0] : "", CellKind.Number, Rises: false)] :
        [
            .. Enumerable.Range(0, Math.Max(names.Length, kinds.Length)).Select(index => new Column(
                index, names.ElementAtOrDefault(index) ?? "", kinds.ElementAtOrDefault(index), Rises(usual, index))),
        ];
        if (!IsOneRow && dialect.Width > usual.Length && dialect.Width >= Recording.LeastSamples)
        {
            throw new FormatException(
                $"Line {FirstLine}: {usual.Length} long rows begin here. Keep one, or turn them into columns.");
        }
    }

    public char Delimiter { get; }

    /// <summary>Whether all the samples are on one line.</summary>
    public bool IsOneRow { get; }

    public long FirstLine { get; }

    /// <summary>A row may leave out the columns past this many, which are sometimes empty.</summary>
    public int LeastCells { get; }

    public IReadOnlyList<Column> Columns { get; }

    private static bool IsValue(string cell) => CellParser.KindOf(cell) != CellKind.Other;

    private static bool Rises(string[][] rows, int index) => index < rows[0].Length
        && Column.IsRising([.. rows.Select(row => CellParser.TryNumber(row[index], out double value) ? value : double.NaN)]);

    private static (List<(long Number, string Text)> Lines, List<(long Number, string Text)> Comments) Head(Stream file)
    {
        List<(long, string)> kept = [], comments = [];
        using LineReader lines = new(file);
        for (long letters = 0, last = 0; kept.Count < HeadLines && letters < HeadLetters && lines.Next("\t;|, ", out var line);)
        {
            if (lines.Number > last && !LineReader.IsBlank(line))
            {
                bool isComment = LineReader.IsComment(line);
                comments.RemoveAll(_ => isComment && comments.Count > HeadLines);
                (isComment ? comments : kept).Add((lines.Number, (isComment ? line : LineReader.WithoutRemark(line)).ToString()));
                letters += isComment ? 0 : line.Length;
            }

            last = lines.Number;
        }

        return (kept, comments);
    }

    /// <summary>The names are on the last line above the samples, or in the last comment, as NumPy writes them.</summary>
    private static string[] Names(List<(long Number, string Text)> above, string? comment, Dialect dialect)
    {
        string[]? Split(string? line)
        {
            string[] cells = line is null ? [] : CellSplitter.Split(line, dialect.Delimiter);
            cells = dialect.Delimiter != ' ' || cells.Length == dialect.Width ? cells
                : line?.Replace('\t', '\n').Replace("  ", "\n", StringComparison.Ordinal)
                    .Split('\n', StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries) ?? [];
            int needed = Array.FindLastIndex(dialect.Usual.First(), cell => cell.Length > 0) + 1;
            return cells.Length >= needed && (dialect.Delimiter != ' ' || cells.Length == needed) ? cells : null;
        }

        string[]? last = Split(above.LastOrDefault().Text);
        string[]? before = Split(above.SkipLast(1).LastOrDefault().Text);
        bool areUnits = last?.All(cell => cell.Trim('(', ')', '[', ']').ToUpperInvariant()
            is "" or "-" or "S" or "MS" or "US" or "NS" or "DB" or "DBM" or "MW" or "W" or "V") == true;
        if (areUnits && before?.Length == last?.Length)
        {
            return [.. before!.Zip(last!, (name, unit) => $"{name} {unit}".Trim())];
        }

        if (last is not null)
        {
            return last;
        }

        string[]? inComment = Split(comment?.TrimStart('#', '%', '!', '/', ' ', '\t'));
        return inComment?.All(CellParser.IsName) == true ? inComment : [];
    }
}
