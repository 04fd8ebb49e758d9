using FastFade.Core.Special;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Links;

/// <summary>Puts a log's lost packets among its samples, at levels below the lowest one that came.</summary>
/// <remarks>
/// Their law is that of the model which suits the histogram best, where one bin holds them all. The deepest levels go to the
/// middles of the longest bursts. A fit reads only the power's spectrum from them, and so small a power hardly changes that.
/// </remarks>
internal static class LostLevels
{
    /// <summary>
    /// The floor lies at least this far below the lowest level, and the lost ones start this much further down.
    /// </summary>
    private const double MinGapDb = 0.005;

    /// <summary>The lost levels are this many quantiles of their law, within this far of the floor.</summary>
    private const int Quantiles = 64, DeepestDb = 60;

    public static Recording FilledIn(
        Recording trace, double stepDb, IReadOnlyList<ChannelModel> models, CancellationToken cancellation)
    {
        Absences lost = trace.Lost!;
        double lowest = Enumerable.Range(0, trace.Count).Select(trace.Power).Where(power => power > 0).Min();
        double floorDb = (10 * Math.Log10(lowest)) - Math.Max(stepDb / 2, MinGapDb);
        static double Envelope(double decibels) => Math.Pow(10, decibels / 20);
        List<double> envelopes = [.. Enumerable.Repeat(Envelope(floorDb - MinGapDb), lost.AllSlots)];
        for (int n = 0; n < trace.Count; n++)
        {
            envelopes[lost.Slots[n]] = trace.Envelope(n);
        }

        Recording filled = new(envelopes, [], lost.SlotTimes, lost.SamplePeriod)
        {
            Unit = trace.Unit ?? LevelUnit.Amplitude,
            FloorDb = floorDb,
            Warnings = trace.Warnings,
        };
        EnvelopeLaw law = new ModelSelection(new(filled), stepDb, isAsRead: true, models, cancellation).BestShape.Law;
        double LevelOf(int quantile)
        {
            double outage = law.Outage(Envelope(floorDb)) * (quantile + 0.5) / Quantiles;
            bool IsBelow(double decibels) => law.Outage(Envelope(decibels)) < outage;
            return Envelope(
                Bisection.Narrow(floorDb - DeepestDb, floorDb - MinGapDb, IsBelow, (low, high) => high - low < MinGapDb).Low);
        }

        double[] levels = [.. Enumerable.Range(0, Quantiles).Select(LevelOf)];
        foreach (var (rank, slot) in DeepestFirst(lost).Index())
        {
            envelopes[slot] = levels[(long)rank * Quantiles / lost.Count];
        }

        return filled;
    }

    /// <summary>The lost slots, in the order of a parabola across each burst.</summary>
    private static IEnumerable<int> DeepestFirst(Absences lost) =>
        from gap in lost.Slots.Prepend(-1).Zip(lost.Slots.Append(lost.AllSlots))
        from slot in Enumerable.Range(gap.First + 1, gap.Second - gap.First - 1)
        orderby (long)(slot - gap.First) * (gap.Second - slot) descending
        select slot;
}
