using MathNet.Numerics;

namespace FastFade.Core.Special;

/// <summary>The standard normal law.</summary>
internal static class Gaussian
{
    /// <summary>The half-width of a central 95% interval.</summary>
    public const double Quantile975 = 1.959963984540054;

    public static double Density(double z) => Math.Exp(-0.5 * z * z) * Constants.InvSqrt2Pi;

    public static double Above(double z) => 0.5 * SpecialFunctions.Erfc(z * Constants.Sqrt1Over2);

    /// <summary>The mass within <paramref name="halfWidth"/> of <paramref name="centre"/>, with relative accuracy.</summary>
    public static double Mass(double centre, double halfWidth)
    {
        centre = Math.Abs(centre);
        return halfWidth * (centre + 1) > 1
            ? Above(centre - halfWidth) - Above(centre + halfWidth)
            : GaussRule.Twelve.Integrate(offset => Density(centre + offset), -halfWidth, halfWidth);
    }
}
