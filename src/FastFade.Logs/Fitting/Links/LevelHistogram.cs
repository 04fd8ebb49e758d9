using FastFade.Core.Special;

namespace FastFade.Logs.Fitting.Links;

/// <summary>A trace's levels, counted in bins that reach as far into both tails as it does.</summary>
internal sealed class LevelHistogram
{
    /// <summary>The edges lie at the trace's quantiles, a third of a normal score apart, out to one sample in 4,300.</summary>
    private const double ScoreStep = 1.0 / 3, FarthestScore = 3.5;

    /// <summary>The fewest samples of a bin. The roots of smaller counts are biased.</summary>
    private const double MinCount = 5;

    private readonly double[][] counts;

    /// <summary>The uniform rounding error in the levels, as the nodes in dB and the weights of a Gauss rule.</summary>
    private readonly (double Offset, double Weight)[] roundingErrors;

    /// <param name="series">The levels.</param>
    /// <param name="stepDb">The step that they were rounded to, or 0.</param>
    /// <param name="isOnGrid">Whether they still lie on that grid. They do not once a local mean is taken out.</param>
    public LevelHistogram(LevelSeries series, double stepDb, bool isOnGrid)
    {
        double[] sorted = [.. LevelSeries.Drawn(series.Count).Select(n => series[n]).Order()];
        double Quantile(double share) => sorted[(int)(share * sorted.Length)];
        Median = Quantile(0.5);
        Deviation = Math.Sqrt(series.Variance);

        // With an edge halfway between two rounded values, rounding moves no level into another bin.
        bool snaps = isOnGrid && stepDb > 0;
        double Edge(double level) => snaps ? Median + (stepDb * (Math.Round((level - Median) / stepDb) + 0.5)) : level;
        int reach = (int)(FarthestScore / ScoreStep);
        List<double> shares = [0.5];
        foreach (double tail in Enumerable.Range(1, reach).Select(n => Gaussian.Above(n * ScoreStep)))
        {
            if (Math.Min(tail, shares[^1] - tail) * series.Count >= MinCount)
            {
                shares.Add(tail);
            }
        }

        IEnumerable<double> edges = shares.SelectMany(share => (double[])[Edge(Quantile(share)), Edge(Quantile(1 - share))]);
        edges = edges.Concat(snaps ? [Median - (stepDb / 2)] : []);

        // Of lost packets, only the number is known.
        edges = series.Trace.FloorDb is { } floor ? edges.Select(edge => Math.Max(floor, edge)).Append(floor) : edges;
        Edges = [.. edges.Distinct().Order()];
        roundingErrors = snaps || stepDb == 0 ? [(0, 1)] : [(-stepDb / Math.Sqrt(12), 0.5), (stepDb / Math.Sqrt(12), 0.5)];

        counts = [.. Enumerable.Range(0, Halves.Stretches).Select(_ => new double[Edges.Length + 1])];
        for (int n = 0; n < series.Count; n++)
        {
            int found = Array.BinarySearch(Edges, series[n]);
            counts[Halves.StretchOf(n, series.Count)][found < 0 ? ~found : found + 1]++;
        }
    }

    /// <summary>In dB.</summary>
    public double[] Edges { get; }

    /// <inheritdoc cref="Edges"/>
    public double Median { get; }

    /// <inheritdoc cref="Edges"/>
    public double Deviation { get; }

    /// <summary>The share of a half's samples in each bin.</summary>
    public double[] Shares(int half)
    {
        double[] sums = Halves.Sum(counts, half);
        double all = sums.Sum();
        return Array.ConvertAll(sums, count => count / all);
    }

    /// <summary>The share that a law would put below a level in dB.</summary>
    public double Below(EnvelopeLaw law, double level) =>
        roundingErrors.Sum(point => point.Weight * law.Outage(Math.Pow(10, (level + point.Offset) / 20)));

    /// <summary>The share that a law would put in each bin.</summary>
    public double[] Shares(EnvelopeLaw law)
    {
        double[] below = [0, .. Edges.Select(edge => Below(law, edge)), 1];
        return [.. below.Zip(below.Skip(1), (lower, upper) => Math.Max(0, upper - lower))];
    }
}
