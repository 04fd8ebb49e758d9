using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Gradients.Malliavin;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Estimators.Simulation;

namespace FastFade.Estimators.Gradients;

using Offer = Offer<Gradient>;
using Planner = Planner<GradientOptions, Gradient>;
using Request = Request<GradientOptions>;

/// <summary>The methods for the gradient of the mean, of the tail at a request's fade time, and of a rate of fades.</summary>
internal static class GradientMethods
{
    /// <summary>The work up to which the default takes a tail from the recursion, for its digits: some seconds.</summary>
    private const double MaxRecursionWork = 2e11;

    /// <summary>A step with its weights costs about two plain ones, and a guided step with them about ten.</summary>
    private const double PlainStepsPerWeighted = 2, PlainStepsPerGuided = 10;

    private static readonly Planner Planner = new(
        (request, _) => Defaults(request),
        new(GradientMethod.Exact, Exact),
        new(GradientMethod.Malliavin, request => request.NeedingPair(pair => Malliavin(request, pair))),
        new(GradientMethod.Difference, Difference));

    private static readonly Planner PlannerOfRate = new(
        (request, _) => request.Options.Paths is null ? [new(GradientMethod.Exact),
            new(GradientMethod.Difference)] : [new(GradientMethod.Difference)],
        new(GradientMethod.Exact, ExactRate),
        new(GradientMethod.Malliavin, _ => new UnsupportedReason("Method", "it gives the mean and a tail, and not a rate")),
        new(GradientMethod.Difference, SampledDifferences.OfRate));

    public static Gradient Run(Request request, ProgressMeter meter)
    {
        var (problem, options, fadeTime) = request;
        options = Checked(problem, options);
        Require.That(
            options.Quantity == FadeQuantity.Total || (fadeTime is not null && problem.Steps is not null),
            nameof(options.Quantity),
            "Of the longest fade only a tail has a gradient, and that needs a number of steps.");
        if (fadeTime is { } time && Certainty(problem, time) is var (probability, reason))
        {
            throw Require.Refusal(
                nameof(fadeTime), reason ?? $"P(Z > {Require.Show(time)}) is {probability} whatever the parameters are.");
        }

        return Planner.Plan(request with { Options = options }, meter.Cancellation).Run(meter);
    }

    /// <summary>The gradient of the rate of the fades that last longer than w, for a problem of the long run.</summary>
    public static Gradient OfRate(FadeProblem problem, double fadeTime, GradientOptions options, ProgressMeter meter)
    {
        options = Checked(problem, options);
        Require.NonNegative(fadeTime, "A fade time");
        Require.That(problem.Steps is not null, "samplePeriod", "A rate of fades needs the link's slot as its sample period.");
        return PlannerOfRate.Plan(new(problem, options, fadeTime), meter.Cancellation).Run(meter);
    }

    private static GradientOptions Checked(FadeProblem problem, GradientOptions options)
    {
        options = options with { Parameters = options.Parameters ?? ProblemParameters.Own(problem.Channel) };
        ProblemParameters.Check(problem.Channel, options.Parameters!);
        Require.That(
            options.Step is null || options.Method == GradientMethod.Difference,
            nameof(options.Step),
            "Only differences take a step.");
        return options;
    }

    /// <summary>A tail that is 0 or 1 for a plain reason, and that reason where it is a surprise.</summary>
    private static (double Probability, string? Reason)? Certainty(FadeProblem problem, double fadeTime)
    {
        if (problem.Steps is not null)
        {
            return CertainTail.Of(problem, problem.Channel.IsMarkov ? Steppers.Exact(problem) : null, fadeTime);
        }

        bool isSure = Require.NonNegative(fadeTime, "A fade time") == 0 && problem.StartsFaded == true;
        return isSure || fadeTime >= problem.Horizon ? (isSure ? 1 : 0, null) : null;
    }

    private static IEnumerable<Planner.Candidate> Defaults(Request request)
    {
        if (request.Options.Paths is null || !MaySample(request))
        {
            yield return new(GradientMethod.Exact);
        }

        if (MaySample(request))
        {
            yield return new(
                request.Problem.Channel.Dynamics.Pair is null ? GradientMethod.Difference : GradientMethod.Malliavin);
        }
    }

    private static bool MaySample(Request request) => request switch
    {
        { Problem.Channel.IsMarkov: true } => request.Options.Quantity == FadeQuantity.Total && !request.Problem.IsLong,
        { FadeTime: null } => true,
        _ => request.Problem is { Steps: not null, IsLong: false } || !request.Problem.Channel.ReducesToMarkov,
    };

    private static Offer Exact(Request request)
    {
        var (problem, given, fadeTime) = request;
        GradientOptions options = given with { Method = GradientMethod.Exact };
        if ((Unsupported.ChangedLaw(options) ?? Unsupported.GivenPaths(options)) is { } reason)
        {
            return reason;
        }

        if (!problem.Channel.IsMarkov)
        {
            return ExactOnLink(request);
        }

        if (fadeTime is not { } w)
        {
            return new(
                Work.OfMean(problem), meter => ExactGradient.OfMean(problem, problem.Channel.Dynamics.Pair, options, meter));
        }

        // A method that was named keeps to the recursion as far as that goes.
        UnsupportedReason? notRenewed = RenewalEffort.UnsupportedReason(problem, Scheme.Exact);
        double renewing = notRenewed is null ? ExactGradient.WorkOfLongTail(problem, w, options) : double.PositiveInfinity;
        if (Unsupported.NoWalk(problem) is null && ExactGradient.CostOfTail(problem, w, options) is var (work, bytes))
        {
            bool isKept = given.Method == GradientMethod.Exact || work <= Math.Max(MaxRecursionWork, renewing);
            if (isKept && Unsupported.TooLarge(work, bytes) is null)
            {
                double max = MaySample(request) ? MaxRecursionWork : double.PositiveInfinity;
                return new(work, meter => ExactGradient.OfTail(problem, w, options, meter)) { MaxWorkByDefault = max };
            }
        }

        return notRenewed ?? new Offer(renewing, meter => ExactGradient.OfLongTail(problem, w, options, meter));
    }

    private static Offer ExactOnLink(Request request)
    {
        var (problem, options, fadeTime) = request;
        Offer<Estimate> Mean(FadeProblem each) =>
            Unsupported.When(
                new LinkCrossings(each.Channel).Law is null, "Method", "the outage of these branches has no closed form")
            ?? new Offer<Estimate>(Work.OfMean(each), meter => AllFades.Outage(each, meter)!.Value.Times(each.Horizon));
        Offer<Estimate> Tail(FadeProblem each)
        {
            DistributionOptions at = new() { Quantity = options.Quantity, At = [fadeTime!.Value] };
            Request<DistributionOptions> ofTail = new(each, options.SharedWith(at) with { RelativeError = null });
            var offer = each.Steps is null ? MarkovOffers.Backward(ofTail) : MarkovOffers.Exact(ofTail);
            return offer.Select(found => found.Exceeding(fadeTime.Value));
        }

        return ExactGradient.OfferOf(request, fadeTime is null ? Mean : Tail) with { MaxWorkByDefault = MaxRecursionWork };
    }

    private static Offer ExactRate(Request request)
    {
        FadeOptions options =
            request.Options.SharedWith(new FadeOptions { Method = FadeMethod.Exact }) with { RelativeError = null };
        Offer<Estimate> Rate(FadeProblem each) =>
            FadeMethods.OfferFor(new(each, options, request.FadeTime)).Select(found => found.All[0].Rate);
        bool maySample = !request.Problem.Channel.IsMarkov && SampledDifferences.OfRate(request).IsSupported;
        double maxWork = maySample ? MaxRecursionWork : double.PositiveInfinity;
        return ExactGradient.OfferOf(request, Rate) with { MaxWorkByDefault = maxWork };
    }

    private static Offer Malliavin(Request request, GaussianPair pair)
    {
        var (problem, given, fadeTime) = request;
        GradientOptions options = given with { Method = GradientMethod.Malliavin };
        ChainRule chainRule = new(problem, pair, options.Parameters!);
        Gradient Run(ProgressMeter meter) => fadeTime is { } w
            ? SampledGradient.OfTail(problem, chainRule, w, options, meter)
            : SampledGradient.OfMean(problem, chainRule, options, request.FirstPath, meter);
        return Unsupported.ChangedLaw(options)
            ?? Unsupported.When(!chainRule.IsFinite, nameof(options.Method), "a K-factor of 0 has no Malliavin weight")
            ?? Unsupported.Longest(options)
            ?? Unsupported.NoWalk(problem)
            ?? new Offer(Work.OfPaths(problem, options, fadeTime is null ? PlainStepsPerWeighted : PlainStepsPerGuided), Run);
    }

    private static Offer Difference(Request request)
    {
        var (problem, given, fadeTime) = request;
        GradientOptions options = given with { Method = GradientMethod.Difference };
        if (!problem.Channel.IsMarkov || options.Quantity == FadeQuantity.Longest)
        {
            return Unsupported.ChangedLaw(options) ?? SampledDifferences.OfTail(request);
        }

        // The total of a Markov channel keeps the two-point rule, whose results for a seed are promised.
        int runs = 1 + (2 * options.Parameters!.Count);
        return Unsupported.ChangedLaw(options)
            ?? Unsupported.NoWalk(problem)
            ?? new Offer(
                Work.OfPaths(problem, options, runs), meter => SampledGradient.ByDifferences(problem, fadeTime, options, meter));
    }
}
