using FastFade.Core.Catalogue;
using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using MathNet.Numerics.Statistics;

namespace FastFade.Logs.Fitting.Links;

/// <summary>A drifting trace, split into its local mean, which is a moving mean in dB, and the fading about that.</summary>
internal sealed class LocalMeanFit
{
    /// <summary>
    /// The shortest window. On real logs it gives a 20-sample window's threshold to about 2 dB of the measured one.
    /// </summary>
    public const int MinWindow = 21;

    /// <summary>A trace needs this many windows to show a law of its local mean.</summary>
    public const int MinWindows = 10, MinSamples = MinWindows * MinWindow;

    /// <summary>This many independent samples give the 10% quantile of the level to about 1 dB.</summary>
    private const double MinEffectiveSampleSize = 200;

    /// <summary>
    /// A dip in the Allan variance counts from this share of the deepest. Noise makes a shallow dip before the fading's, and the
    /// drift may make a deeper one after it.
    /// </summary>
    private const double DeepShare = 0.1;

    /// <summary>The quantiles lie a quarter of a normal score apart.</summary>
    private const int Quantiles = 25;

    /// <summary>The fit of a lognormal is tested up to this normal score. Quantiles beyond it rest on few windows.</summary>
    private const double ComparedScore = 2;

    /// <summary>Some of the local means in dB, each with its stretch, from the lowest up.</summary>
    private readonly (double Level, int Stretch)[] drawn;

    private LocalMeanFit(LevelSeries series, int window, Func<LevelSeries, ModelSelection> selectionOf)
    {
        Window = window;
        float[] means = series.MovingMean(window);
        drawn = [.. LevelSeries.Drawn(series.Count).Select(n => ((double)means[n], Halves.StretchOf(n, series.Count))).Order()];
        Fading = selectionOf(new(series.Trace.Scaled(n => Math.Exp(means[n] * (-Math.Log(10) / 20)))));
    }

    /// <summary>The samples of the moving mean.</summary>
    public int Window { get; }

    /// <summary>The model selection for the trace divided by its local mean.</summary>
    public ModelSelection Fading { get; }

    /// <summary>The largest gap between the quantiles and a lognormal's, scaled so that above 1 is a misfit.</summary>
    public double LognormalMisfit
    {
        get
        {
            var (mean, deviation) = Levels(Halves.Whole).MeanStandardDeviation();
            return Scores().Zip(QuantilesOf(Halves.Whole)).Where(each => Math.Abs(each.First) <= ComparedScore)
                .Max(each => Math.Abs(mean + (deviation * each.First) - each.Second)) / SteadyMisfit.LargeDb;
        }
    }

    /// <summary>Whether the rest is steady fading. It needs enough independent samples, since few would pass any test.</summary>
    private bool LeavesSteadyFading => Fading.Series.EffectiveSampleSize >= MinEffectiveSampleSize
        && Math.Max(SteadyMisfit.OfLaw(Fading, Fading.BestShape), SteadyMisfit.OfSteps(Fading.Series)) <= 1;

    /// <summary>
    /// The first window tried is the one that parts the fading from the drift best. It is halved until what is left is a steady
    /// channel's fading.
    /// </summary>
    public static LocalMeanFit Of(
        LevelSeries series, Func<LevelSeries, ModelSelection> selectionOf, CancellationToken cancellation)
    {
        for (int reach = Valley(series); ; reach /= 2)
        {
            cancellation.ThrowIfCancellationRequested();
            LocalMeanFit fit = new(series, Math.Max(MinWindow, (2 * reach) + 1), selectionOf);
            if (fit.Window == MinWindow || fit.LeavesSteadyFading)
            {
                return fit;
            }
        }
    }

    public double DeviationDb(int half) => Levels(half).StandardDeviation();

    /// <summary>The channel with some fading, and with the local mean of one of the <see cref="Halves"/>.</summary>
    public Channel Over(FadingFit fading, int half, bool isLognormal)
    {
        double[] quantiles = QuantilesOf(half);
        double centre = isLognormal ? Levels(half).Mean() : quantiles[Quantiles / 2];
        Channel steady = fading.ToChannel(gain: Math.Pow(10, centre / 10));

        // Thousandths of a dB keep the flags short enough to paste.
        double[] relative = Array.ConvertAll(quantiles, level => Math.Round(level - centre, 3));
        bool isSpread = relative[^1] > relative[0];
        return isLognormal || !isSpread
            ? steady.WithShadowing(Math.Min(LinkSettings.ShadowingDb.Max, DeviationDb(half)))
            : steady.WithLocalMean(relative);
    }

    private static IEnumerable<double> Scores() =>
        Enumerable.Range(0, Quantiles).Select(n => LocalMeanQuantiles.Reach * ((2.0 * n / (Quantiles - 1)) - 1));

    /// <summary>
    /// The Allan variance of the level falls as longer blocks average the fading out, and rises again with the drift. This is the
    /// block length at the bottom of its first deep dip.
    /// </summary>
    private static int Valley(LevelSeries series)
    {
        double highest = 0;
        double Fall((int Length, float[] Means) blocks)
        {
            float[] means = blocks.Means;
            double variance = LevelSeries.Drawn(means.Length - 1).Average(n => Math.Pow(means[n + 1] - means[n], 2)) / 2;
            highest = Math.Max(highest, variance);
            return highest - variance;
        }

        (int Length, double Fall)[] falls = [.. series.Blocks(2 * MinWindows).Select(blocks => (blocks.Length, Fall(blocks)))];
        double deep = DeepShare * falls.Max(each => each.Fall);
        bool IsBottom(int index) => index + 1 == falls.Length || falls[index + 1].Fall <= falls[index].Fall;
        return falls.Where((each, index) => each.Fall >= deep && IsBottom(index)).First().Length;
    }

    private double[] Levels(int half) => [.. drawn.Where(each => Halves.Has(half, each.Stretch)).Select(each => each.Level)];

    private double[] QuantilesOf(int half)
    {
        double[] levels = Levels(half);
        return [.. Scores().Select(score => levels[(int)(Gaussian.Above(-score) * levels.Length)])];
    }
}
