using FastFade.Core.Channels;
using FastFade.Core.Special;

namespace FastFade.Logs.Replays;

/// <summary>How often an event occurs in each stretch of a log, at every threshold. Thresholds are codes of levels.</summary>
internal sealed class ThresholdCounts
{
    /// <summary>With fewer independent events, the log's deepest one may lie above the true threshold once in 40 times.</summary>
    public const double EventsThatBound = 3.7;

    private readonly LoggedLevels log;
    private readonly int lowest, highest, span;

    /// <summary>For each threshold from the lowest level up, the hits in each stretch.</summary>
    private readonly int[] hits;

    private ThresholdCounts(LoggedLevels log, long places, int span)
    {
        this.log = log;
        this.span = span;
        Places = places;
        lowest = log.Codes.Min();
        highest = log.Codes.Max();
        hits = new int[(highest - lowest + 2) * LogCount.Stretches];
    }

    /// <summary>The windows, or the slots at which a fade could begin.</summary>
    public long Places { get; }

    /// <summary>The share of the places that stands for one event: one whole window, or one beginning of a fade.</summary>
    public double ShareOfOne => (double)span / Places;

    /// <summary>
    /// The share that has the event at the lowest threshold which the log shows. Lost packets raise it above 0.
    /// </summary>
    public double ShareAtFloor => log.Floor is { } floor ? (double)Total(floor) / Places : 0;

    /// <summary>Counts the windows, one from each slot, that have so many faded slots in all or in a row.</summary>
    public static ThresholdCounts OfWindows(LoggedLevels log, int slots, int faded, FadeQuantity quantity)
    {
        Span<short> depths = quantity == FadeQuantity.Total
            ? SlidingWindows.OfRank(log.Codes, slots, faded)
            : SlidingWindows.Lowest(SlidingWindows.Highest([.. log.Codes], faded), slots - faded + 1);
        return OfSpans(log.ForWindows(slots), slots, depths);
    }

    /// <summary>Counts the runs of so many slots that are faded throughout.</summary>
    public static ThresholdCounts OfRuns(LoggedLevels log, int faded) =>
        OfSpans(log.ForEvents(faded), faded, SlidingWindows.Highest([.. log.Codes], faded));

    /// <summary>
    /// Counts the fades of at least so many slots. One under way at the log's start counts too, but not one at a gap's end.
    /// </summary>
    public static ThresholdCounts OfFades(LoggedLevels log, int faded)
    {
        log = log.ForEvents(faded);
        Span<short> depths = SlidingWindows.Highest([.. log.Codes], faded);
        ThresholdCounts counts = new(log, log.SlotsAfter(faded), span: 1);
        if (log.Pieces().First().Length >= faded)
        {
            counts.Change(0, depths[0] + 1, by: 1);
        }

        int place = 0;
        foreach (int before in log.Starts(faded + 1))
        {
            // A fade begins here at the thresholds that lie above its slots, and not above the slot before.
            if (depths[before + 1] < log.Codes[before])
            {
                counts.Change(place, depths[before + 1] + 1, by: 1);
                counts.Change(place, log.Codes[before] + 1, by: -1);
            }

            place++;
        }

        return counts.Summed();
    }

    /// <param name="threshold">The threshold.</param>
    /// <param name="memory">The slots across which the log's levels are alike, for the bound where there is no hit.</param>
    public LogCount At(int threshold, double memory = 1) =>
        LogCount.Of([.. Row(threshold).ToArray().Select(count => (double)count)], Places, Places / Math.Max(span, memory));

    /// <summary>The lowest level that came, and the events of lost packets alone. Null where they make none.</summary>
    public ReplayedLevel? AtFloor() => log.Floor is { } floor && ShareAtFloor > 0
        ? new(Estimate.Certain(log.DecibelsOf(floor - 1)), At(floor))
        : null;

    /// <summary>The level at which the event first has some share. Null where the log does not show that.</summary>
    public ReplayedLevel? LevelOf(double share)
    {
        if (DepthOf(share) is not { } depth || !log.Shows(depth) || !log.Shows(depth + 1))
        {
            return null;
        }

        LogCount seen = At(depth + 1);
        double level = log.DecibelsOf(depth);
        var (lower, upper) = Reaches(share, depth, seen.Events);
        var (lowerIfIndependent, upperIfIndependent) =
            Reaches(share, depth, Math.Max(seen.Events, seen.Share.Value / ShareOfOne));
        double error = (lower + upper) / (2 * Gaussian.Quantile975);
        double errorIfIndependent = Math.Min(error, (lowerIfIndependent + upperIfIndependent) / (2 * Gaussian.Quantile975));
        return new(new(level, error, level - lower, level + upper), seen)
        {
            ExcessErrorDb = Math.Sqrt((error - errorIfIndependent) * (error + errorIfIndependent)),
        };
    }

    /// <summary>Counts the spans of some slots. Each has the event at the thresholds above the depth of its first slot.</summary>
    private static ThresholdCounts OfSpans(LoggedLevels log, int span, ReadOnlySpan<short> depths)
    {
        ThresholdCounts counts = new(log, log.CountOfStarts(span), span);
        foreach (var (place, first) in log.Starts(span).Index())
        {
            counts.Change(place, depths[first] + 1, by: 1);
        }

        return counts.Summed();
    }

    /// <summary>
    /// How far a level's interval reaches down and up, in dB: to the levels at the ends of its count's interval.
    /// </summary>
    private (double Lower, double Upper) Reaches(double share, int depth, double events)
    {
        var (fewer, more) = LogCount.PoissonFactors(events);
        double lower = depth - (DepthOf(share * fewer) ?? depth);
        double upper = (DepthOf(share * more) ?? highest) - depth;

        // The log shows nothing below its deepest event, so the interval is taken to reach as far down as up.
        lower = events < EventsThatBound ? Math.Max(lower, upper) : lower;
        double ofRounding = Math.Max(log.StepDb * LoggedLevels.CodesPerDb, 1) / 2;
        return ((lower + ofRounding) / LoggedLevels.CodesPerDb, (upper + ofRounding) / LoggedLevels.CodesPerDb);
    }

    /// <summary>The level of the event with which the count first reaches a share.</summary>
    private int? DepthOf(double share)
    {
        const double Rounding = 1e-9;
        double wanted = Math.Max(1, share * Places * (1 - Rounding));
        for (int depth = lowest; depth <= highest; depth++)
        {
            if (Total(depth + 1) >= wanted)
            {
                return depth;
            }
        }

        return null;
    }

    private long Total(int threshold)
    {
        long total = 0;
        foreach (int count in Row(threshold))
        {
            total += count;
        }

        return total;
    }

    private Span<int> Row(int threshold) =>
        hits.AsSpan((Math.Clamp(threshold, lowest, highest + 1) - lowest) * LogCount.Stretches, LogCount.Stretches);

    /// <summary>Changes a place's count from some threshold up.</summary>
    private void Change(int place, int threshold, int by) =>
        hits[((threshold - lowest) * LogCount.Stretches) + LogCount.StretchOf(place, Places)] += by;

    private ThresholdCounts Summed()
    {
        for (int at = LogCount.Stretches; at < hits.Length; at++)
        {
            hits[at] += hits[at - LogCount.Stretches];
        }

        return this;
    }
}

/// <summary>The level at which a log has an event with some share.</summary>
/// <param name="Decibels">That level, in the log's own unit.</param>
/// <param name="Seen">The count at or below it.</param>
internal sealed record ReplayedLevel(Estimate Decibels, LogCount Seen)
{
    /// <summary>The part of its error that comes from how much the log's parts differ, beyond independent events.</summary>
    public double ExcessErrorDb { get; init; }
}
