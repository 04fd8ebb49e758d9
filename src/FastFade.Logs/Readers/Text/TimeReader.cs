using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>Reads a column of times in order. The row before decides whether a date has its day or its month first.</summary>
/// <param name="column">The column.</param>
/// <param name="hasDates">Whether another column holds the days.</param>
internal sealed class TimeReader(Column column, bool hasDates)
{
    private const int SecondsPerDay = 86_400;

    /// <summary>The days since the first row's.</summary>
    private long days;

    private LocalTime? lastDate;
    private decimal? lastClock;

    public NumberReader Numbers { get; } = new(column);

    /// <summary>The time in the column's own unit, from any origin.</summary>
    public decimal Read(ReadOnlySpan<char> cell, long line)
    {
        bool isTime = column.Kind == CellKind.Number
            ? Numbers.TryRead(cell, line, out decimal time) && Math.Abs(time) < CellParser.MaxTime
            : TryRead(cell, out time);
        if (isTime)
        {
            return column.Kind == CellKind.Clock && !hasDates ? PastMidnight(time) : time;
        }

        string shown = cell.IsEmpty ? "An empty cell" : TerminalSafeText.Quoted(cell);
        throw new FormatException($"{shown} in {column} is not a time. Write all as seconds, or as 2025-12-31T23:59:58.5Z.");
    }

    private bool TryRead(ReadOnlySpan<char> cell, out decimal time)
    {
        if (!column.IsLocal)
        {
            return CellParser.TryTime(cell, column.Kind, out time);
        }

        // A spreadsheet leaves out a time of exactly midnight.
        LocalTime? read = LocalTime.Parse(cell, isDate: column.Kind == CellKind.Date);
        if (read is not { } local || (local.Kind != column.Kind && (local.Kind, column.Kind) != (CellKind.Date, CellKind.Moment)))
        {
            time = 0;
            return false;
        }

        if (local.Kind != CellKind.Clock)
        {
            days += lastDate is { } before ? DaysBetween(before, local) : 0;
            lastDate = local;
        }

        time = (column.Kind == CellKind.Clock ? 0 : days * SecondsPerDay) + (local.Seconds ?? 0);
        return true;
    }

    /// <summary>The days between two rows. Of the day-first and month-first readings, it takes the smaller step.</summary>
    private static int DaysBetween(LocalTime before, LocalTime after)
    {
        int?[] steps = [after.DayFirst - before.DayFirst, after.MonthFirst - before.MonthFirst];
        return steps.OfType<int>().OrderBy(Math.Abs).Cast<int?>().FirstOrDefault()
            ?? throw new FormatException("Its day and month are in another order than those of the row before.");
    }

    /// <summary>A time of day that falls by over half a day has passed midnight.</summary>
    private decimal PastMidnight(decimal clock)
    {
        days += lastClock - clock > SecondsPerDay / 2 ? 1 : 0;
        lastClock = clock;
        return (days * SecondsPerDay) + clock;
    }
}
