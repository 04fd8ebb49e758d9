using FastFade.Core.Catalogue;
using FastFade.Core.Special;

namespace FastFade;

/// <summary>Finds the shapes of a gamma-gamma channel from the strength of the turbulence.</summary>
public static class Turbulence
{
    /// <summary>α and β of a plane wave, with no inner scale (Al-Habash, Andrews and Phillips, 2001).</summary>
    /// <param name="rytovVariance">σ_R². The turbulence is weak below 1.</param>
    public static (double Alpha, double Beta) OfPlaneWave(double rytovVariance)
    {
        double variance = ChannelSettings.RytovVariance.Check(rytovVariance);
        static double Power(double x, double exponent) => Portable.Exp(exponent * Portable.Log(x));
        double Shape(double share, double saturation, double exponent) =>
            1 / (Portable.Exp(share * variance / Power(1 + (saturation * Power(variance, 6.0 / 5)), exponent)) - 1);
        return (Shape(0.49, 1.11, 7.0 / 6), Shape(0.51, 0.69, 5.0 / 6));
    }
}
