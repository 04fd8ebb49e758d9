using System.Globalization;
using FastFade.Core.Checks;
using FastFade.Core.Text;

namespace FastFade.Estimators.Measurement.Readers.Columns;

/// <summary>The columns that hold the samples and the times. Where a file does not make them plain, the caller must.</summary>
internal sealed class ColumnChoice
{
    private readonly IReadOnlyList<Column> columns;

    public ColumnChoice(IReadOnlyList<Column> columns, TraceOptions options)
    {
        this.columns = columns;
        Column[]? given = options.Column is { } names ? Find(names) : null;
        Column[] others = [.. columns.Except(given ?? [])];
        Column[] clocks = options.TimeColumn is { } name ? [FindOne(name, nameof(options.TimeColumn))] : Clocks(others);
        Date =
            clocks.Any(clock => clock.Kind == CellKind.Clock) ? columns.FirstOrDefault(each => each.Kind == CellKind.Date) : null;
        Time = options.SamplePeriod is not null ? null : clocks.Except([Date]).ToArray() switch
        {
            [] => null,
            [var only] => only,
            var several => throw Require.Refusal(nameof(options.TimeColumn), $"Name the time column: {List(several)}."),
        };
        Column[] chosen = given ?? Samples([.. others.Except(clocks).Where(column => column.Kind == CellKind.Number)]);
        Require.That(
            chosen.Append(Time).Distinct().Count() > chosen.Length, nameof(options.Column), "It names one column twice.");
        First = chosen[0];
        Second = chosen.ElementAtOrDefault(1);
    }

    /// <summary>The level, or I.</summary>
    public Column First { get; }

    public Column? Second { get; }

    public Column? Time { get; }

    /// <summary>The day, where the times are those of a day.</summary>
    public Column? Date { get; }

    /// <summary>The seconds in a unit of the time column. A Unix time with 13, 16 or 19 digits is in a smaller unit.</summary>
    public decimal SecondsPerUnit(double firstTime) => Time?.Kind != CellKind.Number ? 1 : Time.NamedSeconds ?? firstTime switch
    {
        >= 1e12 and < 1e13 => 1e-3m,
        >= 1e15 and < 1e16 => 1e-6m,
        >= 1e18 and < 1e19 => 1e-9m,
        _ => 1,
    };

    public string Describe(decimal secondsPerUnit)
    {
        string unit = secondsPerUnit switch
        {
            1e-3m => "ms",
            1e-6m => "us",
            1e-9m => "ns",
            60 => "min",
            3600 => "h",
            86_400 => "days",
            _ => "s",
        };
        if (columns.Count == 1)
        {
            return "";
        }

        string samples = Second is null ? $"samples in {First}" : $"I in {First}, Q in {Second}";
        return Time switch
        {
            null => samples,
            { Kind: CellKind.Number } => $"{samples}, times ({unit}) in {Time}",
            _ => $"{samples}, times in {Time}",
        };
    }

    private static string List(IReadOnlyList<Column?> some) =>
        string.Join(", ", some.Take(8)) + (some.Count > 8 ? $" and {some.Count - 8} more" : "");

    private Column[] Clocks(Column[] others)
    {
        Column[] named = Array.FindAll(
            others, column =>
                column.Kind is not (CellKind.Number or CellKind.Other) || (column.IsNamedAsTime && column.NamedUnit is null));
        bool isFirst = columns.Count > 1 && others.Contains(columns[0]) && columns[0] is { Rises: true, IsNamedAsCounter: false }
            && (columns[0].Name.Length > 0 || columns[1].Name.Length == 0);
        if (named.Length > 0)
        {
            return named;
        }

        return isFirst ? [columns[0]] : [];
    }

    private Column[] Samples(Column[] numeric)
    {
        if (Array.FindAll(numeric, column => column.IsNamedAsInPhase) is [var i]
            && Array.FindAll(numeric, column => column.IsNamedAsQuadrature) is [var q])
        {
            return [i, q];
        }

        Column[] open =
            numeric.Length == 1 ? numeric : Array.FindAll(numeric, column => !column.IsNamedAsCounter && !column.Rises);
        if (open.Length == 1)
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

        if (numeric.Length == 0)
        {
            throw new FormatException($"No column holds levels as plain numbers. It has {List(columns)}.");
        }

        throw Require.Refusal(
            nameof(TraceOptions.Column),
            $"Name the level's column, or those of I and Q as 1,2. The numbers are in {List(numeric)}.");
    }

    private Column[] Find(string names)
    {
        string[] parts = columns.Any(column => column.HasName(names.Trim())) ? [names] : names.Split(',');
        Require.That(parts.Length <= 2, nameof(TraceOptions.Column), "Give one column for a level, or two for I and Q.");
        return Array.ConvertAll(parts, part => FindOne(part, nameof(TraceOptions.Column)));
    }

    private Column FindOne(string name, string option)
    {
        if (int.TryParse(name, CultureInfo.InvariantCulture, out int number) && number >= 1 && number <= columns.Count)
        {
            return columns[number - 1];
        }

        if (columns.Where(column => column.Name.Length > 0 && column.HasName(name.Trim())).ToArray() is [var only])
        {
            return only;
        }

        throw new ArgumentException(
            $"{TerminalSafeText.Quoted(name)} is not one column of the file, which has {List(columns)}.", option);
    }
}
