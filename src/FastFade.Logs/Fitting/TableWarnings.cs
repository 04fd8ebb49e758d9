using FastFade.Core.Catalogue;
using FastFade.Logs.Fitting.Links;
using MathNet.Numerics;

namespace FastFade.Logs.Fitting;

/// <summary>Warns where a trace's own statistics disagree with the fitted channel's, by much and beyond chance.</summary>
internal static class TableWarnings
{
    /// <summary>The false-alarm rate of one row. A table has some twenty, and their errors are themselves rough.</summary>
    private const double FalseAlarm = 2e-4;

    /// <summary>The standard errors that this rate comes to, for an error from 32 stretches.</summary>
    private const double MinZScore = 4.5;

    /// <summary>An outage, a rate or a length that is off by this factor moves a Rayleigh threshold by about 1 dB.</summary>
    private const double LargeRatio = 1.25;

    /// <summary>A correlation that is off by this much puts the fitted pace off by about as much.</summary>
    private const double LargeCorrelation = 0.1;

    public static string[] Of(IReadOnlyList<FitComparison> comparisons)
    {
        static string Shown(FitComparison each) =>
            $"the {each.Statistic.Word()} at {LinkWarnings.Show(each.At)} "
            + $"{(each.Statistic == FitStatistic.Autocorrelation ? "s" : "dB")} "
            + $"is {LinkWarnings.Show(each.Trace.Value)}, and the model's {LinkWarnings.Show(each.Model)}";
        string[] misfits = [.. comparisons.Where(Disagrees).DistinctBy(each => each.Statistic).Select(Shown)];
        return misfits.Length == 0 ? [] :
        [
            $"The trace disagrees with the model beyond chance: {string.Join("; ", misfits)}. Trust the model only as far as the "
            + "log bears it out, which --method replay shows.",
        ];
    }

    private static bool Disagrees(FitComparison row)
    {
        var (value, error, _, _) = row.Trace;
        double gap = Math.Abs(value - row.Model);
        if (row.Statistic == FitStatistic.Autocorrelation)
        {
            return gap > Math.Max(LargeCorrelation, MinZScore * error);
        }

        bool isComplement = row.Statistic == FitStatistic.Outage && row.Model > 0.5;
        double seen = isComplement ? 1 - value : value;
        double expected = isComplement ? 1 - row.Model : row.Model;
        if (!(seen > 0 && error > 0 && expected >= 0) || Math.Max(seen / expected, expected / seen) < LargeRatio)
        {
            return false;
        }

        // A few clusters of fades have a skewed law, so they are tested as a Poisson count with the same relative error.
        double events = Math.Pow(seen / error, 2);
        double mean = events * expected / seen;
        double chance = seen > expected
            ? SpecialFunctions.GammaLowerRegularized(events, mean)
            : SpecialFunctions.GammaUpperRegularized(events + 1, mean);
        return chance < FalseAlarm;
    }
}
