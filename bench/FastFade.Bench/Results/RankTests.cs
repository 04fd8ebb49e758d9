using FastFade.Core.Special;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Results;

/// <summary>One-sided p-values by the normal approximation, which is cautious in the far tail that matters here.</summary>
internal static class RankTests
{
    /// <summary>Mann and Whitney's test that <paramref name="after"/> tends to be larger.</summary>
    public static double RankSum(double[] before, double[] after)
    {
        double n = before.Length;
        double m = after.Length;
        double ranks = after.Concat(before).Ranks().Take(after.Length).Sum();
        return Gaussian.Above((ranks - (m * (n + m + 1) / 2) - 0.5) / Math.Sqrt(n * m * (n + m + 1) / 12));
    }

    /// <summary>Wilcoxon's test that paired differences tend to be above 0.</summary>
    public static double SignedRank(double[] differences)
    {
        double n = differences.Length;
        double above = differences.Select(Math.Abs).Ranks().Where((_, index) => differences[index] > 0).Sum();
        return Gaussian.Above((above - (n * (n + 1) / 4) - 0.5) / Math.Sqrt(n * (n + 1) * ((2 * n) + 1) / 24));
    }
}
