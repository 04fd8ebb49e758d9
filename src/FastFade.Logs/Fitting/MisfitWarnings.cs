using FastFade.Core.Catalogue;
using FastFade.Core.Results;
using FastFade.Logs.Fitting.Likelihoods;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Recordings;
using static FastFade.Logs.Fitting.Links.LinkWarnings;

namespace FastFade.Logs.Fitting;

/// <summary>Warns where a trace is unlike its maximum-likelihood fit. A misfit must be both large and significant.</summary>
internal sealed class MisfitWarnings(Recording trace, TraceMoments moments, Channel channel, FitDiagnostics diagnostics)
{
    /// <summary>The standard errors at which a misfit is significant.</summary>
    private const double MinZScore = 5;

    /// <summary>The relative size at which a misfit is large. The fitted rate is then off by about as much.</summary>
    private const double Large = 0.05;

    /// <summary>A measured correlation is noise within this many times 1/√n of 0.</summary>
    private const double CorrelationNoise = 3;

    /// <summary>A short trace's noise raises the threshold for undersampling, but to no more than this correlation.</summary>
    private const double MinCorrelationIfShort = 0.3;

    /// <summary>With fewer samples than this per independent one, a trace counts as undersampled and not as short.</summary>
    private const double SamplesPerEffectiveSample = 4;

    /// <summary>Eight Gaussians span more than 7 deviations twice in 100,000 tries. A drift under 1 dB does not matter.</summary>
    private const double DriftDeviations = 7, MinDriftDb = 1;

    /// <summary>A tenth of the gap between the squared change's growth in the model (2) and in a smooth signal (4).</summary>
    private const double MinExtraGrowth = 0.2;

    /// <summary>An outage that is off by this share moves a Rayleigh threshold by about 1 dB.</summary>
    private const double OutageTolerance = 0.25;

    /// <summary>Twenty independent samples put a spread within this factor of the truth, nearly always.</summary>
    private const double MaxExtraDepth = 2;

    /// <summary>The search stops about this near an active bound.</summary>
    private const double BoundTolerance = 1e-6;

    /// <summary>The rate at which the power's slowest part decorrelates. With a line of sight that is k, not 2k.</summary>
    private double SlowestRate => channel.Markov.Parts.Min(part => part.ReversionRate * (part.Mean == 0 ? 2 : 1));

    /// <summary>How many independent samples of the power the trace is worth, at the least.</summary>
    private double EffectiveSampleSize =>
        1 / ((1.0 / trace.Count) + (2 / (SlowestRate * Math.Min(trace.Duration, 2 * trace.Count * trace.SamplePeriod))));

    public string[] Warnings(IReadOnlyList<FitComparison> comparisons, bool readsPhase) =>
    [
        .. Quantisation.Of(trace, moments.Repeats) is { } grid ? Rounding(grid) : Repeats(),
        .. Undersampling(),
        .. Shortness(),
        .. Drift(),
        .. readsPhase ? Rotation() : [],
        .. Smoothing(),
        .. Correlation(comparisons.Where(each => each.Statistic == FitStatistic.Autocorrelation)),
        .. Shape(comparisons.Where(each => each.Statistic == FitStatistic.Outage)).Concat(Depth()).Take(1),
        .. Bound(),
    ];

    private string[] Rounding(Quantisation grid) => !grid.Matters ? [] :
    [
        $"The levels are rounded to steps of {Show(grid.Step)}{(trace.Unit == LevelUnit.Db ? " dB" : "")}, and "
        + $"{Repeated(moments.Repeats, trace.Count)}. "
        + "Rounding looks like faster fading, so the rate comes out too high, and long fades too rare. "
        + (grid.Thinning() is { } lag
            ? $"Keep one sample in {lag} with --every {lag}, or give --model auto, which allows for rounding."
            : "Give --model auto, which allows for rounding."),
    ];

    private string[] Repeats() => Warning.When(
        moments.Repeats > Large * trace.Count,
        $"{Repeated(moments.Repeats, trace.Count)}, so they are held or coarsely rounded. The rate then describes the logger "
        + "more than the channel. Keep evenly spaced readings, far enough apart that few repeat.");

    private string[] Undersampling() => Warning.When(
        diagnostics.ModelCorrelation(1)
            < Math.Clamp(CorrelationNoise / Math.Sqrt(trace.Count), MinCorrelation, MinCorrelationIfShort),
        "The trace is undersampled: the channel forgets its past between two samples. The true rate may be any amount "
        + "higher, and fades are shorter than they look. The power and the shape still hold. Sample faster.");

    private string[] Shortness() => Warning.When(
        EffectiveSampleSize < SteadyMisfit.MinEffectiveSampleSize
            && EffectiveSampleSize < trace.Count / SamplesPerEffectiveSample,
        $"The trace is short or drifts: it spans only {Show(trace.Duration * SlowestRate)} correlation times. The rate tends to "
        + "come out too high, and the errors too small. Record for longer, or try --model auto.");

    private string[] Drift()
    {
        // Few enough that each part averages its fading away, and enough to show a hump as well as a trend.
        const int Parts = 8;
        double Level(int part)
        {
            int from = (int)((long)trace.Count * part / Parts);
            int to = (int)((long)trace.Count * (part + 1) / Parts);
            return 10 * Math.Log10(Enumerable.Range(from, to - from).Average(trace.Power));
        }

        double[] levels = [.. Enumerable.Range(0, Parts).Select(Level)];
        double deviation =
            10 / Math.Log(10) * Math.Sqrt(channel.StationaryLaw.PowerVariance * Parts / EffectiveSampleSize) / channel.MeanPower;
        double span = levels.Max() - levels.Min();
        return Warning.When(
            span > Math.Max(MinDriftDb, DriftDeviations * deviation),
            $"The level drifts: the mean power of each eighth of the trace spans {Show(span)} dB, more than this fading "
            + "explains. A margin from this fit would be too hopeful. Give --model auto, which fits the drift too.");
    }

    /// <summary>A frequency offset turns I + jQ steadily. A model of I and Q takes that for fading.</summary>
    private string[] Rotation()
    {
        (double, double) Terms(int n)
        {
            ReadOnlySpan<double> i = trace.First;
            ReadOnlySpan<double> q = trace.Second;
            return ((i[n - 1] * q[n]) - (q[n - 1] * i[n]), trace.Power(n));
        }

        Estimate turn = diagnostics.Ratio(Terms, first: 1);
        return Warning.When(
            Math.Abs(turn.Value) > Math.Max(MinZScore * turn.Error, Large * (1 - diagnostics.ModelCorrelation(1))),
            $"The phase turns steadily, by about {Show(Math.Asin(Math.Clamp(turn.Value, -1, 1)))} radians for each sample. "
            + "Remove the frequency offset, or fit the level alone.");
    }

    /// <summary>The model's squared change at most doubles with the lag. That of a smooth signal grows up to fourfold.</summary>
    private string[] Smoothing()
    {
        Estimate growth = diagnostics.Ratio(n => (diagnostics.SquaredChange(n, 2), diagnostics.SquaredChange(n, 1)), first: 2);
        double expected = (1 - diagnostics.ModelCorrelation(2)) / (1 - diagnostics.ModelCorrelation(1));
        return Warning.When(
            growth.Value - expected > Math.Max(MinExtraGrowth, MinZScore * growth.Error),
            $"The trace is smoothed, by averaging or a filter, or is sampled far above its Doppler frequency: over two samples "
            + $"its squared change grows {Show(growth.Value)} times, and the model's {Show(expected)}. The rate then suits "
            + "only fades of a few samples. If the logger averages, use raw readings. If not, give --model auto.");
    }

    private string[] Correlation(IEnumerable<FitComparison> comparisons)
    {
        double min = Math.Max(Large, CorrelationNoise / Math.Sqrt(EffectiveSampleSize));
        FitComparison? worst = comparisons.Where(each => Gap(each) > Math.Max(min, MinZScore * each.Trace.Error)).MaxBy(Gap);
        return worst is null ? [] :
        [
            $"The correlation is not exponential: at a lag of {Show(worst.At)} s the trace's is {Show(worst.Trace.Value)}, and "
            + $"the model's {Show(worst.Model)}. Fades of about that length and longer are likely to be "
            + (worst.Trace.Value > worst.Model ? "more common than the model says." : "rarer than the model says.")
            + " Try --model auto.",
        ];
    }

    private string[] Shape(IEnumerable<FitComparison> comparisons)
    {
        bool IsOff(FitComparison each) => Gap(each) > OutageTolerance * Math.Min(each.Model, 1 - each.Model)
            && Gap(each) > MinZScore * Math.Max(each.Trace.Error, Math.Sqrt(each.Model * (1 - each.Model) / EffectiveSampleSize));
        return comparisons.FirstOrDefault(IsOff) is not { } worst ? [] :
        [
            $"The levels do not follow the {channel.Model.Word()} law: {Show(100 * worst.Trace.Value)}% of them are below "
            + $"{Show(worst.At)} dB, where it has {Show(100 * worst.Model)}%. Try --model auto.",
        ];
    }

    /// <summary>
    /// Detects a law far wider than the levels. It makes the fitted rate too low and the errors wide, so the independent samples
    /// are counted from the trace's own rate of change.
    /// </summary>
    private string[] Depth()
    {
        double own = Math.Sqrt(moments.Power.Variance) / moments.Power.Mean;
        double model = Math.Sqrt(channel.StationaryLaw.PowerVariance) / channel.MeanPower;
        double independentSamples = trace.Count * Math.Min(1, moments.Power.StepRate / 2);
        return Warning.When(
            model > MaxExtraDepth * own && independentSamples > SteadyMisfit.MinEffectiveSampleSize,
            $"The levels do not follow the {channel.Model.Word()} law: their power varies by {Show(100 * own)}% of its mean, and "
            + $"that law's by {Show(100 * model)}%. Try --model auto.");
    }

    private string[] Bound()
    {
        NumberSetting? range = ChannelSettings.ShapeOf(channel.Model);
        bool IsAt(double bound) => Math.Abs(channel.Shape!.Value - bound) <= BoundTolerance * Math.Max(1, bound);
        return range is not null && (IsAt(range.Min) || IsAt(range.Max)) ? [OnBound(range.Name)] : [];
    }

    private static double Gap(FitComparison comparison) => Math.Abs(comparison.Trace.Value - comparison.Model);
}
