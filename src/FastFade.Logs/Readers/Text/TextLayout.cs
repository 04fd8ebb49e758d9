using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Text;

/// <summary>What the first lines of a text file show: its delimiter, where its samples begin, and its columns.</summary>
internal sealed class TextLayout
{
    /// <summary>A lone row with more cells than this is a row of samples, and not one sample in columns.</summary>
    private const int MaxColumnsOfLoneRow = 8;

    /// <summary>A column with fewer cells filled than this share holds notes, and no readings.</summary>
    private const double MinFilled = 0.05;

    /// <summary>Rows differ in width on purpose where this many of the first ones do. Fewer are damage.</summary>
    private const int MinRaggedRows = 5;

    /// <summary>Numbers are names where this share of them have leading zeros, or are words of their own length.</summary>
    private const double MinIdentifiers = 0.1;

    public TextLayout(Stream file, TraceOptions options)
    {
        TextHead head = new(file, options);
        var lines = head.Lines;
        IsLabelled = head.IsLabelled;
        HasKinds = head.HasKinds;
        var dialect = Dialect.Of(lines, options);
        string[][] usual = [.. dialect.Usual];
        Delimiter = dialect.Delimiter;
        IsOneRow = usual.Length == 1 && dialect.Width > MaxColumnsOfLoneRow;
        CellKind[] kinds = [.. Enumerable.Range(0, dialect.Width).Select(column => KindOf(usual.Select(row => row[column])))];

        // The data begins at the first row that fits the columns. Damaged rows just above it are data too, not a preamble.
        bool Fits(string[] cells) => cells.Length == kinds.Length && cells.Any(IsValue) && cells.Zip(kinds).All(
            each => CellParser.KindOf(each.First) == each.Second || each is ("" or "-", CellKind.Number));
        bool IsText(string[] cells) => cells.Any(CellParser.IsName)
            && (cells.Length == kinds.Length ? !cells.Any(IsValue) : !IsValue(cells[0]));
        int first = dialect.Rows.TakeWhile(row => !Fits(row.Cells) && row.Cells != usual[^1]).Count();
        while (first > 0 && !IsText(dialect.Rows[first - 1].Cells))
        {
            first--;
        }

        FirstLine = dialect.Rows[first].Number;
        string? comment = head.Comments.LastOrDefault(line => line.Number < FirstLine).Text;
        string[] names = (IsOneRow, IsLabelled) switch
        {
            (true, _) => [],
            (_, true) => LabelledLine.Names(usual),
            _ => Names(lines[..first], comment, dialect),
        };
        string[][] rows =
            [.. dialect.Rows.Skip(first).Select(row => row.Cells).Where(cells => IsValue(cells[0]) || cells.Length > 1)];
        bool isRagged = !IsLabelled && IsRagged(rows, names.Length, dialect);
        MinCells = (isRagged ? rows : usual).Min(Filled);
        MaxCells = isRagged ? int.MaxValue : Math.Max(names.Length, kinds.Length);
        string NameOfRow() => CellParser.IsName(usual[0][0]) ? usual[0][0] : "";
        Column At(int index) => Describe(
            index,
            names.ElementAtOrDefault(index) ?? "",
            kinds.ElementAtOrDefault(index),
            [.. usual.Where(row => index < row.Length).Select(row => row[index])]);
        Columns = IsOneRow
            ? [new(0, NameOfRow(), CellKind.Number, Rises: false, UnitOf(usual[0]))]
            : [.. Enumerable.Range(0, Math.Max(names.Length, kinds.Length)).Select(At)];
        if (!IsOneRow && dialect.Width > usual.Length && dialect.Width >= Recording.MinSamples)
        {
            throw new FormatException(
                $"Line {FirstLine}: {usual.Length} long rows begin here. Keep one, or turn them into columns.");
        }
    }

    public char Delimiter { get; }

    /// <summary>Whether all the samples are on one line.</summary>
    public bool IsOneRow { get; }

    /// <inheritdoc cref="TextHead.IsLabelled"/>
    public bool IsLabelled { get; }

    /// <summary>Whether it mixes kinds of record, of which this describes one.</summary>
    public bool HasKinds { get; }

    public long FirstLine { get; }

    /// <summary>A row may leave out the columns past this many, which are sometimes empty.</summary>
    public int MinCells { get; }

    /// <summary>Past this many cells, a row may have only a note.</summary>
    public int MaxCells { get; }

    public IReadOnlyList<Column> Columns { get; }

    private static int Filled(string[] row) => Array.FindLastIndex(row, cell => cell.Length > 0) + 1;

    /// <summary>
    /// Whether rows end in more or fewer cells, as with a list of neighbours. Decimal commas between commas look alike, so rows
    /// that outgrow their header must have decimal points.
    /// </summary>
    private static bool IsRagged(string[][] rows, int names, Dialect dialect) =>
        rows.Count(row => row.Length != dialect.Width) >= MinRaggedRows
        && (dialect.Delimiter != ',' || rows.Max(Filled) <= names || rows.Any(row => row.Any(cell => cell.Contains('.'))))
        && (rows.Max(Filled) <= names || rows.Max(Filled) - rows.Min(Filled) > 1);

    private static bool AreIdentifiers(string[] cells)
    {
        bool IsOdd(string cell) => cell.All(char.IsAsciiHexDigit) && (cell is ['0', _, _, _, ..] || cell.Any(char.IsAsciiLetter));
        return cells.All(cell => cell.Length == cells[0].Length) && cells.Count(IsOdd) >= MinIdentifiers * cells.Length;
    }

    private static bool IsValue(string cell) => CellParser.KindOf(cell) != CellKind.Other;

    /// <summary>What most cells hold. Where most say that there is no reading, it is what the others hold.</summary>
    private static CellKind KindOf(IEnumerable<string> cells)
    {
        static bool IsBlank(string cell) => !cell.Any(char.IsLetterOrDigit) || CellParser.Missing().IsMatch(cell);
        string[] all = [.. cells];
        string[] filled = Array.FindAll(all, cell => !IsBlank(cell));
        return (filled.Length >= MinFilled * all.Length ? filled : all)
            .CountBy(cell => CellParser.KindOf(cell)).MaxBy(each => each.Value).Key;
    }

    private static string UnitOf(string[] cells) => cells.Where(cell => CellParser.KindOf(cell) == CellKind.Number)
        .CountBy(cell => cell[CellParser.WithoutUnit(cell, out _).Length..].Trim())
        .OrderByDescending(each => each.Value).FirstOrDefault().Key ?? "";

    private static Column Describe(int index, string name, CellKind kind, string[] cells)
    {
        double Value(string cell) =>
            CellParser.TryNumber(CellParser.WithoutUnit(cell, out _), out double value) ? value : double.NaN;
        bool rises = Column.IsRising([.. cells.Select(Value)]);
        Column column = new(index, name, kind, rises, kind == CellKind.Number ? UnitOf(cells) : "")
        {
            ReadHead = () => cells.Select(Value),
            HoldsIdentifiers = kind == CellKind.Number && !rises && AreIdentifiers(cells),
            HoldsLists = kind == CellKind.Other && cells.Count(CellParser.IsList) > cells.Length / 2,
            HoldsBooleans = cells.Count(cell => bool.TryParse(cell, out _)) > cells.Length / 2,
            IsLocal = kind is not (CellKind.Number or CellKind.Other)
                && cells.Any(cell => CellParser.KindOf(cell) == kind && CellParser.IsoKindOf(cell) != kind),
        };

        // 10.05.12 is a date where it is named so, or where it stays the same.
        bool isDate = column is { Kind: CellKind.Clock, IsLocal: true }
            && (column.IsNamedAsDate || cells.Distinct().Count() <= 2)
            && cells.All(cell => LocalTime.Parse(cell, isDate: true) is not null);
        return isDate ? column with { Kind = CellKind.Date } : column;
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
