using System.Numerics;
using FastFade.Core.Special;

namespace FastFade.Pde.Renewal;

/// <summary>Complex functions that keep their digits near 0, and sums of terms that are known by their logarithms.</summary>
internal static class ComplexMath
{
    /// <summary>e^z − 1.</summary>
    public static Complex ExpM1(Complex z)
    {
        double halfSine = Math.Sin(z.Imaginary / 2);
        double real = (Elementary.ExpM1(z.Real) * Math.Cos(z.Imaginary)) - (2 * halfSine * halfSine);
        return new(real, Math.Exp(z.Real) * Math.Sin(z.Imaginary));
    }

    /// <summary>ln(1 + z).</summary>
    public static Complex Log1P(Complex z) => z.Magnitude < 0.5
        ? new(Elementary.Log1P((z.Real * (2 + z.Real)) + (z.Imaginary * z.Imaginary)) / 2, Math.Atan2(z.Imaginary, 1 + z.Real))
        : Complex.Log(1 + z);

    /// <summary>e^z, which is 0 far to the left whatever the phase is.</summary>
    public static Complex Exp(Complex z) =>
        Math.Exp(z.Real) is var size && size == 0 ? 0 : Complex.FromPolarCoordinates(size, z.Imaginary);

    /// <summary>ln Σ e^z.</summary>
    public static Complex LogOfSum(ReadOnlySpan<Complex> logarithms)
    {
        Complex largest = double.NegativeInfinity;
        foreach (Complex each in logarithms)
        {
            largest = each.Real > largest.Real ? each : largest;
        }

        if (double.IsNegativeInfinity(largest.Real))
        {
            return largest;
        }

        Complex sum = 0;
        foreach (Complex each in logarithms)
        {
            sum += Exp(each - largest);
        }

        return largest + Complex.Log(sum);
    }
}
