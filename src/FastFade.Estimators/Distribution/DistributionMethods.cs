using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.Replays;
using FastFade.Estimators.Simulation;
using FastFade.Logs.Replays;

namespace FastFade.Estimators.Distribution;

using Offer = Offer<FadeTimeDistribution>;
using Plan = Plan<DistributionOptions, FadeTimeDistribution>;
using Planner = Planner<DistributionOptions, FadeTimeDistribution>;
using Request = Request<DistributionOptions>;

/// <summary>The methods for the distribution of a fade time, and so for the margin of a probability.</summary>
internal static class DistributionMethods
{
    /// <summary>A mode of a chaos path costs two multiply-adds at each sample, where a plain step costs some fifty.</summary>
    private const double PlainStepsPerMode = 0.04;

    /// <summary>
    /// A window is too long to sample where the default effort pays for fewer paths than these: for one probability, and for
    /// the many runs of a margin.
    /// </summary>
    private const double MinPaths = 4000, MinPathsOfMargin = 100_000;

    /// <summary>The fewest paths that give the tilt enough batches for its error to be trusted.</summary>
    private const long MinTiltedPaths = 20_000;

    private static readonly Planner Planner = new(
        Defaults,
        new(DistributionMethod.Exact, MarkovOffers.Exact),
        new(DistributionMethod.BackwardEquation, MarkovOffers.Backward),
        new(DistributionMethod.RateBound, RateBoundEstimator.OfferFor),
        new(DistributionMethod.MonteCarlo, MonteCarlo),
        new(DistributionMethod.Chaos, request => request.NeedingPair(pair => Chaos(request, pair)),
            IsRecommended: false),
        new(DistributionMethod.GaussianTilt, request => RareEventEstimator.OfferFor(request, DistributionMethod.GaussianTilt)),
        new(DistributionMethod.Subset, request => RareEventEstimator.OfferFor(request, DistributionMethod.Subset)),
        new(DistributionMethod.Replay, Replay, IsRecommended: false));

    public static Plan Plan(Request request, CancellationToken cancellation)
    {
        var (problem, options, _) = request;
        Require.That(
            options.Modes is null
                || options.Method == DistributionMethod.Chaos, nameof(options.Modes), "Only chaos takes modes.");
        Require.That(
            options.Quantity != FadeQuantity.Longest || problem.Steps is not null,
            "steps",
            "The longest fade is a run of samples, so it needs a number of steps.");
        return Planner.Plan(request, cancellation);
    }

    public static FadeTimeDistribution Run(FadeProblem problem, DistributionOptions options, ProgressMeter meter)
    {
        Plan plan = Plan(new(problem, options), meter.Cancellation);
        FadeTimeDistribution result = plan.Run(meter);
        if (!plan.Request.NamesMethod && MayBeExact(plan.Request) && result.Method != DistributionMethod.Exact)
        {
            string cause = plan.PassedOver ?? "it missed its accuracy";
            result.Warnings = [$"Paths were sampled in place of the exact method: {cause}.", .. result.Warnings];
        }

        if (result.Method != DistributionMethod.Replay)
        {
            double[] times = [.. result.FadeTimes];
            var rough = ReplayEstimator.Rough(new DistributionOptions { Quantity = options.Quantity }, options);
            FadeTimeDistribution Solved(FadeProblem asked) =>
                asked == problem ? result : Plan(new(asked, rough), meter.Cancellation).Run(new(null, meter.Cancellation));
            Estimate[] ByModel(FadeProblem asked) => Array.ConvertAll(times, Solved(asked).Exceeding);
            Estimate[] ByLog(FadeProblem asked) =>
                Array.ConvertAll(times, ReplayEstimator.Curve(asked, options.Quantity).Exceeding);
            string[] ofLog = ReplayEstimator.Contradiction(problem, times, ByModel, ByLog, isRate: false);
            result.Warnings = [.. result.Warnings, .. ofLog];
        }

        return result;
    }

    /// <summary>
    /// The methods that sample nothing come first. Monte Carlo comes last, and is taken unless the event is rare.
    /// </summary>
    private static IEnumerable<Planner.Candidate> Defaults(Request request, CancellationToken cancellation)
    {
        var (problem, options, _) = request;
        if (problem.Steps is null)
        {
            yield return new(
                problem.Channel.ReducesToMarkov ? DistributionMethod.BackwardEquation : DistributionMethod.MonteCarlo);
            yield break;
        }

        if (MayBeExact(request))
        {
            bool maySample = options.HasDefaultEffort && request.TargetProbability is null && !IsTooLongToSample(request);
            yield return new(DistributionMethod.Exact, Fallback: maySample ? DistributionMethod.MonteCarlo : null);
        }

        bool mayBeBounded = options.Quantity == FadeQuantity.Longest && !problem.Channel.IsMarkov && IsTooLongToSample(request);
        if (mayBeBounded)
        {
            yield return new(DistributionMethod.RateBound);
        }

        if (problem.IsLong && (mayBeBounded || MayBeExact(request)))
        {
            yield break;
        }

        DistributionMethod[] forRare = [DistributionMethod.GaussianTilt, DistributionMethod.Subset, DistributionMethod.RateBound];
        if (!problem.IsLong && forRare.Any(method => Planner.OfferOf(method, request).IsSupported))
        {
            (bool isRare, Request ofRare, request) = EventRarity.Judge(request, cancellation);
            foreach (DistributionMethod method in isRare ? RareDefaults(ofRare, cancellation) : [])
            {
                yield return new(method, Request: ofRare);
            }
        }

        yield return new(DistributionMethod.MonteCarlo, Request: request);
    }

    private static IEnumerable<DistributionMethod> RareDefaults(Request request, CancellationToken cancellation)
    {
        // A margin spends any given paths in each of its runs, and finds for itself whether they are enough.
        bool isMargin = request.TargetProbability is not null;
        long paths = isMargin ? long.MaxValue : request.Options.Paths ?? long.MaxValue;
        Request<TailOptions> ofTail = RareEventEstimator.TailRequest(request, DistributionMethod.GaussianTilt);
        if (paths >= MinTiltedPaths && GaussianTails.PrefersTilt(ofTail, request.Options.At!, cancellation))
        {
            yield return DistributionMethod.GaussianTilt;
        }

        // Where stepped powers have exact rates, those give a bound at once, however rare the event.
        bool hasQuickBound = request.Problem.Channel is { SteppedPowers: not null, Link.Motion: null }
            && request.Problem.Channel.Link.Combining != Combining.EqualGain
            && Planner.OfferOf(DistributionMethod.RateBound, request).IsSupported;
        if (paths >= SubsetSetUp.MinPaths && !hasQuickBound)
        {
            yield return DistributionMethod.Subset;
        }

        if (isMargin ? EventRarity.IsTooRareToSample(request) : request.Options.Paths is null)
        {
            yield return DistributionMethod.RateBound;
        }
    }

    private static bool MayBeExact(Request request) =>
        request is { Problem: { Steps: not null, Channel.ReducesToMarkov: true }, Options.Precision: Precision.Double };

    private static bool IsTooLongToSample(Request request)
    {
        double minPaths = request.TargetProbability is null ? MinPaths : MinPathsOfMargin;
        return request.Problem.IsLong
            || (request.Options.HasDefaultEffort && PathPlan.WorkPerPath(request.Problem) * minPaths > Work.DefaultEffort);
    }

    private static Offer MonteCarlo(Request request)
    {
        var (problem, options, _) = request;
        UnsupportedReason? reason = Unsupported.NoWalk(problem)
            ?? PathPlan.UnsupportedReason(problem.Channel, options)
            ?? EventRarity.TooFewHits(request);
        if (reason is not null)
        {
            return reason;
        }

        double perPath = PathPlan.WorkPerPath(problem);
        long paths = MonteCarloEstimator.Afforded(request).PathBudget;
        return new(paths * perPath, meter => new MonteCarloEstimator(request, meter).Run()) { WorkPerPath = perPath };
    }

    private static Offer Replay(Request request)
    {
        var (problem, options, _) = request;
        FadeTimeDistribution Run(ProgressMeter meter)
        {
            ReplayedCurve curve = ReplayEstimator.Curve(problem, options.Quantity);
            IEnumerable<double> possible = options.At?.Where(problem.CanExceed).Order() ?? Enumerable.Empty<double>();
            return new(problem, options, DistributionMethod.Replay, curve)
            {
                IsApproximate = false,
                Warnings = [.. ReplayEstimator.FewEvents(possible, curve.CountOf), .. problem.Channel.Origin!.Levels!.Warnings],
            };
        }

        return ReplayEstimator.UnsupportedReason(problem, options) ?? Unsupported.NoWalk(problem) ?? new Offer(Work: 0, Run);
    }

    private static Offer Chaos(Request request, GaussianPair pair)
    {
        var (problem, options, _) = request;
        int modes = options.Modes ?? ChaosExpansion.DefaultModes;
        FadeTimeDistribution Run(ProgressMeter meter) =>
            new MonteCarloEstimator(request, meter) { Expansion = new(problem, pair, modes) }.Run();
        return Unsupported.When(request.TargetProbability is not null, "Method", "its curve is only an approximation")
            ?? Unsupported.SinglePrecision(options)
            ?? Unsupported.Longest(options)
            ?? Unsupported.NoWalk(problem)
            ?? Unsupported.ChangedLaw(options)
            ?? new Offer(Work.OfPaths(problem, options, modes * PlainStepsPerMode), Run);
    }
}
