namespace FastFade.Core.Special;

/// <summary>
/// The noncentral chi law: the length of 2m unit Gaussians whose means have length a. The smaller tail is always
/// integrated directly, so that a small probability keeps its relative accuracy.
/// </summary>
internal static class Marcum
{
    /// <summary>Past this offset the law is Gaussian to rounding, and doubles are too coarse for quadrature nodes.</summary>
    private const double GaussianFrom = 1e8;

    /// <summary>The log-density changes by about this much across a panel, which twelve nodes integrate to rounding.</summary>
    private const double LogChangePerPanel = 4;

    /// <summary>Near the peak the slope vanishes, and this stands for the curvature that bounds a panel there.</summary>
    private const double MinSlope = 3;

    /// <summary>A panel that adds less than this share changes no digit of the sum.</summary>
    private const double Negligible = 1e-18;

    /// <summary>From this m on, the density is so flat at 0 that its branch point there does no harm.</summary>
    private const double SmoothFromShape = 8;

    /// <summary>The chance that the length is below b: 1 − Q_m(a, b), with Marcum's Q.</summary>
    public static double P(double m, double a, double b) => IsLow(m, a, b) ? Tail(m, a, b, -1) : 1 - Tail(m, a, b, 1);

    /// <summary>The density of the length at x.</summary>
    public static double Density(double m, double a, double x) => Math.Exp(LogDensity(m, a, x));

    public static double LogDensity(double m, double a, double x) =>
        (m == 0.5 ? 0 : ((2 * m) - 1) * Math.Log(x)) - (0.5 * (x - a) * (x - a)) + Bessel.LogReduced(m - 1, a * x);

    /// <summary>The density vanishes at 0 as x^(2m − 1). This is the fraction of that power that a rule must allow for.</summary>
    public static double FractionalPower(double m) => m < SmoothFromShape ? ((2 * m) - 1) % 1 : 0;

    private static bool IsLow(double m, double a, double b) => (b - a) * (b + a) < 2 * m;

    /// <summary>The mass from b upwards (direction 1) or downwards (−1).</summary>
    private static double Tail(double m, double a, double b, int direction)
    {
        if (a > GaussianFrom)
        {
            return Gaussian.Above(direction * (b - a - ((m - 0.5) / a)));
        }

        double sum = 0;
        for (double x = b; x > 0;)
        {
            // The logarithm of the density changes by only a few units in a panel, and no panel comes close to 0.
            double slope = Math.Abs(x - a) + (((2 * m) - 1) / x);
            double next = x + (direction * Math.Min(x / 2, LogChangePerPanel / (slope + MinSlope)));
            double panel = Math.Abs(GaussRule.Twelve.Integrate(y => Density(m, a, y), x, next));
            sum += panel;
            x = panel > Negligible * sum ? next : 0;
        }

        return sum;
    }
}
