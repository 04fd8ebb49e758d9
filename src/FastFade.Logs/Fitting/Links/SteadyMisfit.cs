using FastFade.Core.Special;
using FastFade.Logs.Recordings;
using MathNet.Numerics.Distributions;
using MathNet.Numerics.Statistics;

namespace FastFade.Logs.Fitting.Links;

/// <summary>Measures of how far a trace is from a steady channel. Above 1, a misfit is both large and significant.</summary>
internal static class SteadyMisfit
{
    /// <summary>With fewer independent samples than this, drift cannot be told from fading, and errors are too small.</summary>
    public const double MinEffectiveSampleSize = 20;

    /// <summary>If the levels' deviation is below this, it matters little whether they fade or drift.</summary>
    private const double NarrowDb = 2;

    /// <summary>A level that is off by this much is large.</summary>
    public const double LargeDb = 0.5;

    /// <summary>Significance: the z-score for a share of the levels, and the false-alarm rate for a variance.</summary>
    private const double MinZScore = 4, FalseAlarm = 1e-4;

    /// <summary>Tails with less than this share of the levels rest on a few fades, and are not tested.</summary>
    private const double MinShare = 0.005;

    /// <summary>The power's correlation stands in for that of the level in dB. This factor covers the difference.</summary>
    private const double Allowance = 1.5;

    /// <summary>
    /// Blocks of this many half-lags have nearly Gaussian and independent means. There must be this many of them.
    /// </summary>
    private const double MinHalfLags = 16;

    private const int MinBlocks = 6;

    /// <summary>
    /// Steps at low levels are bounded by an envelope of 0, so even a steady channel's ratio reaches 2 at m = 0.5.
    /// </summary>
    private const double MaxStepRatio = 3;

    /// <summary>Past this many half-times a correlation adds little to a block's variance.</summary>
    private const double MaxHalfTimes = 2000;

    /// <summary>The worst gap between the histogram and a law.</summary>
    public static double OfLaw(ModelSelection selection, ShapeFit shape)
    {
        LevelHistogram histogram = selection.Histogram;
        EnvelopeLaw law = shape.Law;
        double[] shares = histogram.Shares(Halves.Whole);
        double AtEdge(double edge, int index)
        {
            double share = shares.Take(index + 1).Sum();
            if (Math.Min(share, 1 - share) < MinShare)
            {
                return 0;
            }

            const double FarthestDb = 50, PrecisionDb = 0.01;
            double level = Bisection.Narrow(
                edge - FarthestDb, edge + FarthestDb, each =>
                    histogram.Below(law, each) < share, (low, high) => high - low < PrecisionDb).Low;

            // The arcsine of a proportion's root has the same variance, whatever the proportion.
            double gap = Math.Asin(Math.Sqrt(share)) - Math.Asin(Math.Sqrt(Math.Min(1, histogram.Below(law, edge))));
            double errors = 2 * Math.Abs(gap) * Math.Sqrt(selection.Series.EffectiveSampleSize);
            return Math.Min(Math.Abs(level - edge) / LargeDb, errors / MinZScore);
        }

        return histogram.Edges.Select(AtEdge).Max();
    }

    /// <summary>The worst excess of the variance of long blocks' mean levels, over what the fading explains.</summary>
    public static double OfBlocks(LevelSeries series, FadingFit fit)
    {
        double halfLag = fit.Spectrum.HalfTime / series.Trace.SamplePeriod;
        int stride = Math.Max(1, (int)(halfLag / 4));
        Func<double, double> correlation = fit.Spectrum.Correlation(fit.Shape, ofGain: false);
        double AtLength((int Length, float[] Means) blocks)
        {
            var (length, means) = blocks;
            int lags = (int)(Math.Min(length, MaxHalfTimes * Math.Max(1, halfLag)) / stride);
            double Term(int lag) => (1 - ((double)lag / length)) * correlation(lag * series.Trace.SamplePeriod);
            double width = stride * (1 + (2 * Enumerable.Range(1, lags).Sum(n => Term(n * stride))));
            double expected = Allowance * series.Variance * width / length;
            double found = means.Variance();

            // Past some thousands of blocks the quantile is within a few per cent of 1, and slow to find.
            const int MaxFreedom = 2000;
            int freedom = Math.Min(means.Length - 1, MaxFreedom);
            double clearly = ChiSquared.InvCDF(freedom, 1 - FalseAlarm) / freedom;
            return Math.Min(Math.Sqrt(Math.Max(0, found - expected)) / LargeDb, found / (clearly * expected));
        }

        return series.Blocks(MinBlocks).Where(blocks => blocks.Length >= MinHalfLags * halfLag).Select(AtLength)
            .DefaultIfEmpty().Max();
    }

    /// <summary>
    /// How much larger the envelope's steps are at high levels than at low ones. In a steady channel its slope is independent of
    /// its level (Rice, 1945), and under a drift it grows in proportion.
    /// </summary>
    public static double OfSteps(LevelSeries series)
    {
        int lag = Math.Max(1, (int)(series.HalfLag / 2));
        (double Level, double Step) At(int n)
        {
            double before = series.Trace.Envelope(n);
            double after = series.Trace.Envelope(n + lag);
            return (before + after, Math.Abs(after - before));
        }

        double[] steps = [.. LevelSeries.Drawn(series.Count - lag).Select(At).Order().Select(each => each.Step)];
        int quarter = steps.Length / 4;
        double low = steps[quarter..(2 * quarter)].Average();

        // The highest hundredth is left out, since an outlier may lie there.
        return low > 0 ? steps[^quarter..^(quarter / 25)].Average() / low / MaxStepRatio : 0;
    }

    /// <summary>How far a fit is off in the power's squared change, across about half of the half-lag.</summary>
    public static double OfPace(LevelSeries series, FadingFit fit)
    {
        // That moves a margin by about 0.5 dB, and one independent sample gives the change to about its own size.
        const double LargeLogRatio = 0.2;
        Recording trace = series.Trace;
        int lag = Math.Max(1, (int)(series.HalfLag / 2));
        IEnumerable<int> pairs = LevelSeries.Drawn(series.Count - lag);
        double mean = pairs.Average(trace.Power);
        double seen = pairs.Sum(n => Math.Pow(trace.Power(n + lag) - trace.Power(n), 2))
            / pairs.Sum(n => Math.Pow(trace.Power(n + lag) - mean, 2) + Math.Pow(trace.Power(n) - mean, 2));
        double correlation = fit.Spectrum.Correlation(fit.Shape, ofGain: false)(lag * trace.SamplePeriod);
        double gap = Math.Abs(Math.Log(seen / (1 - ((1 - fit.Spectrum.Noise) * correlation))));
        return trace.IsRegular ? Math.Min(gap / LargeLogRatio, gap * Math.Sqrt(series.EffectiveSampleSize) / MinZScore) : 0;
    }

    /// <summary>The largest of the misfits that point to drift. That of the distribution may have other causes.</summary>
    public static double OfDrift(LevelSeries series, FadingFit fit)
    {
        double ofShortness = Math.Min(MinEffectiveSampleSize / series.EffectiveSampleSize, Math.Sqrt(series.Variance) / NarrowDb);
        return Math.Max(ofShortness, Math.Max(OfBlocks(series, fit), OfSteps(series)));
    }
}
