using FastFade.Core.Channels;
using FastFade.Core.Problems;
using FastFade.Core.Results;

namespace FastFade.Logs.Replays;

/// <summary>The distribution of the fade time over the windows of a log, one of which begins at each slot.</summary>
internal sealed class ReplayedCurve : IFadeCurve
{
    private readonly Window window;
    private readonly int places;
    private readonly double independentPlaces;

    /// <summary>For each stretch, the windows with at least j faded slots.</summary>
    private readonly List<int>[] atLeast = [.. Enumerable.Range(0, LogCount.Stretches).Select(_ => new List<int>())];

    public ReplayedCurve(LoggedLevels log, Window window, int threshold, FadeQuantity quantity)
    {
        this.window = window;
        log = log.ForWindows(window.Slots);
        places = log.CountOfStarts(window.Slots);
        independentPlaces = places / Math.Max(window.Slots, LogMemory.Slots(log));
        IEnumerable<int> FadedIn(ArraySegment<short> piece) => quantity == FadeQuantity.Total
            ? SlidingWindows.Totals(piece, window.Slots, threshold)
            : SlidingWindows.LongestRuns(piece, window.Slots, threshold);
        IEnumerable<int> fadedSlots = log.Pieces().SelectMany(piece => FadedIn(new(log.Codes, piece.First, piece.Length)));
        foreach (var (place, faded) in fadedSlots.Index())
        {
            List<int> counts = atLeast[LogCount.StretchOf(place, places)];
            while (counts.Count <= faded)
            {
                counts.Add(0);
            }

            counts[faded]++;
        }

        Mean = MeanOf(time => time, window.Horizon);
        Variance = MeanOf(time => Math.Pow(time - Mean.Value, 2), Math.Pow(window.Horizon, 2));
        foreach (List<int> counts in atLeast)
        {
            for (int faded = counts.Count - 2; faded >= 0; faded--)
            {
                counts[faded] += counts[faded + 1];
            }
        }
    }

    public Estimate Mean { get; }

    public Estimate Variance { get; }

    public Estimate Exceeding(double fadeTime) =>
        window.SamplesToExceed(fadeTime) > window.Slots ? Estimate.Certain(0) : CountOf(fadeTime).Share;

    public LogCount CountOf(double fadeTime)
    {
        int faded = window.SamplesToExceed(fadeTime);
        return LogCount.Of(
            Array.ConvertAll(atLeast, counts => (double)counts.ElementAtOrDefault(faded)), places, independentPlaces);
    }

    /// <summary>
    /// The mean of a function of the fade time, while the lists still count exactly j. If all windows agree, the error is the
    /// effect of one independent window at the range's end.
    /// </summary>
    private Estimate MeanOf(Func<double, double> function, double max)
    {
        double Sum(List<int> counts) => counts.Select((count, faded) => count * function(faded * window.SamplePeriod)).Sum();
        double[] sums = Array.ConvertAll(atLeast, Sum);
        double error = Math.Sqrt(LogCount.Variance(sums)) / places;
        return Estimate.Within(sums.Sum() / places, error > 0 ? error : max / (independentPlaces + 1), max);
    }
}
