using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Messages;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>The rate of the runs of lost messages on a wideband link that last longer than one time.</summary>
internal static class WidebandRates
{
    /// <summary>The method that suits a link. It is the tilt where a low level forces a low mean power.</summary>
    public static FadeMethod DefaultFor(Channel channel) =>
        channel.Wideband!.FadesWithMeanPower && channel.Link.Motion is null ? FadeMethod.GaussianTilt : FadeMethod.Subset;

    public static Offer<ExceedanceRates> OfferFor(Request<FadeOptions> request, FadeMethod method)
    {
        if (request.Problem.Steps is null)
        {
            return new UnsupportedReason("samplePeriod", "it counts lost messages, so give their period as the sample period");
        }

        // A run that is too long to draw along its axes is left to the subset simulation that takes any link.
        MessageEvent rare = MessageEvent.OfRate(request.Problem, request.FadeTime!.Value);
        if (rare.UnsupportedReason is { } reason)
        {
            return method == FadeMethod.Subset ? SubsetRates.OfferFor(request) : reason;
        }

        Request<FadeOptions> afforded = request.Afforded(rare.WorkPerPath);
        return new(afforded.PathBudget * rare.WorkPerPath, meter => Estimate(afforded, rare, method, meter))
        {
            WorkPerPath = rare.WorkPerPath,
            Locate = (target, cancellation) => new MessagePilot(rare, target, request.Options, cancellation),
        };
    }

    private static ExceedanceRates Estimate(
        Request<FadeOptions> request, MessageEvent rare, FadeMethod method, ProgressMeter meter)
    {
        MessageSetUp setUp = new(rare, method == FadeMethod.GaussianTilt, request.SetUp, request.Options, meter.Cancellation);
        RateSampling.Sampler NewSampler()
        {
            MessageSampler sampler = new(setUp);
            return batch => sampler.OfRate(batch, meter.Cancellation);
        }

        RateSampling sampling = new(NewSampler, setUp.BatchPaths, request, meter)
        {
            IsResolved = setUp.IsResolved,
            PilotPaths = setUp.PilotPaths,
        };
        sampling.Run(request.PathBudget);

        // Batches that all miss bound nothing, and only the pilot can.
        static Estimate ChanceOf(WeightTally tally, double bound) =>
            tally.Probability is { Value: > 0 } chance ? chance : new(0, bound, 0, bound);
        Estimate rate = ChanceOf(sampling.Endings, setUp.Bound).Times(1 / rare.Problem.SamplePeriod);
        Estimate outage = ChanceOf(sampling.Outages, Math.Min(1, rare.Span * setUp.Bound));
        ExceedanceRates found = sampling.Result(method, new(rate, outage));
        found.IsApproximate = setUp.Approximations.Length > 0;
        found.Warnings = [.. setUp.Approximations, .. found.Warnings];
        return found;
    }
}
