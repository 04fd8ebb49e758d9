namespace FastFade.Core.Special;

/// <summary>Functions built only from +, −, ×, ÷ and the square root, which are exactly rounded.</summary>
/// <remarks>
/// A system's own sine or exponential may differ in its last digit. These give the same bits everywhere, so the paths that they
/// feed do too, and shards from different systems can be merged. Each is good to a few roundings of 1.
/// </remarks>
internal static class Portable
{
    /// <summary>ln 10 / 10.</summary>
    public const double NepersPerDecibel = 0.23025850929940458;

    /// <summary>Taylor terms. They reach rounding on each function's reduced range.</summary>
    private const int SineTerms = 9, ExponentialTerms = 14, LogarithmTerms = 11;

    /// <summary>ln 2 in two parts. The first has few digits, so that its multiples are exact.</summary>
    private const double Ln2Head = 0.693145751953125, Ln2Tail = 1.4286068203094173e-6;

    /// <summary>Below this, e^x is 0 in a double.</summary>
    private const double MinExponent = -746;

    /// <summary>From x = HankelFrom on, HankelTerms terms of Hankel's expansion of J0 are exact to rounding.</summary>
    private const int HankelFrom = 25, HankelTerms = 22;

    /// <summary>For a smaller x, the midpoint rule with this many steps gives Bessel's integral to rounding.</summary>
    private const int BesselSteps = 16;

    /// <summary>The sine and cosine of an angle in whole turns, whose reduction has no rounding.</summary>
    public static (double Sin, double Cos) SinCosTurns(double turns)
    {
        double withinTurn = turns - Math.Round(turns);
        double quarters = Math.Round(4 * withinTurn);
        double angle = Math.Tau * (withinTurn - (quarters / 4));
        double sin = 1;
        double cos = 1;
        for (int k = 2 * SineTerms; k > 0; k -= 2)
        {
            sin = 1 - (sin * (angle * angle / (k * (k + 1))));
            cos = 1 - (cos * (angle * angle / (k * (k - 1))));
        }

        sin *= angle;
        return quarters switch
        {
            0 => (sin, cos),
            1 => (cos, -sin),
            -1 => (-cos, sin),
            _ => (-sin, -cos),
        };
    }

    /// <summary>e^x, short of overflow.</summary>
    public static double Exp(double x)
    {
        if (x < MinExponent)
        {
            return 0;
        }

        double octaves = Math.Round(x / (Ln2Head + Ln2Tail));
        double rest = x - (octaves * Ln2Head) - (octaves * Ln2Tail);
        double sum = 1;
        for (int k = ExponentialTerms; k > 0; k--)
        {
            sum = 1 + (sum * rest / k);
        }

        return Math.ScaleB(sum, (int)octaves);
    }

    /// <summary>A power ratio from its decibels.</summary>
    public static double FromDecibels(double decibels) => Exp(NepersPerDecibel * decibels);

    /// <summary>The natural logarithm of a positive normal number.</summary>
    public static double Log(double x)
    {
        // ln y = 2·artanh((y − 1)/(y + 1)), for y from √½ to √2.
        int octaves = Math.ILogB(x * Math.Sqrt(2));
        double y = Math.ScaleB(x, -octaves);
        double ratio = (y - 1) / (y + 1);
        double sum = 0;
        for (int k = LogarithmTerms; k >= 0; k--)
        {
            sum = (1.0 / ((2 * k) + 1)) + (sum * ratio * ratio);
        }

        return (octaves * Ln2Head) + ((octaves * Ln2Tail) + (2 * ratio * sum));
    }

    /// <summary>J0(2π·turns), for turns ≥ 0.</summary>
    public static double BesselJ0Turns(double turns)
    {
        double x = Math.Tau * turns;
        if (x >= HankelFrom)
        {
            return Hankel(x, turns);
        }

        // J0(x) is the mean of cos(x cos θ) over θ.
        double sum = 0;
        for (int step = 0; step < BesselSteps; step++)
        {
            double direction = SinCosTurns((step + 0.5) / (4 * BesselSteps)).Cos;
            sum += SinCosTurns(turns * direction).Cos;
        }

        return sum / BesselSteps;
    }

    private static double Square(double x) => x * x;

    /// <summary>√(2/πx)·(P cos χ − Q sin χ) with χ = x − π/4. The terms of the expansion go to P and to Q in turn.</summary>
    private static double Hankel(double x, double turns)
    {
        double p = 1;
        double q = 0;
        double term = 1;
        for (int k = 1; k < HankelTerms; k += 2)
        {
            term *= -Square((2 * k) - 1) / (8 * k * x);
            q += term;
            term *= Square((2 * k) + 1) / (8 * (k + 1) * x);
            p += term;
        }

        var (sin, cos) = SinCosTurns(turns - Math.Round(turns) - 0.125);
        return Math.Sqrt(2 / (Math.PI * x)) * ((p * cos) - (q * sin));
    }
}
