using System.Globalization;
using FastFade.Core.Checks;
using FastFade.Core.Text;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Columns;

/// <summary>Picks the columns of the samples and the times. Where a file is ambiguous, the caller must name them.</summary>
internal sealed class ColumnChoice
{
    /// <summary>The columns that a guess looks at. Those of a wider array are all alike.</summary>
    private const int MaxGuessed = 200;

    /// <summary>A setting or a day changes in fewer of its rows than this share.</summary>
    private const double MinChangingShare = 0.02;

    private readonly IReadOnlyList<Column> columns;

    public ColumnChoice(IReadOnlyList<Column> columns, TraceOptions options)
    {
        this.columns = columns;
        Column[]? given = options.Column is { } names ? Find(names) : null;
        Column[] others = [.. columns.Except(given ?? [])];
        Column[] clocks = options.TimeColumn is { } name ? [Find(columns, name, nameof(options.TimeColumn))] : Clocks(others);
        Date =
            clocks.Any(clock => clock.Kind == CellKind.Clock) ? columns.FirstOrDefault(each => each.Kind == CellKind.Date) : null;
        Time = options.SamplePeriod is not null ? null : clocks.Except([Date]).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => throw OpenOption.Refusal(
                $"Name the time column: {List(several)}.",
                new OpenOption(nameof(options.TimeColumn), (several.FirstOrDefault(each => each!.Rises) ?? several[0]!).Handle)),
        };
        Require.That(
            options.TimeUnit is null || Time?.Kind == CellKind.Number,
            nameof(options.TimeUnit),
            "It belongs to a time column of plain numbers, and none is read. Leave it out.");
        Column[] chosen = given ?? Samples([.. others.Except(clocks)]);
        Require.That(
            chosen.Append(Time).Distinct().Count() > chosen.Length, nameof(options.Column), "It names one column twice.");
        First = chosen[0];
        Second = chosen.ElementAtOrDefault(1);
        Require.That(
            !First.HoldsLists,
            nameof(options.Column),
            $"Each cell of {First} is a list. Give one item as {First.Handle}[1], or I and Q as "
            + $"{First.Handle}[1],{First.Handle}[2].");
        Clock = Time?.Kind == CellKind.Number ? new(Time, options.TimeUnit) : null;

        // A first column of sequence numbers rises, and so may serve as the clock too.
        Sequence = others.Except(chosen)
            .FirstOrDefault(column => column is { Kind: CellKind.Number, IsNamedAsSequence: true, IsNamedAsTime: false });
    }

    /// <summary>The level, or I.</summary>
    public Column First { get; }

    public Column? Second { get; }

    public Column? Time { get; }

    /// <summary>The column of dates, where the time column holds only times of day.</summary>
    public Column? Date { get; }

    /// <summary>What the times mean, where they are plain numbers.</summary>
    public NumberClock? Clock { get; }

    /// <summary>The column of the packets' sequence numbers, if there is one.</summary>
    public Column? Sequence { get; }

    /// <summary>One column, by its name or its number from 1. Anything else is refused, in the name of an option.</summary>
    public static Column Find(IReadOnlyList<Column> columns, string name, string option)
    {
        if (int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= columns.Count)
        {
            return columns[number - 1];
        }

        return Column.Named(columns, name) is [var only] ? only : throw new ArgumentException(
            $"{TerminalSafeText.Quoted(name)} is not one column of the file, which has {List(columns)}.", option);
    }

    public string Describe()
    {
        if (columns.Count == 1)
        {
            return "";
        }

        string samples = Second is null ? $"samples in {First}" : $"I in {First}, Q in {Second}";
        return Time switch
        {
            null => samples,
            { Kind: CellKind.Number } => $"{samples}, times ({Clock!.Word}) in {Time}",
            _ => $"{samples}, times in {Time}",
        };
    }

    private static string List(IReadOnlyList<Column?> some) =>
        string.Join(", ", some.Take(8)) + (some.Count > 8 ? $" and {some.Count - 8} more" : "");

    /// <summary>
    /// The best guess at the level among columns whose names do not tell. A level changes often, and in dBm is negative.
    /// </summary>
    private static Column Likeliest(Column[] some) => some.Take(MaxGuessed)
        .OrderBy(column => column.IsNamedAsSender || column.HoldsIdentifiers)
        .ThenBy(column => column.ChangingShare < MinChangingShare)
        .ThenBy(column => !(column.Head.Where(double.IsFinite).DefaultIfEmpty().Average() < 0))
        .First();

    private Column[] Clocks(Column[] others)
    {
        static bool HoldsTimes(Column column) => column.Kind is not (CellKind.Number or CellKind.Other);
        Column[] named = Array.FindAll(
            others, column => (HoldsTimes(column) && !column.IsLocal) || (column.IsNamedAsTime && column.NamedUnit is null));
        bool isFirst = columns.Count > 1 && others.Contains(columns[0]) && columns[0] is { Rises: true, IsNamedAsCounter: false }
            && (columns[0].Name.Length > 0 || columns[1].Name.Length == 0);

        // A name such as TQly starts with the word "t" too, so prefer the columns whose numbers rise.
        Column[] running = Array.FindAll(named, column => column.Kind != CellKind.Number || column.Rises);
        named = running.Any(column => column.Kind is not (CellKind.Date or CellKind.Other)) ? running : named;

        // Any time column other than a bare date settles the choice.
        if (named.Any(column => column.Kind != CellKind.Date))
        {
            return named;
        }

        return isFirst && named.Length == 0 ? [columns[0]] : Array.FindAll(others, HoldsTimes);
    }

    private Column[] Samples(Column[] others)
    {
        Column[] numeric = Array.FindAll(others, column => column.Kind == CellKind.Number);
        if (Array.FindAll(numeric, column => column.IsNamedAsInPhase) is [var i]
            && Array.FindAll(numeric, column => column.IsNamedAsQuadrature) is [var q])
        {
            return [i, q];
        }

        if (numeric.Length == 0 && Array.FindAll(others, column => column.HoldsBooleans || column.HoldsLists) is [var other])
        {
            return [other];
        }

        // Half of I and Q must not pass for a level.
        if (Array.Find(others, column => column.IsNamedAsInPhase) is { } half
            && Array.Find(others, column => column.IsNamedAsQuadrature) is { } otherHalf
            && half.Kind != otherHalf.Kind
            && !numeric.Any(column => column.IsNamedAsLevel))
        {
            throw new FormatException(
                $"It has I and Q, but {(half.Kind == CellKind.Number ? otherHalf : half)} holds no numbers. Save it again.");
        }

        // If the column named as the level is empty, another quantity must not be taken for it.
        if (!numeric.Any(column => column.IsNamedAsLevel)
            && Array.Find(others, column => column is { IsNamedAsReceivedLevel: true, Kind: CellKind.Other }) is { } empty)
        {
            throw Require.Refusal(
                nameof(TraceOptions.Column), $"The first rows of {empty} hold hardly any numbers. Name the level's column.");
        }

        // A column with units in its cells counts only if they are a level's, and no unitless column is named as a level.
        bool hasPlainLevel = numeric.Any(column => column is { CellUnit: "", IsNamedAsLevel: true });
        numeric =
            Array.FindAll(numeric, column => column.CellUnit.Length == 0 || (!hasPlainLevel && column.NamedUnit is not null));
        numeric = Array.FindAll(numeric, column => !column.IsNamedAsOtherQuantity) is [_, ..] likely ? likely : numeric;
        Column[] open =
            numeric.Length == 1 ? numeric : Array.FindAll(numeric, column => !column.IsNamedAsCounter && !column.Rises);
        if (open is [{ IsNamedAsOtherQuantity: false, HoldsIdentifiers: false }])
        {
            return open;
        }

        if (Array.FindAll(open, column => column.IsNamedAsLevel) is [var level])
        {
            return [level];
        }

        if (Array.FindAll(open, column => column.IsNamedAsPlainLevel) is [var plain])
        {
            return [plain];
        }

        if (numeric.All(column => column.IsNamedAsOtherQuantity))
        {
            throw new FormatException($"No column holds levels as plain numbers. It has {List(columns)}.");
        }

        Column likeliest = open.FirstOrDefault(column => column.IsNamedAsLevel) ?? Likeliest(open.Length > 0 ? open : numeric);
        throw OpenOption.Refusal(
            $"Name the level's column, or those of I and Q as 1,2. The numbers are in {List(numeric)}.",
            new OpenOption(nameof(TraceOptions.Column), likeliest.Handle));
    }

    private Column[] Find(string names)
    {
        string[] parts = Column.Named(columns, names).Length > 0 ? [names] : names.Split(',');
        Require.That(parts.Length <= 2, nameof(TraceOptions.Column), "Give one column for a level, or two for I and Q.");
        return Array.ConvertAll(parts, FindLevel);
    }

    /// <summary>A column, or an item of the lists in one, as csi[3].</summary>
    private Column FindLevel(string name)
    {
        const string Option = nameof(TraceOptions.Column);
        int open = name.LastIndexOf('[');
        bool hasItem = int.TryParse(name.AsSpan(open + 1).TrimEnd("] "), CultureInfo.InvariantCulture, out int item);
        if (open <= 0 || !hasItem || columns.Any(column => column.Name == name.Trim()))
        {
            return Find(columns, name, Option);
        }

        Column lists = Find(columns, name[..open], Option);
        Require.That(lists.HoldsLists, Option, $"The cells of {lists} are not lists. Leave out the brackets.");
        Require.That(item >= 1, Option, "The items of a list count from 1.");
        return lists with { Item = item, HoldsLists = false };
    }
}
