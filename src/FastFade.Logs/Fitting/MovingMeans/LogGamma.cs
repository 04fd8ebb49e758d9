using FastFade.Core.Special;
using MathNet.Numerics;

namespace FastFade.Logs.Fitting.MovingMeans;

/// <summary>
/// The natural logarithm of a gamma variable with a mean of 1, such as Nakagami's power, as a function of its shape.
/// </summary>
internal static class LogGamma
{
    /// <summary>Nakagami's least shape, and one beyond which the fading is under 0.5 dB.</summary>
    public const double MinShape = 0.5, MaxShape = 100;

    /// <summary>After this many terms of their sums, the asymptotic series of the polygamma functions are good to 1e-8.</summary>
    private const int DirectTerms = 10;

    /// <summary>
    /// The terms of the correlation's series. The rest weigh under 2% for Rayleigh's shape, and count as one more.
    /// </summary>
    private const int CorrelationTerms = 60;

    public static double Mean(double shape) => SpecialFunctions.DiGamma(shape) - Math.Log(shape);

    /// <summary>The trigamma function.</summary>
    public static double Variance(double shape)
    {
        double far = shape + DirectTerms;
        double rest = (1 / far) + (1 / (2 * far * far)) + (1 / (6 * Math.Pow(far, 3))) - (1 / (30 * Math.Pow(far, 5)));
        return rest + Enumerable.Range(0, DirectTerms).Sum(term => Math.Pow(shape + term, -2));
    }

    /// <summary>The third central moment, which is the derivative of the variance in the shape.</summary>
    public static double Third(double shape)
    {
        double far = shape + DirectTerms;
        double rest = Math.Pow(far, -2) + Math.Pow(far, -3) + (Math.Pow(far, -4) / 2) - (Math.Pow(far, -6) / 6);
        return -rest - (2 * Enumerable.Range(0, DirectTerms).Sum(term => Math.Pow(shape + term, -3)));
    }

    /// <summary>The shape in its range that comes nearest to a variance.</summary>
    public static double ShapeOf(double variance) =>
        Bisection.Narrow(MinShape, MaxShape, shape => Variance(shape) > variance, (low, high) => high - low < 1e-6 * low).Low;

    /// <summary>
    /// Its correlation as a function of the power's own, r. Laguerre's expansion gives the covariance as Σ B(k, m)·rᵏ/k.
    /// </summary>
    public static Func<double, double> Correlation(double shape)
    {
        double variance = Variance(shape);
        double[] weights = [.. Enumerable.Range(1, CorrelationTerms).Select(k => SpecialFunctions.Beta(k, shape) / k / variance)];
        double rest = 1 - weights.Sum();
        return r => (r * Polynomial.Evaluate(r, weights)) + (rest * Math.Pow(r, 2 * CorrelationTerms));
    }
}
