using FastFade.Core.Special;

namespace FastFade.Logs.Replays;

/// <summary>How often an event occurs in a log, with an interval that allows for correlation.</summary>
/// <remarks>
/// Hits come in clusters, and whole parts of a log may differ. So their variance is taken from the spread between stretches. The
/// interval is that of a Poisson count with the same relative error (Fay and Feuer, 1997), which stays sound for a single
/// cluster.
/// </remarks>
/// <param name="Share">The share of the places that have the event.</param>
/// <param name="Events">The independent events that the hits are worth.</param>
internal readonly record struct LogCount(Estimate Share, double Events)
{
    /// <summary>This many stretches give an error to about an eighth of itself.</summary>
    public const int Stretches = 32;

    /// <summary>The spread between this many long parts shows a drift that short stretches understate.</summary>
    private const int Parts = 4;

    /// <summary>The 97.5% point of the mean of a Poisson count that is 0.</summary>
    private const double BoundOfNone = 3.689;

    public static int StretchOf(long place, long places) => (int)(place * Stretches / places);

    /// <param name="hits">The places that have the event, in each stretch.</param>
    /// <param name="places">All places.</param>
    /// <param name="independentPlaces">What those are worth, for the bound where there is no hit.</param>
    public static LogCount Of(ReadOnlySpan<double> hits, long places, double independentPlaces)
    {
        double total = Sum(hits);
        double rarer = Math.Min(total, places - total);
        Estimate ofRarer = new(0, 1 / (independentPlaces + 1), 0, Math.Min(1, BoundOfNone / independentPlaces));
        double variance = Math.Max(rarer * (1 - (rarer / places)), Variance(hits));
        if (rarer > 0)
        {
            double share = rarer / places;
            var (lower, upper) = PoissonFactors(Math.Max(1, rarer * rarer / variance));
            ofRarer = new(share, Math.Sqrt(variance) / places, share * lower, Math.Min(1, share * upper));
        }

        double events = total > 0 ? Math.Max(1, Math.Min(total * total / variance, total)) : 0;
        return new(rarer == total ? ofRarer : ofRarer.Complement, events);
    }

    /// <summary>The variance of a total, from its stretches or from its long parts, whichever gives more.</summary>
    public static double Variance(ReadOnlySpan<double> byStretch) =>
        Math.Max(VarianceFrom(byStretch, Stretches), VarianceFrom(byStretch, Parts));

    /// <summary>The ends of a Poisson count's 95% interval over the count, by Wilson and Hilferty's cube root.</summary>
    public static (double Lower, double Upper) PoissonFactors(double count)
    {
        static double Quantile(double shape, double z) =>
            shape * Math.Pow(Math.Max(0, 1 - (1 / (9 * shape)) + (z / (3 * Math.Sqrt(shape)))), 3);
        return (Quantile(count, -Gaussian.Quantile975) / count, Quantile(count + 1, Gaussian.Quantile975) / count);
    }

    private static double VarianceFrom(ReadOnlySpan<double> byStretch, int parts)
    {
        int length = Stretches / parts;
        double mean = Sum(byStretch) / parts;
        double squares = 0;
        for (int part = 0; part < parts; part++)
        {
            squares += Math.Pow(Sum(byStretch.Slice(part * length, length)) - mean, 2);
        }

        return squares * parts / (parts - 1);
    }

    private static double Sum(ReadOnlySpan<double> values)
    {
        double sum = 0;
        foreach (double value in values)
        {
            sum += value;
        }

        return sum;
    }
}
