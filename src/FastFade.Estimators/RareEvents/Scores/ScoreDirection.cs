using FastFade.Core.Shadowing;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;

namespace FastFade.Estimators.RareEvents.Scores;

/// <summary>The likeliest way for a local mean's score to be low throughout some samples. Threads can share it.</summary>
/// <remarks>
/// Z = Σ aₖ·Xₖ is a standard normal, and each sample is Xₙ = vₙ·Z plus a rest that is independent of Z. The weights a ≥ 0 are
/// those that push all the samples down at the least cost, so that v is nearly flat.
/// </remarks>
internal sealed class ScoreDirection
{
    /// <summary>Z is made of at most this many evenly spaced samples. More would hardly flatten v.</summary>
    private const int MaxSupport = 65;

    /// <summary>The rounds of the search for the weights. Any weights give an unbiased estimate.</summary>
    private const int Rounds = 300;

    private readonly int[] support;
    private readonly double[] weights;

    /// <param name="motion">The score's correlation.</param>
    /// <param name="period">The time between two samples.</param>
    /// <param name="samples">The samples of a window.</param>
    /// <param name="lowered">The first of them that Z is to push down. Any others only follow.</param>
    public ScoreDirection(LocalMeanMotion motion, double period, int samples, int lowered)
    {
        double[] correlations = [.. Enumerable.Range(0, samples).Select(lag => motion.Correlation(lag * period))];
        int count = Math.Min(lowered, MaxSupport);
        support = [.. Enumerable.Range(0, count).Select(k => (int)((long)k * (lowered - 1) / Math.Max(1, count - 1)))];
        double[] Row(int sample) => Array.ConvertAll(support, other => correlations[Math.Abs(sample - other)]);
        weights = FlatteningWeights(Array.ConvertAll(support, Row));
        Shape = [.. Enumerable.Range(0, samples).Select(sample => Cholesky.Dot(Row(sample), weights))];
    }

    /// <summary>v at each sample.</summary>
    public double[] Shape { get; }

    /// <summary>Z of one vector of paths, whose scores lie some vectors apart.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public V Of<V>(ReadOnlySpan<V> scores, int stride)
        where V : unmanaged, ILanes<V>
    {
        V z = default;
        for (int k = 0; k < support.Length; k++)
        {
            z = V.Fma(weights[k], scores[support[k] * stride], z);
        }

        return z;
    }

    /// <summary>Raises the weight wherever v is below its mean, and lowers it elsewhere. The sum has a variance of 1.</summary>
    private static double[] FlatteningWeights(double[][] covariance)
    {
        double[] weights = Array.ConvertAll(covariance, _ => 1.0);
        double[] Shape() => Array.ConvertAll(covariance, row => Cholesky.Dot(row, weights));
        for (int round = 0; round < Rounds; round++)
        {
            weights = [.. weights.Zip(Shape(), (weight, shape) => weight / shape)];
        }

        double deviation = Math.Sqrt(Cholesky.Dot(weights, Shape()));
        return Array.ConvertAll(weights, weight => weight / deviation);
    }
}
