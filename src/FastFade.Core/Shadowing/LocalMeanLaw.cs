using System.Runtime.CompilerServices;
using FastFade.Core.Special;

namespace FastFade.Core.Shadowing;

/// <summary>The distribution function of the local mean G, between logarithms, with the same bits on every system.</summary>
/// <remarks>With it a method can integrate over the local mean, and need not draw it.</remarks>
internal sealed class LocalMeanLaw
{
    /// <summary>Straight lines between normal scores this far apart are good to 3e-6 in the logarithm of a chance.</summary>
    private const double Spacing = 0.005;

    /// <summary>Below the first score a chance is under 1e-299, and above the last it rounds to 1.</summary>
    private const double FirstScore = -37, LastScore = 8.5;

    private readonly double[] logMeans, logChances;

    /// <param name="logLocalMean">ln G as a rising function of a standard normal.</param>
    public LocalMeanLaw(Func<double, double> logLocalMean)
    {
        int count = 1 + (int)((LastScore - FirstScore) / Spacing);
        logMeans = new double[count];
        logChances = new double[count];
        double sum = 0;
        for (int n = 0; n < count; n++)
        {
            // The midpoint rule, with the term of its error that the density's curvature gives.
            double score = FirstScore + (n * Spacing);
            double middle = score - (Spacing / 2);
            sum += Portable.Exp(-middle * middle / 2) * (1 + (Spacing * Spacing * ((middle * middle) - 1) / 24));
            logMeans[n] = logLocalMean(score);
            logChances[n] = Portable.Log(sum);
        }

        double logTotal = logChances[^1];
        logChances = Array.ConvertAll(logChances, logSum => logSum - logTotal);
    }

    private LocalMeanLaw()
    {
        logMeans = [0];
        logChances = [0];
    }

    /// <summary>The law of a local mean that is always 1.</summary>
    public static LocalMeanLaw Steady { get; } = new();

    /// <summary>The range of ln G.</summary>
    public (double Low, double High) Range => (logMeans[0], logMeans[^1]);

    /// <summary>ln P(ln G &lt; x).</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double LogChanceBelow(double x)
    {
        if (x > logMeans[^1])
        {
            return 0;
        }

        return x > logMeans[0] ? Interpolate(logMeans, logChances, x) : double.NegativeInfinity;
    }

    /// <summary>The inverse of that.</summary>
    public double LogQuantile(double logChance) =>
        logChance > logChances[0] ? Interpolate(logChances, logMeans, Math.Min(0, logChance)) : logMeans[0];

    /// <summary>The y at an x that is above the first of some rising ones, and not above the last.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static double Interpolate(double[] xs, double[] ys, double x)
    {
        int low = 0;
        int high = xs.Length - 1;
        while (high - low > 1)
        {
            int middle = (low + high) / 2;
            low = xs[middle] < x ? middle : low;
            high = xs[middle] < x ? high : middle;
        }

        return high == low ? ys[low] : ys[low] + ((ys[high] - ys[low]) * (x - xs[low]) / (xs[high] - xs[low]));
    }
}
