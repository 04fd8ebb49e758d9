using FastFade.Core.Special;
using FastFade.Simd.Matrices;

namespace FastFade.Simd.Processes;

/// <summary>
/// Interpolates a process that is sampled at twice its Nyquist rate, in Farrow's form: a matrix turns the knots around an
/// interval into a polynomial across it. So it serves any ratio of rates, with no table of phases.
/// </summary>
/// <remarks>The polynomial's variable runs from −½ to ½ between the two middle knots.</remarks>
internal static class FarrowFilter
{
    /// <summary>The knots in a cycle of the band's edge.</summary>
    public const double KnotsPerCycle = 4;

    /// <summary>Each further knot takes 7.7 dB off the error, and this many reach the noise that the knots have anyway.</summary>
    public const int Knots = 16;

    /// <summary>A polynomial with this many terms fits a quarter of a cycle to 3e-8.</summary>
    public const int Terms = 8;

    /// <summary>It keeps the weights' equations from being singular, and is far below the knots' own noise.</summary>
    private const double Ridge = 1e-13;

    /// <summary>Row d gives the coefficient of the d-th power.</summary>
    public static TiledMatrix Matrix { get; } = Design();

    /// <summary>Takes the best linear weights at Chebyshev's points, and the polynomial through them.</summary>
    private static TiledMatrix Design()
    {
        // Clarke's spectrum weighs the band's edges most, so weights that are best for it are near the minimax ones.
        static double Correlation(double knots) => Portable.BesselJ0Turns(Math.Abs(knots) / KnotsPerCycle);
        static double Place(int knot) => knot - ((Knots - 1) / 2.0);
        Cholesky covariance = new(Knots, (row, column) => Correlation(row - column) + (row == column ? Ridge : 0), Ridge);

        double[] points = [.. Enumerable.Range(0, Terms).Select(n => Portable.SinCosTurns((n + 0.5) / (2 * Terms)).Cos / 2)];
        double[][] weights = Array.ConvertAll(
            points, point => covariance.Solve([.. Enumerable.Range(0, Knots).Select(knot => Correlation(point - Place(knot)))]));
        double[][] polynomials = Array.ConvertAll(points, point => Lagrange(point, points));
        return new(Terms, Knots, (power, knot) => Enumerable.Range(0, Terms).Sum(n => polynomials[n][power] * weights[n][knot]));
    }

    /// <summary>The coefficients of the polynomial that is 1 at one point and 0 at the others.</summary>
    private static double[] Lagrange(double own, double[] points)
    {
        double[] coefficients = new double[Terms];
        coefficients[0] = 1;
        foreach (double root in points.Where(point => point != own))
        {
            for (int power = Terms - 1; power >= 0; power--)
            {
                double fromLower = power > 0 ? coefficients[power - 1] : 0;
                coefficients[power] = (fromLower - (root * coefficients[power])) / (own - root);
            }
        }

        return coefficients;
    }
}
