namespace FastFade.Core.Special;

/// <summary>
/// The gamma law of scale 1, and through it the normal law, by the log-odds ln(P / (1 − P)) of their quantiles.
/// </summary>
/// <remarks>Log-odds keep their digits in both tails. These feed the paths, so they use only <see cref="Portable"/>.</remarks>
internal static class GammaLaw
{
    /// <summary>A term or a step below this share changes no digit that the sums' own rounding leaves.</summary>
    private const double Negligible = 1e-16, LastStep = 1e-11;

    /// <summary>From here on, four terms of Stirling's series are exact to rounding.</summary>
    private const int StirlingFrom = 25;

    /// <summary>Newton's method takes under ten steps from a neighbouring quantile.</summary>
    private const int MaxNewtonSteps = 200;

    /// <summary>The log-odds that a gamma variable is below e^<paramref name="logX"/>, and their derivative in that.</summary>
    public static (double Value, double Slope) LogOdds(double shape, double logX)
    {
        double x = Portable.Exp(logX);
        double logDensity = (shape * logX) - x - LogGamma(shape);
        bool isLow = x < shape + 1;
        double logTail = logDensity + Portable.Log(isLow ? LowerSeries(shape, x) : UpperFraction(shape, x));
        double logRest = Portable.Log(1 - Portable.Exp(logTail));
        return (isLow ? logTail - logRest : logRest - logTail, Portable.Exp(logDensity - logTail - logRest));
    }

    /// <summary>The logarithm of the quantile that has some log-odds, from a guess at it.</summary>
    public static double LogQuantile(double shape, double logOdds, double guess)
    {
        double logX = guess;
        for (int count = 0; count < MaxNewtonSteps; count++)
        {
            // The log-odds grow as x itself in the upper tail, so a long step upwards would overshoot by far.
            var (value, slope) = LogOdds(shape, logX);
            double step = Math.Min((logOdds - value) / slope, Math.Max(1, -logX));
            logX += step;
            if (Math.Abs(step) < LastStep)
            {
                break;
            }
        }

        return logX;
    }

    /// <summary>The log-odds that a standard normal is below z. Half its square is a gamma variable of shape ½.</summary>
    public static double NormalLogOdds(double z)
    {
        if (z == 0)
        {
            return 0;
        }

        // With q the chance of a larger square, the odds are (2 − q) / q, which is 1 + 2·(1 − q) / q.
        double ofSquare = LogOdds(0.5, Portable.Log(z * z / 2)).Value;
        return Math.Sign(z) * (ofSquare + Portable.Log(2 + Portable.Exp(-ofSquare)));
    }

    /// <summary>The z below which a standard normal lies with some probability.</summary>
    public static double NormalQuantile(double probability)
    {
        double tail = Math.Min(probability, 1 - probability);
        if (tail == 0.5)
        {
            return 0;
        }

        double logHalfSquare = LogQuantile(0.5, Portable.Log((1 - (2 * tail)) / (2 * tail)), guess: 0);
        return Math.Sign(probability - 0.5) * Math.Sqrt(2 * Portable.Exp(logHalfSquare));
    }

    private static double LogGamma(double x)
    {
        const double HalfLogTau = 0.9189385332046728;
        double product = 1;
        for (; x < StirlingFrom; x++)
        {
            product *= x;
        }

        double s = 1 / (x * x);
        double series = ((1.0 / 12) - (s * ((1.0 / 360) - (s * ((1.0 / 1260) - (s / 1680)))))) / x;
        return ((x - 0.5) * Portable.Log(x)) - x + HalfLogTau + series - Portable.Log(product);
    }

    /// <summary>The lower tail over x^shape·e^−x / Γ(shape).</summary>
    private static double LowerSeries(double shape, double x)
    {
        double term = 1 / shape;
        double sum = term;
        for (int n = 1; term > Negligible * sum; n++)
        {
            term *= x / (shape + n);
            sum += term;
        }

        return sum;
    }

    /// <summary>The upper tail likewise, by Legendre's continued fraction, which is summed as a series of corrections.</summary>
    private static double UpperFraction(double shape, double x)
    {
        double denominator = x + 1 - shape;
        double ratio = 1 / denominator;
        double correction = ratio;
        double sum = correction;
        for (int n = 1; Math.Abs(correction) > Negligible * sum; n++)
        {
            denominator += 2;
            double partial = n * (shape - n) * ratio;
            ratio = 1 / (denominator + partial);
            correction *= -partial * ratio;
            sum += correction;
        }

        return sum;
    }
}
