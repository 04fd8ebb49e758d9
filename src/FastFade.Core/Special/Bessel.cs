using MathNet.Numerics;

namespace FastFade.Core.Special;

/// <summary>Modified Bessel functions of the first kind, in forms that neither overflow nor underflow.</summary>
internal static class Bessel
{
    /// <summary>From this value of √(ν² + x²), Debye's expansion is exact to rounding. Below it the series is short.</summary>
    private const double DebyeFrom = 30;

    /// <summary>A term below this share of a sum changes none of its digits.</summary>
    private const double Negligible = 1e-17;

    /// <summary>A Debye term is judged by its leading coefficient alone, so it gets a further factor of ten.</summary>
    private const double NegligibleDebyeTerm = 1e-18;

    /// <summary>The terms that reach rounding at <see cref="DebyeFrom"/>.</summary>
    private const int DebyeTerms = 15;

    private static readonly double[][] DebyePolynomials = MakeDebyePolynomials(DebyeTerms);

    /// <summary>log(e^(−x) x^(−ν) I_ν(x)) for ν ≥ −½ and x ≥ 0. It is finite at x = 0.</summary>
    public static double LogReduced(double order, double x)
    {
        double radius = double.Hypot(order, x);
        if (radius < DebyeFrom)
        {
            double logGamma = order == 0 ? 0 : SpecialFunctions.GammaLn(order + 1);
            return Math.Log(Series(order, x)) - x - (order * Constants.Ln2) - logGamma;
        }

        return (order * order / (radius + x)) - (order * Math.Log(order + radius))
            + Math.Log(Debye(order, radius) / Math.Sqrt(2 * Math.PI * radius));
    }

    /// <summary>I1(x) / I0(x), for any x.</summary>
    public static double Ratio(double x)
    {
        double size = Math.Abs(x);
        if (size < DebyeFrom)
        {
            return 0.5 * x * Series(1, size) / Series(0, size);
        }

        if (size > 1 / Negligible)
        {
            return Math.Sign(x);
        }

        double radius = double.Hypot(1, size);
        return x / (1 + radius) * Math.Exp(1 / (radius + size)) * Math.Sqrt(size / radius) * Debye(1, radius) / Debye(0, size);
    }

    /// <summary>The power series of I_ν over its first term. All terms are positive.</summary>
    private static double Series(double order, double x)
    {
        double quarterSquare = 0.25 * x * x;
        double term = 1;
        double sum = 1;
        for (double k = 1; term > Negligible * sum; k++)
        {
            term *= quarterSquare / (k * (k + order));
            sum += term;
        }

        return sum;
    }

    /// <summary>Σ u_k(t) / ν^k with t = ν / radius, written in powers of 1 / radius so that it holds at ν = 0 too.</summary>
    private static double Debye(double order, double radius)
    {
        double inverse = 1 / radius;
        double tSquared = order * inverse * order * inverse;
        double scale = 1;
        double sum = 0;
        foreach (double[] polynomial in DebyePolynomials)
        {
            if (polynomial[0] * scale < NegligibleDebyeTerm)
            {
                break;
            }

            double value = 0;
            for (int j = order == 0 ? 0 : polynomial.Length - 1; j >= 0; j--)
            {
                value = (value * tSquared) + polynomial[j];
            }

            sum += value * scale;
            scale *= inverse;
        }

        return sum;
    }

    /// <summary>Entry [k][j] multiplies t^(k+2j) in u_k, from u_(k+1) = ½t²(1 − t²)u_k′ + ⅛∫(1 − 5t²)u_k.</summary>
    private static double[][] MakeDebyePolynomials(int count)
    {
        double[][] u = new double[count][];
        u[0] = [1];
        for (int k = 1; k < count; k++)
        {
            u[k] = new double[k + 1];
            for (int j = 0; j < k; j++)
            {
                double power = k - 1 + (2 * j);
                u[k][j] += u[k - 1][j] * ((power / 2) + (1 / (8 * (power + 1))));
                u[k][j + 1] -= u[k - 1][j] * ((power / 2) + (5 / (8 * (power + 3))));
            }
        }

        return u;
    }
}
