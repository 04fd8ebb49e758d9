using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Columns;

/// <summary>What the numbers of a time column mean, in a file of any format.</summary>
internal sealed class NumberClock
{
    /// <summary>Whole times this far apart are seldom seconds, since no fading is that slow.</summary>
    private const double MinDoubtfulGap = 10;

    /// <summary>The seconds from 1970 to 2001 and to 2286, between which a Unix time has ten digits.</summary>
    private const double FirstUnixTime = 1e9, LastUnixTime = 1e10;

    /// <summary>The days from 2000 to 2050, and the longest step in days that a log of fading has: a good hour.</summary>
    private const double FiftyYears = 18_263, LongestStepInDays = 0.05;

    private const int SecondsPerDay = 86_400;

    /// <summary>The counts of days that programs keep, each with its number for the first day of 2000.</summary>
    private static readonly (string Name, double In2000)[] DayCounts =
    [
        ("a spreadsheet's days", 36_526),
        ("modified Julian days", 51_544),
        ("MATLAB's days", 730_486),
        ("Julian days", 2_451_544),
    ];

    private readonly Column column;
    private readonly bool isStated;
    private readonly double firstTime;
    private CompactStamp? stamp;
    private decimal lastOfDay, daysPassed;

    /// <summary>The latest time, while all so far may be a time of day within one minute. Else null.</summary>
    private decimal? inFirstMinute;

    /// <summary>What the times of that minute were too large by, since they were taken as plain seconds.</summary>
    private decimal excess;

    /// <param name="column">The column.</param>
    /// <param name="given">The unit that the caller gave, if any.</param>
    public NumberClock(Column column, TimeUnit? given)
    {
        this.column = column;
        firstTime = column.Head.FirstOrDefault(double.IsFinite);
        TimeUnit? stated = given ?? column.NamedTimeUnit;
        isStated = stated is not null;
        stamp = isStated ? null : CompactStamp.Of(column);

        // A clock that starts below 100 counts from the start of its log.
        inFirstMinute = !isStated && stamp is null && firstTime is >= 100 and < 240_000 ? (decimal)firstTime : null;

        // A Unix time with 13, 16 or 19 digits is in a smaller unit than seconds.
        Unit = stated ?? firstTime switch
        {
            >= 1e12 and < 1e13 => TimeUnit.Ms,
            >= 1e15 and < 1e16 => TimeUnit.Us,
            >= 1e18 and < 1e19 => TimeUnit.Ns,
            _ => TimeUnit.S,
        };
    }

    public TimeUnit Unit { get; }

    /// <summary>Whether the times are stamps, or may yet turn out to be.</summary>
    public bool MayBeStamp => stamp is not null || inFirstMinute is not null;

    /// <summary>Its unit, or the pattern of its stamps.</summary>
    public string Word => stamp?.Pattern ?? Unit.Word();

    /// <summary>The next time of the column, in its unit. Only a stamp is changed, to seconds.</summary>
    public decimal Next(decimal time)
    {
        if (inFirstMinute is { } before)
        {
            WatchFirstMinute(before, time);
        }

        if (stamp is null)
        {
            return time;
        }

        decimal seconds = stamp.Seconds(time)
            ?? throw new FormatException(
                $"The time is no {stamp.Pattern}, as those before it are. If they count, give --time-unit.");
        daysPassed += stamp.IsTimeOfDay && lastOfDay - seconds > SecondsPerDay / 2 ? 1 : 0;
        lastOfDay = seconds;
        return excess + seconds + (daysPassed * SecondsPerDay);
    }

    /// <summary>Refuses seconds that may be days, and gives the warning for those that look like a device's ticks.</summary>
    public string[] Check(Recording trace)
    {
        if (isStated || stamp is not null || Unit != TimeUnit.S || firstTime is >= FirstUnixTime and < LastUnixTime)
        {
            return [];
        }

        // A round number of seconds is no round fraction of a day, so a round step is one of seconds. But days that were
        // rounded to 5 decimals or more step by a unit of the last.
        const double MinRoundSeconds = 5e-5;
        double period = trace.SamplePeriod;
        bool isRound = period >= MinRoundSeconds && Math.Abs(Require.Rounded(period, 2) - period) < 1e-4 * period;
        var (days, _) = Array.Find(DayCounts, count => firstTime > count.In2000 && firstTime < count.In2000 + FiftyYears);
        if (days is not null && period < LongestStepInDays && !isRound)
        {
            throw new FormatException($"The times may be {days}. Give --time-unit days, or --time-unit s.");
        }

        return Warning.When(
            double.IsInteger(firstTime) && period >= MinDoubtfulGap,
            $"The times in {column} have no unit, and were read as seconds, so the samples lie {Require.Show(period, 6)} s "
            + "apart. Say what they are with --time-unit: s, ms, us or ns.");
    }

    /// <summary>The first rows of a quick log all lie in one minute, so only a later row can show that they are stamps.</summary>
    private void WatchFirstMinute(decimal before, decimal time)
    {
        if (CompactStamp.OfDay.Seconds(before) is not { } seconds || CompactStamp.OfDay.Seconds(time) is null)
        {
            inFirstMinute = null;
            return;
        }

        bool isNextMinute = decimal.Floor(time / 100) != decimal.Floor(before / 100);
        inFirstMinute = isNextMinute ? null : time;
        bool passesMidnight = before >= 235_955 && time < 5;

        // So quick a log has a row in every second. A pause in plain seconds hardly ever runs from one 59 to the next 00.
        bool isNextSecond = before % 100 >= 59 && time % 100 < 1;
        if (isNextSecond && (passesMidnight || CompactStamp.SkipsToNextMinute(before, time)))
        {
            stamp = CompactStamp.OfDay;
            excess = before - seconds;
            lastOfDay = seconds;
        }
    }
}
