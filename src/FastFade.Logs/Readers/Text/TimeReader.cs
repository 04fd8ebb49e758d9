using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>Reads a column of times in order. The row before decides what a date or a zone leaves open.</summary>
/// <param name="column">The column.</param>
/// <param name="hasDates">Whether another column holds the days.</param>
internal sealed class TimeReader(Column column, bool hasDates)
{
    private const int SecondsPerHour = 3600, SecondsPerDay = 86_400;

    /// <summary>The days since the first row's.</summary>
    private long days;

    private LocalTime? lastDate;
    private decimal? lastClock;

    /// <summary>The seconds after which a clock with no date starts again, and those of all its turns so far.</summary>
    private int turn = SecondsPerDay;
    private long turned;

    /// <summary>The hours by which the zone's clocks have been put forward since the first row.</summary>
    private int shift;
    private (string Zone, decimal Time, decimal Step)? last;

    public NumberReader Numbers { get; } = new(column);

    /// <summary>The time in the column's own unit, from any origin.</summary>
    public decimal Read(ReadOnlySpan<char> cell, long line)
    {
        bool isTime = column.Kind == CellKind.Number
            ? Numbers.TryRead(cell, line, out decimal time) && Math.Abs(time) < CellParser.MaxTime
            : TryRead(cell, out time);
        if (isTime)
        {
            return time;
        }

        string shown = cell.IsEmpty ? "An empty cell" : TerminalSafeText.Quoted(cell);
        if (cell is [_, _, ':', _, _] or [_, ':', _, _])
        {
            throw new FormatException(
                $"{shown} in {column} may be hours and minutes, or minutes and seconds. Give --sample-period.");
        }

        throw new FormatException($"{shown} in {column} is not a time. Write all as seconds, or as 2025-12-31T23:59:58.5Z.");
    }

    private bool TryRead(ReadOnlySpan<char> cell, out decimal time)
    {
        if (!column.IsLocal)
        {
            bool isTime = CellParser.TryTime(cell, column.Kind, out time);
            time = isTime ? PastMidnight(time) : 0;
            return isTime;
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
            days += local.DaysSince(lastDate ?? local)
                ?? throw new FormatException("Its day and month are in another order than those of the row before.");
            lastDate = local;
        }

        turn = local.HasHours ? SecondsPerDay : SecondsPerHour;
        time = InFirstZone(PastMidnight((days * SecondsPerDay) + (local.Seconds ?? 0)), local.Zone);
        return true;
    }

    /// <summary>A time of day that falls by over half a day has passed midnight. Likewise minutes, at the hour.</summary>
    private decimal PastMidnight(decimal clock)
    {
        if (column.Kind != CellKind.Clock || hasDates)
        {
            return clock;
        }

        turned += lastClock - clock > turn / 2 ? turn : 0;
        lastClock = clock;
        return turned + clock;
    }

    /// <summary>
    /// Where the zone's name changes, daylight saving has begun or ended. The clocks then moved by the hour that leaves this step
    /// most like the one before, so no table of names is needed.
    /// </summary>
    private decimal InFirstZone(decimal time, string zone)
    {
        time -= shift * SecondsPerHour;
        if (last is var (zoneBefore, before, step) && zone != zoneBefore)
        {
            decimal change = time - before;
            int moved = ((int[])[0, 1, -1]).MinBy(hours => Math.Abs(change - (hours * SecondsPerHour) - step));
            shift += moved;
            time -= moved * SecondsPerHour;
        }

        last = (zone, time, time - last?.Time ?? 0);
        return time;
    }
}
