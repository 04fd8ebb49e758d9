using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Results;

namespace FastFade.Logs.Fitting.Links;

/// <summary>The warnings about a fitted distribution and spectrum.</summary>
/// <param name="selection">The trace, less any local mean.</param>
/// <param name="fit">What was fitted to it.</param>
/// <param name="hasDrift">Whether a local mean was taken out.</param>
internal sealed class LinkWarnings(ModelSelection selection, FadingFit fit, bool hasDrift)
{
    /// <summary>A trace whose neighbouring powers have less correlation than this is undersampled.</summary>
    public const double MinCorrelation = 0.1;

    /// <summary>A share of the readings, or of the variance, that is large enough for a warning.</summary>
    private const double Large = 0.05;

    private LevelSeries Series => selection.Series;

    /// <param name="held">The readings that repeat the one before, where rounding does not explain that.</param>
    /// <param name="isChosen">Whether the fit chose the model itself.</param>
    public string[] All(int held, bool isChosen) =>
    [
        .. OfSeries(Series, held),
        .. Warning.When(
            Math.Max(Correlation(1), Correlation(2)) < MinCorrelation,
            "The trace is undersampled: the channel forgets its past between two samples. Its rate may be any amount higher, and "
            + "its spectrum of any family. The fit holds only for slots that lie as far apart as these samples."),
        .. Warning.When(
            !hasDrift && Math.Max(SteadyMisfit.OfBlocks(Series, fit), SteadyMisfit.OfSteps(Series)) > 1,
            "The level drifts more than this fading explains, so a margin would be too hopeful. --model auto fits a drift in a "
            + $"trace of {LocalMeanFit.MinSamples} samples or more."),
        .. Warning.When(
            SteadyMisfit.OfLaw(selection, fit.Shape) > 1,
            $"The levels {(hasDrift ? "about the local mean " : "")}do not follow the {fit.Shape.Model.Word()} law closely. "
            + (isChosen ? "Trust a margin only as far as the trace's own fades bear the model out." : "Try --model auto.")),
        .. Warning.When(
            fit.FitsNoise && fit.Spectrum.Noise > Large,
            $"{Show(100 * fit.Spectrum.Noise)}% of the fading's variance is white. It was taken as the receiver's noise, and "
            + "is not in the channel's spectrum."),
        .. Warning.When(
            Series.Trace.HasPhase && !selection.ReadsPhase,
            "The phase turns or wanders, as under a carrier offset, so the spectrum was fitted to the levels alone."),
        .. fit.Shape.IsOnBound ? [OnBound(ChannelSettings.ShapeOf(fit.Shape.Model)!.Name)] : (string[])[],
        .. Warning.When(fit.Spectrum.IsOnBound, OnBound(fit.Spectrum.Parameter.Word())),
    ];

    /// <summary>Those that hold whatever the model.</summary>
    public static string[] OfSeries(LevelSeries series, int held) =>
    [
        .. Warning.When(
            held > Large * series.Count,
            $"{Repeated(held, series.Count)}, so they are held. Its rate then describes the logger more than the channel. "
            + "Keep readings that lie further apart, with --every."),
        .. Warning.When(
            series.EffectiveSampleSize < SteadyMisfit.MinEffectiveSampleSize,
            $"The trace is short or drifts: it is worth only {Show(series.EffectiveSampleSize)} independent samples, so the "
            + "errors are too small. Record for longer."),
    ];

    public static string OnBound(string parameter) =>
        $"The fit of {parameter} ended on a bound of its range. The trace would take it further, so its error means little.";

    public static string Repeated(int repeats, int count) =>
        $"{Show(100.0 * repeats / count)}% of the readings repeat the one before";

    public static string Show(double value) => Require.Show(value, 3);

    private double Correlation(int lag) =>
        Math.Abs(fit.Spectrum.Correlation(fit.Shape, ofGain: false)(lag * Series.Trace.SamplePeriod));
}
