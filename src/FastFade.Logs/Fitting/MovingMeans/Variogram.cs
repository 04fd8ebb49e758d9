using FastFade.Core.Channels;
using FastFade.Logs.Fitting.Links;

namespace FastFade.Logs.Fitting.MovingMeans;

/// <summary>Half the mean squared change of a function of a log's level, at lags that grow by about a half.</summary>
internal sealed class Variogram
{
    /// <summary>For each stretch, the sum of those changes at each lag, and the pairs that it has.</summary>
    private readonly double[][] sums, pairs;

    public Variogram(LoggedLevels log, Func<short, double> function)
    {
        short[] codes = log.Codes;
        List<int> lags = [1, 2];
        while (lags[^1] < codes.Length / Halves.Stretches)
        {
            lags.Add(lags[^1] + (lags[^1] / 2));
        }

        Lags = [.. lags];
        sums = [.. Enumerable.Range(0, Halves.Stretches).Select(_ => new double[Lags.Length])];
        pairs = [.. Enumerable.Range(0, Halves.Stretches).Select(_ => new double[Lags.Length])];
        foreach (var (index, lag) in Lags.Index())
        {
            foreach (int slot in LevelSeries.Drawn(codes.Length - lag))
            {
                int stretch = Halves.StretchOf(slot, codes.Length);
                double change = function(codes[slot + lag]) - function(codes[slot]);
                sums[stretch][index] += change * change / 2;
                pairs[stretch][index]++;
            }
        }
    }

    /// <summary>In slots.</summary>
    public int[] Lags { get; }

    /// <summary>
    /// Its value at each lag, in one of the <see cref="Halves"/>. For a variance of 1, that is 1 less the correlation.
    /// </summary>
    public double[] Of(int half) =>
        [.. Halves.Sum(sums, half).Zip(Halves.Sum(pairs, half), (sum, count) => sum / Math.Max(1, count))];
}
