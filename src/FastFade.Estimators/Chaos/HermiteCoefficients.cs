using FastFade.Core.Laws;
using FastFade.Core.Special;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FastFade.Estimators.Chaos;

/// <summary>The Wiener chaos coefficients of the fade indicator at one time (Delgado-Vences, 2026).</summary>
/// <remarks>
/// Entry (n, m) is E[1{X &lt; γ}·h_n(ξ_I)·h_m(ξ_Q)], with h the orthonormal Hermite polynomials: the paper's c times √(n!m!).
/// The recurrence runs on h times the Gaussian density, which stays bounded at any order. Along each chord of the disc the
/// integral is in closed form, and across the chords the trapezoid rule in their angle converges spectrally.
/// </remarks>
internal static class HermiteCoefficients
{
    /// <summary>Beyond this many deviations, every h times the density is below 1e-15.</summary>
    private const double Reach = 12;

    /// <summary>The minimum resolves the disc's own shape. The maximum keeps each matrix below 64 MB.</summary>
    private const int MinChords = 24, MaxChords = 20_000;

    /// <summary>The coefficients up to an order in each component, for components with these laws.</summary>
    public static DenseMatrix Of(LinearStep i, LinearStep q, double radius, int order)
    {
        if (i.Deviation > q.Deviation)
        {
            return (DenseMatrix)Of(q, i, radius, order).Transpose();
        }

        // A disc far out in the tail lies beyond the usual reach, and its nearest part still counts.
        double reach = (Reach * i.Deviation) + Math.Max(
            0, Math.Abs(i.Offset) - Math.Sqrt(Math.Max(0, (radius * radius) - (q.Offset * q.Offset))));
        double Angle(double x) => Math.Asin(Math.Clamp(x / radius, -1, 1));
        double from = Angle(i.Offset - reach);
        double span = Angle(i.Offset + reach) - from;
        double frequency = Math.Sqrt(4 * order) + Reach + (double.Hypot(i.Offset, q.Offset) / q.Deviation / 2);
        int chords = (int)Math.Min(MaxChords, MinChords + (span * radius / i.Deviation * frequency / Math.Tau));
        DenseMatrix across = new(order + 1, chords);
        DenseMatrix along = new(order + 1, chords);
        double[] low = new double[order + 1];
        double[] high = new double[order + 1];
        for (int chord = 0; chord < chords; chord++)
        {
            var (sin, cos) = Math.SinCos(from + ((chord + 0.5) * span / chords));
            double height = radius * cos;
            double weight = height * span / chords / i.Deviation;
            Span<double> column = along.Values.AsSpan(chord * (order + 1), order + 1);
            Weighted(((radius * sin) - i.Offset) / i.Deviation, across.Values.AsSpan(chord * (order + 1), order + 1));
            Weighted((-height - q.Offset) / q.Deviation, low);
            Weighted((height - q.Offset) / q.Deviation, high);
            column[0] = weight * Gaussian.Mass(q.Offset / q.Deviation, height / q.Deviation);
            for (int m = 1; m <= order; m++)
            {
                column[m] = weight * (low[m - 1] - high[m - 1]) / Math.Sqrt(m);
            }
        }

        return (DenseMatrix)across.TransposeAndMultiply(along);
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Weighted(double x, Span<double> values)
    {
        double before = 0;
        double value = Gaussian.Density(x);
        for (int n = 0; n < values.Length; n++)
        {
            values[n] = value;
            double next = ((x * value) - (Math.Sqrt(n) * before)) / Math.Sqrt(n + 1);
            before = value;
            value = next;
        }
    }
}
