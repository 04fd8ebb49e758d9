using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Comparison;
using FastFade.Estimators.RareEvents.Messages;
using FastFade.Estimators.Simulation;

namespace FastFade.Estimators.RareEvents;

using Offer = Offer<TailEstimate>;
using Plan = Plan<TailOptions, TailEstimate>;
using Planner = Planner<TailOptions, TailEstimate>;
using Request = Request<TailOptions>;

/// <summary>The methods for a rare fade. The first three are the defaults, and the rest are for comparison.</summary>
internal static class TailMethods
{
    /// <summary>What a step costs, in plain ones: with a lookup in a guide, and with a linear tilt.</summary>
    private const double PlainStepsPerGuided = 6, PlainStepsPerTilted = 3;

    private static readonly Planner.Row[] Rows =
    [
        Row(TailMethod.Guided, NotStepped, _ => PlainStepsPerGuided),
        Row(TailMethod.GaussianTilt, GaussianTails.TiltUnsupported, GaussianTails.PlainStepsOfTilt),
        Row(TailMethod.Subset, GaussianTails.SubsetUnsupported, GaussianTails.PlainStepsOfSubset),
        ForComparison(TailMethod.Control, NotStepped, _ => PlainStepsPerGuided),
        ForComparison(TailMethod.Tilt, NotStepped, _ => PlainStepsPerTilted),
        ForComparison(TailMethod.Sgd, NotStepped, _ => PlainStepsPerTilted),
        ForComparison(TailMethod.CrossEntropy, NotStepped, _ => PlainStepsPerTilted),
        ForComparison(TailMethod.Splitting, request => TooLongToSplit(request) ?? NotStepped(request), _ => PlainStepsPerGuided),
        ForComparison(TailMethod.Naive, NotSimulated, request => PathPlan.PlainSteps(request.Problem)),
    ];

    /// <summary>The plan for the longest of some fade times. Its method and its paths serve them all.</summary>
    public static Plan Plan(Request request, IReadOnlyList<double> fadeTimes, CancellationToken cancellation)
    {
        Require.That(
            !request.Problem.IsLong,
            "steps",
            $"Rare-event simulation takes at most {ProblemSettings.MaxWalkedSteps} steps. The distribution (ccdf) takes more.");
        Planner planner = new((each, token) => Defaults(each, fadeTimes, token), Rows);
        Plan plan = planner.Plan(request with { FadeTime = Longest(request.Problem, fadeTimes) }, cancellation);
        return plan with { Request = Afforded(plan.Request, (TailMethod)plan.Method, plan.Offer.WorkPerPath) };
    }

    /// <summary>Estimates the tail at each of some fade times, by one method.</summary>
    public static TailEstimate[] Run(Request request, IReadOnlyList<double> fadeTimes, ProgressMeter meter)
    {
        Plan plan = Plan(request, fadeTimes, meter.Cancellation);
        TailEstimate At(double time, int index) =>
            plan.For(plan.Request with { FadeTime = time }).Run(meter.Part(index, fadeTimes.Count));
        return [.. fadeTimes.Select(At)];
    }

    /// <summary>The case of one fade time, for a caller that runs its batches itself.</summary>
    public static TailCase CaseOf(Request request, CancellationToken cancellation)
    {
        Plan plan = Plan(request, [request.FadeTime!.Value], cancellation);
        return new(plan.Request with { FadeTime = request.FadeTime }, (TailMethod)plan.Method, cancellation);
    }

    /// <summary>The offer of the method that a request names.</summary>
    public static Offer OfferFor(Request request) => Rows.Single(row => row.Method.Equals(request.Options.Method)).Offer(request);

    /// <summary>The longest of some fade times that needs a run.</summary>
    public static double Longest(FadeProblem problem, IEnumerable<double> fadeTimes) =>
        fadeTimes.Where(time => time < problem.Horizon).DefaultIfEmpty().Max();

    private static IEnumerable<Planner.Candidate> Defaults(
        Request request, IReadOnlyList<double> fadeTimes, CancellationToken cancellation)
    {
        if (NotStepped(request) is null)
        {
            yield return new(TailMethod.Guided);
        }

        if (GaussianTails.PrefersTilt(request, fadeTimes, cancellation))
        {
            yield return new(TailMethod.GaussianTilt);
        }

        yield return new(TailMethod.Subset);
    }

    /// <summary>Methods that step a Markov channel keep their default paths, whatever those cost.</summary>
    private static Request Afforded(Request request, TailMethod method, double workPerPath) =>
        method is TailMethod.GaussianTilt or TailMethod.Subset || !request.Problem.Channel.IsMarkov
            ? request.Afforded(workPerPath)
            : request;

    /// <param name="method">The method.</param>
    /// <param name="unsupported">Why it cannot take a request.</param>
    /// <param name="plainSteps">What one sample of one of its paths costs, in plain steps.</param>
    private static Planner.Row Row(
        TailMethod method, Func<Request, UnsupportedReason?> unsupported, Func<Request, double> plainSteps)
    {
        Offer Supported(Request request)
        {
            double perPath = Work.OfPath(request.Problem, plainSteps(request));
            Request afforded = Afforded(request, method, perPath) with { Options = request.Options with { Method = method } };
            TailEstimate Run(ProgressMeter meter) => TailEstimator.Estimate(new(afforded, method, meter.Cancellation), meter);
            bool isGaussian = method is TailMethod.GaussianTilt or TailMethod.Subset;
            MessageEvent? rare = isGaussian ? GaussianTails.AsMessages(request) : null;
            MessagePilot Locate(double target, CancellationToken token) => new(rare, target, request.Options, token);
            return new(afforded.PathBudget * perPath, Run)
            {
                WorkPerPath = perPath,
                Locate = rare is null ? null : Locate,
            };
        }

        return new(method, request => unsupported(request) ?? Supported(request));
    }

    private static Planner.Row ForComparison(
        TailMethod method, Func<Request, UnsupportedReason?> unsupported, Func<Request, double> plainSteps) =>
        Row(method, unsupported, plainSteps) with { IsRecommended = false };

    private static UnsupportedReason? NotStepped(Request request) =>
        Unsupported.NotMarkov(request.Problem) ?? Unsupported.Longest(request.Options);

    private static UnsupportedReason? NotSimulated(Request request) =>
        PathPlan.UnsupportedReason(request.Problem.Channel, request.Options);

    private static UnsupportedReason? TooLongToSplit(Request request) => Unsupported.When(
        request.Problem.Samples > MultilevelSplitting.MaxSamples,
        "steps",
        $"it keeps every path, so it takes at most {MultilevelSplitting.MaxSamples} steps");
}
