using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Likelihoods;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting;

/// <summary>Fits a model, and then checks it against the trace.</summary>
internal static class ChannelFitter
{
    /// <summary>Within these factors of 1, every fitted parameter lies well inside its own range.</summary>
    private const double PowerRange = 1e40, PeriodRange = 1e30;

    /// <summary>A power whose variance is less than this share of its squared mean is constant but for rounding.</summary>
    private const double MinVariation = 1e-20;

    /// <summary>With fewer changes of the level than this, a fit would rest on a few glitches.</summary>
    private const int MinChanges = 10;

    /// <summary>A fitted mean power that is this many times the trace's comes from a model that is no use.</summary>
    private const double MaxPowerRatio = 1000;

    public static ChannelFit Run(Recording trace, FitOptions options, ILinkStatistics statistics, ProgressMeter meter)
    {
        if (trace.IsOfLosses)
        {
            return new LossFitter(trace, options, statistics, meter).Run();
        }

        TraceMoments moments = new(trace);
        Require.That(
            moments.Power is { Mean: >= 1 / PowerRange and <= PowerRange } or { Variance: 0 }
                && trace.SamplePeriod is >= 1 / PeriodRange and <= PeriodRange,
            nameof(trace),
            "The mean power must be from 1e-40 to 1e40, and the sample period from 1e-30 to 1e30. Change their units.");
        Require.That(
            moments.Power.Variance > MinVariation * moments.Power.Mean * moments.Power.Mean,
            nameof(trace),
            "The level never changes, so there is no fading to fit.");
        int changes = trace.Count - 1 - moments.Repeats;
        Require.That(
            changes >= MinChanges, nameof(trace), $"The level changes only {changes} times, so there is no fading to fit.");

        if (trace.HasPhase && PhaseTurn.IsScrambled(trace, Math.Exp(-moments.Power.StepRate)))
        {
            trace = trace.WithoutPhase("The phase jumps at random from one sample to the next, so the levels alone were fitted.");
        }

        double stepDb = trace.Unit == LevelUnit.Db ? Quantisation.Of(trace, moments.Repeats)?.Step ?? 0 : 0;
        FitJob job = new(trace, moments, stepDb, options, statistics, meter);
        if (trace.Lost is not null)
        {
            IReadOnlyList<ChannelModel> models = options.ChoosesModel || !EquivalentShape.Models.Contains(options.Model)
                ? EquivalentShape.Models
                : [options.Model];
            Recording filled = LostLevels.FilledIn(trace, stepDb, models, meter.Cancellation);
            job = job with { Trace = filled, Moments = new(filled) };
        }

        if (!options.ChoosesModel && EquivalentShape.OfMovingMean.Contains(options.Model))
        {
            return new MovingMeanFitter(job, new(job.Levels, job.Series.HalfLag)).Named();
        }

        // The likelihoods would read each step between filled-in levels as if it had been measured.
        bool isOfLink =
            options.ChoosesModel || options.Spectrum is not (null or FitSpectrum.Exponential) || trace.Lost is not null;
        return isOfLink ? new LinkFitter(job).Run() : ByLikelihood(job);
    }

    /// <summary>A model of a steady channel with an exponential correlation has a likelihood of its own.</summary>
    private static ChannelFit ByLikelihood(FitJob job)
    {
        var (trace, moments, _, options, statistics, meter) = job;
        Likelihood likelihood = LikelihoodChoice.Of(trace, moments, options.Model);
        var (intervals, converged) = new NewtonMaximizer(likelihood, options.Threads, meter).Run();
        Estimate[] values = intervals.Estimates();
        Parameter[] parameters = Array.ConvertAll(likelihood.Transforms, transform => transform.Parameter);
        Channel ChannelAt(double[] point) => Channel.Of(
            options.Model, setting =>
                setting.Parameter is { } fitted && parameters.Contains(fitted) ? point[parameters.IndexOf(fitted)] : null);
        FitOrigin origin = job.Origin([.. intervals.Neighbours().Select(ChannelAt)], areHalves: false);
        Channel channel = ChannelAt(Array.ConvertAll(values, estimate => estimate.Value)).From(origin);
        double powerRatio = channel.MeanPower / moments.Power.Mean;
        Require.That(
            !(double.IsFinite(powerRatio) && powerRatio > MaxPowerRatio),
            nameof(options.Model),
            $"The {options.Model.Word()} model does not suit a level that changes so little: its likeliest mean power lies "
            + $"{Require.Show(10 * Math.Log10(powerRatio), 2)} dB above the trace's. Give auto.");
        FitDiagnostics diagnostics = new(trace, moments, channel, statistics, meter.Cancellation);
        FitComparison[] comparisons = diagnostics.Run(options.ComparesFades, ofFading: diagnostics);
        string[] warnings = new MisfitWarnings(trace, moments, channel, diagnostics).Warnings(comparisons, likelihood.ReadsPhase);

        // Each of those names a cause. Rounded levels would differ from the model's by the place of a threshold alone.
        warnings = warnings.Length > 0 || job.StepDb > 0 ? warnings : TableWarnings.Of(comparisons);
        meter.Finish();
        return new(channel, parameters, values)
        {
            IsFullLikelihood = likelihood.IsFull,
            Method = likelihood.IsFull ? "likelihood" : "pair-likelihood",
            TraceMeanPower = moments.Power.Mean,
            Comparisons = comparisons,
            Converged = converged,
            Warnings =
            [
                .. trace.Warnings,
                .. Warning.When(!converged, "The likelihood's maximum was not found, so the values and errors are unreliable."),
                .. warnings,
            ],
        };
    }
}
