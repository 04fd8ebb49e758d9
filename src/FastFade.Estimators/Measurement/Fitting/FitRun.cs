using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Threading;
using FastFade.Estimators.Measurement.Fitting.Likelihoods;
using FastFade.Estimators.Measurement.Recordings;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.Measurement.Fitting;

/// <summary>Fits a model, and then checks it against the trace.</summary>
internal static class FitRun
{
    /// <summary>Within these factors of 1, every fitted parameter lies well inside its own range.</summary>
    private const double PowerRange = 1e40, PeriodRange = 1e30;

    /// <summary>A power whose variance is less than this share of its squared mean is constant but for rounding.</summary>
    private const double LeastVariation = 1e-20;

    public static ChannelFit Run(Recording trace, FitOptions options, ProgressMeter meter)
    {
        TraceMoments moments = new(trace);
        Require.That(
            moments.Power is { Mean: >= 1 / PowerRange and <= PowerRange } or { Variance: 0 }
                && trace.SamplePeriod is >= 1 / PeriodRange and <= PeriodRange,
            nameof(trace),
            "The mean power must be from 1e-40 to 1e40, and the sample period from 1e-30 to 1e30. Change their units.");
        Require.That(
            moments.Power.Variance > LeastVariation * moments.Power.Mean * moments.Power.Mean,
            nameof(trace),
            "The level never changes, so there is no fading to fit.");
        Likelihood likelihood = LikelihoodChoice.Of(trace, moments, options.Model);
        var (values, converged) = new NewtonMaximizer(likelihood, options.Threads, meter).Run();
        Parameter[] parameters = Array.ConvertAll(likelihood.Transforms, transform => transform.Parameter);
        double? Found(NumberSetting setting) =>
            setting.Parameter is { } fitted && parameters.Contains(fitted) ? values[parameters.IndexOf(fitted)].Value : null;
        var channel = Channel.Of(options.Model, Found);
        FitDiagnostics diagnostics = new(trace, moments, channel, meter.Cancellation);
        FitComparison[] comparisons = diagnostics.Run(options.ComparesFades);
        string[] warnings = new MisfitWarnings(trace, moments, channel, diagnostics).Warnings(comparisons, likelihood.ReadsPhase);
        meter.Finish();
        return new(channel, parameters, values)
        {
            IsFullLikelihood = likelihood.IsFull,
            Comparisons = comparisons,
            Converged = converged,
            Warnings =
            [
                .. trace.Warnings,
                .. Cautions.When(!converged, "The likelihood's maximum was not found, so the values and errors are unreliable."),
                .. warnings,
            ],
        };
    }
}
