using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Estimators.Replays;

namespace FastFade.Estimators.Fades;

using Offer = Offer<ExceedanceRates>;
using Plan = Plan<FadeOptions, ExceedanceRates>;
using Planner = Planner<FadeOptions, ExceedanceRates>;
using Request = Request<FadeOptions>;

/// <summary>
/// The methods for the rate of the fades that last longer than a request's fade time, and so for the margin of a mean time.
/// </summary>
internal static class FadeMethods
{
    /// <summary>The work up to which the exact method is the default: half a minute on one core.</summary>
    private const double MaxExactWorkByDefault = 3e11;

    private static readonly Planner Planner = new(
        (request, _) => Defaults(request),
        new(FadeMethod.Exact, Exact),
        new(FadeMethod.GaussianTilt, request => Sampled(request, FadeMethod.GaussianTilt)),
        new(FadeMethod.Subset, request => Sampled(request, FadeMethod.Subset)),
        new(FadeMethod.Replay, Replay, IsRecommended: false));

    public static Plan Plan(Request request, CancellationToken cancellation)
    {
        if (request.Options.Method == FadeMethod.Replay)
        {
            return Planner.Plan(request, cancellation);
        }

        Require.That(
            request.Problem is not { Steps: null, Channel.Wideband: not null },
            "samplePeriod",
            "It is missing. A fade of this link is a run of lost messages, so give the time between two messages.");
        Require.That(
            request.Problem is not { Steps: null, Channel: { Link.Motion: not null, SpectrumOfFades: null } },
            "samplePeriod",
            "It is missing. Under this moving local mean fades are counted in slots, so give the time between two samples.");
        Require.That(
            request.Problem.Steps is not null || request.Problem.Channel.SpectrumOfFades is not null,
            "samplePeriod",
            "An exponential correlation makes the envelope rough, so it has endless fades in continuous time. "
            + "Give the link's slot as the sample period, or give a spectrum.");
        return Planner.Plan(request, cancellation);
    }

    /// <summary>What the named method, or else the default, would do for a problem with a sample period.</summary>
    public static Offer OfferFor(Request request) => Planner.TryPlan(request, CancellationToken.None).Offer;

    /// <summary>Whether every fade lasts longer than a time.</summary>
    public static bool IsOfAllFades(FadeProblem problem, double fadeTime) =>
        problem.Steps is null ? fadeTime == 0 : problem.RunToExceed(fadeTime) == 1;

    /// <summary>
    /// The tilt is far better than subset simulation, unless a run is too long for it or its set-up alone is slow. But it holds
    /// down a run's mean power, and not each sample. So it degenerates where a run spans many independent samples near a high
    /// threshold, and subset simulation is its fallback.
    /// </summary>
    private static IEnumerable<Planner.Candidate> Defaults(Request request)
    {
        var (given, options, fadeTime) = request;
        FadeProblem problem = given.OfDrawnShape();
        if (problem.Channel.Wideband is not null)
        {
            yield return new(WidebandRates.DefaultFor(problem.Channel));
            yield return new(FadeMethod.Subset);
            yield break;
        }

        if (problem.Channel.IsMarkovScore || new LinkCrossings(problem.Channel).Markov is not null)
        {
            yield return new(FadeMethod.Exact);
            if (Unsupported.NotOfNormals(problem.Channel) is not null)
            {
                yield break;
            }
        }

        Offer tilt = Sampled(request, FadeMethod.GaussianTilt);
        bool hasFastFading = problem.Channel.HasFastFading;
        bool suitsTilt = tilt.IsSupported && (!hasFastFading || TiltedRates.Of(problem, fadeTime!.Value).IsQuickToSetUp);
        bool needsSubset = hasFastFading
            && problem.Channel is { Gaussian.UnderOwnThresholds.IsQuadratic: false } or { SteppedPowers: not null };
        if (needsSubset || (!suitsTilt && Sampled(request, FadeMethod.Subset).IsSupported))
        {
            yield return new(FadeMethod.Subset);
            yield break;
        }

        bool hasFallback = options.HasDefaultEffort && !IsOfAllFades(problem, fadeTime!.Value);
        yield return new(FadeMethod.GaussianTilt, Fallback: hasFallback ? FadeMethod.Subset : null);
    }

    /// <summary>One solve gives all the fade times that the options list.</summary>
    private static Offer Exact(Request request)
    {
        var (given, options, fadeTime) = request;
        FadeProblem problem = given.OfMarkovScore();
        var (reason, work) = ExactRates.Price(problem, fadeTime!.Value, options);
        ExceedanceRates Run(ProgressMeter meter) => ExactRates.Run(problem, options.At ?? [fadeTime.Value], options, meter);
        return reason
            ?? Unsupported.ChangedLaw(options)
            ?? Unsupported.NamedWithPaths(options)
            ?? new Offer(work, Run) { MaxWorkByDefault = MaxExactWorkByDefault };
    }

    /// <summary>One pass through the log gives them all, likewise.</summary>
    private static Offer Replay(Request request)
    {
        var (problem, options, fadeTime) = request;
        return ReplayEstimator.UnsupportedReason(problem, options)
            ?? new Offer(Work: 0, _ => ReplayEstimator.Rates(problem, options.At ?? [fadeTime!.Value], options));
    }

    /// <summary>The rate of all fades comes from its closed form, if it has one, unless the tilt was named.</summary>
    private static Offer Sampled(Request request, FadeMethod method)
    {
        request = request with { Problem = request.Problem.OfDrawnShape() };
        var (problem, options, fadeTime) = request;
        UnsupportedReason? ofChannel =
            method == FadeMethod.Subset ? Unsupported.NotOfNormals(problem.Channel) : Unsupported.NotGaussian(problem.Channel);
        if ((ofChannel ?? Unsupported.ChangedLaw(options)) is { } reason)
        {
            return reason;
        }

        // The shares are ratios to the rate of all fades, whose paths must be independent of the others'.
        bool isOfAll = IsOfAllFades(problem, fadeTime!.Value);
        ulong seed = isOfAll ? Seeds.Derive(options.Seed, SeedPurpose.AllFades) : options.Seed;
        Request own = request with { Options = options with { Seed = seed } };
        if (problem.Channel.Wideband is not null)
        {
            return WidebandRates.OfferFor(own, method);
        }

        Offer offer = method switch
        {
            FadeMethod.Subset => SubsetRates.OfferFor(own),
            _ when !problem.Channel.HasFastFading => ScoreRates.OfferFor(own),
            _ => TiltedRates.Of(problem, fadeTime.Value).OfferFor(own),
        };
        bool mayBeClosed = offer.IsSupported && isOfAll && options.Method != FadeMethod.GaussianTilt;
        return mayBeClosed ? offer with { Run = AllFades.OfferFor(own).Run, Locate = null } : offer;
    }
}
