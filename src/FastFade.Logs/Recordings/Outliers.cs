using FastFade.Core.Checks;

namespace FastFade.Logs.Recordings;

/// <summary>Finds a few readings that lie far apart from all the others, as a logger's code for no reading does.</summary>
/// <remarks>
/// In an exponential tail, k times the gap after the k most extreme values is exponential too, with one mean for every k (Rényi,
/// 1953). A fading level in dB has such a tail, or a lighter one. So each gap is set against those further in.
/// </remarks>
internal static class Outliers
{
    /// <summary>Outliers are a few readings: at most this share of them, and at most this many.</summary>
    private const double MaxShare = 0.1, MaxOutliers = 100_000;

    /// <summary>
    /// The gaps that estimate the tail's scale, and the size in scales of an outlier's gap. Fading reaches that once in 1e5.
    /// </summary>
    private const int ScaleGaps = 30, OutlierScales = 14;

    /// <summary>A smaller gap may be a step of rounding, and does little to a fit.</summary>
    private const double MinGapDb = 6;

    /// <summary>The codes that a warning names.</summary>
    private const int MaxCodes = 4;

    /// <summary>A warning for each side that has outliers. <paramref name="rowOf"/> gives a sample's row in the file.</summary>
    public static IEnumerable<string> Warnings(Recording trace, Func<int, long> rowOf, Omissions omissions)
    {
        // I and Q from a converter can both be 0 in a real fade, so only their high side is tested.
        foreach (int side in trace.HasPhase ? (int[])[1] : [-1, 1])
        {
            if (Boundary(trace, side) is not var (power, gapDb))
            {
                continue;
            }

            RowList rows = omissions.NewList();
            List<string> codes = [];
            foreach (int n in Enumerable.Range(0, trace.Count).Where(n => side * trace.Power(n) >= side * power))
            {
                rows.Add(rowOf(n));
                if (codes.Count < MaxCodes && Require.Show(trace.Level(n), 9) is var code && !codes.Contains(code))
                {
                    codes.Add(code);
                }
            }

            string distance = double.IsFinite(gapDb) ? $"{Require.Show(gapDb, 3)} dB or more" : "far";
            string suggestion = trace.HasPhase
                ? "If that is a glitch, remove it, or fit another part with --from and --to."
                : $"If that stands for no reading, give --missing {string.Join(',', codes)}.";
            yield return $"{rows.Count} {(rows.Count == 1 ? "reading lies" : "readings lie")} {distance} "
                + $"{(side < 0 ? "below" : "above")} all the others, and may decide the fit: {rows}. {suggestion}";
        }
    }

    /// <summary>
    /// The mildest of the outlying powers on one side, and the gap from it to the rest. Null where there is none.
    /// </summary>
    private static (double Power, double GapDb)? Boundary(Recording trace, int side)
    {
        int max = (int)Math.Min(MaxOutliers, MaxShare * trace.Count);
        double[] extremes = Extremes(trace, side, max + ScaleGaps + 1);
        double Gap(int count) => extremes[count - 1] == extremes[count]
            ? 0
            : Math.Abs(10 * Math.Log10(extremes[count - 1] / extremes[count]));
        for (int count = max; count > 0; count--)
        {
            if (Gap(count) >= MinGapDb
                && count * Gap(count) > OutlierScales * Enumerable.Range(count + 1, ScaleGaps).Average(next => next * Gap(next)))
            {
                return (extremes[count - 1], Gap(count));
            }
        }

        return null;
    }

    /// <summary>The most extreme powers on one side, from the outside in.</summary>
    private static double[] Extremes(Recording trace, int side, int count)
    {
        PriorityQueue<double, double> kept = new(count);
        for (int n = 0; n < trace.Count; n++)
        {
            double power = trace.Power(n);
            if (n < count)
            {
                kept.Enqueue(power, side * power);
            }
            else
            {
                kept.EnqueueDequeue(power, side * power);
            }
        }

        return [.. kept.UnorderedItems.OrderByDescending(each => each.Priority).Select(each => each.Element)];
    }
}
