using FastFade.Core.Checks;
using FastFade.Core.Threading;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.Margins;

/// <summary>The two kinds of margin. Each checks its requirement, has the threshold found, and words the result.</summary>
internal static class MarginEstimator
{
    /// <summary>
    /// The rarest target stays ten decades clear of underflow, and the commonest leaves digits to its complement.
    /// </summary>
    private const double MinProbability = 1e-290, MaxProbability = 1 - 1e-6;

    public static Margin ForProbability(
        FadeProblem problem, double fadeTime, double probability, DistributionOptions options, ProgressMeter meter)
    {
        Require.InRange(probability, MinProbability, MaxProbability, "The probability");
        ThresholdScale scale = Checked(problem, fadeTime, options.At);
        Require.That(
            fadeTime < problem.Horizon && (problem.Steps is not { } steps || problem.SamplesToExceed(fadeTime) <= steps),
            nameof(fadeTime),
            "No fade time exceeds the horizon. Give one below it.");
        var found = FoundThreshold.Of(new(problem, fadeTime, probability, options), meter);
        FadeProblem atMargin = scale.At(found.X);
        var there = (FadeTimeDistribution?)found.OfModel?.There.Result;
        if (there is null)
        {
            var counting = ForReplay(options) with { Method = DistributionMethod.Replay, At = [fadeTime] };
            there = DistributionMethods.Run(atMargin, counting, meter);
        }

        var (envelope, decibels) = scale.Estimates(found.X, found.Error, found.Below, found.Above);
        return new(options, found.IsLowered ? there.RestatedAs(atMargin) : there)
        {
            Threshold = envelope,
            ThresholdDb = decibels,
            FitErrorDb = found.FitErrorDb,
            LogCheck = found.LogCheck,
            Paths = found.Paths,
            Converged = found.OfModel?.Converged ?? true,
            IsApproximate = there.IsApproximate || found.IsLowered,
            Warnings = [.. found.OfModel?.Warnings ?? [], .. found.Warnings],
        };
    }

    public static FadeRateMargin ForMeanTime(
        FadeProblem problem, double fadeTime, double meanTimeBetween, FadeOptions options, ProgressMeter meter)
    {
        Require.Positive(meanTimeBetween, "The mean time between fades");
        ThresholdScale scale = Checked(problem, fadeTime, options.At);
        Require.That(meanTimeBetween > fadeTime, nameof(meanTimeBetween), "It must exceed the fade time. Give both in one unit.");
        var found = FoundThreshold.Of(new(problem, fadeTime, 1 / meanTimeBetween, options), meter);
        var rates = (ExceedanceRates?)found.OfModel?.There.Result;
        Request<FadeOptions> ofModel = new(scale.At(found.OfModel?.There.X ?? found.X), options, fadeTime);
        FadeStatistics there = rates is null
            ? FadeEstimator.Run(ofModel.Problem, ForReplay(options) with { Method = FadeMethod.Replay, At = [fadeTime] }, meter)
            : FadeEstimator.Around(ofModel, rates, meter.Cancellation);
        there.Problem = scale.At(found.X);
        Computation judged = FadeEstimator.IsAllFadesARemark(ofModel) && rates is not null ? rates : there;
        string[] ofSlots = CommonWarnings.JustBelowASlot(problem.Window, [fadeTime], hasWindow: false);
        IEnumerable<string> ofRuns = found.OfModel?.Warnings.Union(ofSlots).Union(judged.Warnings) ?? ofSlots;
        var (envelope, decibels) = scale.Estimates(found.X, found.Error, found.Below, found.Above);
        return new(options, there)
        {
            Threshold = envelope,
            ThresholdDb = decibels!.Value,
            FitErrorDb = found.FitErrorDb,
            LogCheck = found.LogCheck,
            Paths = found.Paths + there.Paths - (rates?.Paths ?? 0),
            Converged = (found.OfModel?.Converged ?? true) && judged.Converged,
            IsApproximate = there.IsApproximate || found.IsLowered,
            Warnings = [.. ofRuns, .. found.Warnings],
        };
    }

    /// <summary>The caller's options without those that only a model takes.</summary>
    private static T ForReplay<T>(T options)
        where T : RunOptions
    {
        RunOptions withNoEffort = (RunOptions)options with { Paths = null, RelativeError = null };
        return (T)(withNoEffort with { Scheme = default, Projection = default, Precision = default });
    }

    private static ThresholdScale Checked(FadeProblem problem, double fadeTime, IReadOnlyList<double>? listed)
    {
        Require.That(listed is null, "At", "A margin has one fade time, which is not among its options.");
        Require.NonNegative(fadeTime, "A fade time");
        ThresholdScale scale = new(problem);
        Require.That(scale.HasNoise, "beta1", "A channel with no noise has no probabilities to meet.");
        return scale;
    }
}
