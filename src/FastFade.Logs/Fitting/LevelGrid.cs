using FastFade.Core.Channels;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting;

/// <summary>Puts a trace's levels on evenly spaced slots, for a replay.</summary>
internal static class LevelGrid
{
    /// <summary>
    /// A longer gap than this many sample periods ends a piece. In a shorter one, each slot takes the nearest sample.
    /// </summary>
    private const double MaxBridged = 4.5;

    /// <summary>The levels end at this many gaps, which take up to half of the room in a channel's file.</summary>
    private const int MaxGaps = 330_000;

    /// <param name="trace">The trace.</param>
    /// <param name="stepDb">The step that its levels were rounded to, or 0.</param>
    public static LoggedLevels Of(Recording trace, double stepDb)
    {
        double Decibels(int n) => 10 * Math.Log10(trace.Power(n));
        double[] drawn = [.. LevelSeries.Drawn(trace.Count).Select(Decibels).Where(double.IsFinite).Order()];
        double reference = drawn.Length > 0 ? Math.Round(drawn[drawn.Length / 2]) : 0;
        int? floor = trace.FloorDb is null
            ? null
            : LoggedLevels.CodeOf(
                Enumerable.Range(0, trace.Count).Select(Decibels).Where(level => level >= trace.FloorDb).Min(), reference);
        short CodeOf(int n) =>
            Decibels(n) is var level && level < trace.FloorDb ? (short)(floor! - 1) : LoggedLevels.CodeOf(level, reference);

        List<short> codes = new(trace.Count);
        List<LoggedLevels.Gap> gaps = [];
        double place = 0;
        for (int n = 0; n < trace.Count && gaps.Count <= MaxGaps; n++)
        {
            double step = n + 1 < trace.Count ? trace.Gap(n + 1) : 1;
            double bridged = step <= MaxBridged ? step : 1;
            for (short code = CodeOf(n); codes.Count < place + (bridged / 2);)
            {
                codes.Add(code);
            }

            place += bridged;
            if (step > MaxBridged)
            {
                gaps.Add(GapOf(codes.Count, step));
                place = codes.Count;
            }
        }

        return new([.. codes], trace.SamplePeriod, reference, stepDb)
        {
            Gaps = [.. gaps.Take(MaxGaps)],
            Floor = floor,
            AbsentShare = trace.AbsentShare,
        };
    }

    /// <summary>A log of losses, with a slot for each of its packets. One that came has the code 0, and a lost one −1.</summary>
    public static LoggedLevels OfLosses(Recording trace)
    {
        int[] afterGaps = [.. Enumerable.Range(1, trace.Count - 1).Where(n => trace.Gap(n) > MaxBridged).Take(MaxGaps + 1)];
        int slots = afterGaps.Length > MaxGaps ? afterGaps[^1] : trace.Count;
        short[] codes = [.. Enumerable.Range(0, slots).Select(n => (short)(trace.First[n] - 1))];
        return new(codes, trace.SamplePeriod, ReferenceDb: 0, StepDb: 0)
        {
            Gaps = [.. afterGaps.Take(MaxGaps).Select(n => GapOf(n, trace.Gap(n)))],
            Floor = 0,
            Ceiling = 0,
            AbsentShare = trace.AbsentShare,
        };
    }

    private static LoggedLevels.Gap GapOf(int slot, double step) => new(slot, int.CreateSaturating(Math.Round(step - 1)));
}
