using FastFade.Core.Catalogue;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Pde.Backward;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Distribution;

using Offer = Offer<FadeTimeDistribution>;
using Request = Request<DistributionOptions>;

/// <summary>
/// The two methods that sample nothing. Each has a solver that marches through the window, and the renewal equation, whose cost
/// does not grow with the window. The default takes the quicker, and a method that was named leans to marching.
/// </summary>
internal static class MarkovOffers
{
    /// <summary>A recursion this small is over before the other solver could save anything.</summary>
    private const double QuickWork = 2e9;

    /// <summary>The recursion gives more digits, so it is kept until it costs this many times the other.</summary>
    private const double RecursionsWorth = 3;

    /// <summary>Crank–Nicolson refines until it is accurate. That mostly takes under a second.</summary>
    private const double BackwardWork = 5e9;

    /// <summary>Its grids grow with the rate times the horizon, and the renewal equation is the quicker past this.</summary>
    private const double LongestMarch = 30;

    /// <summary>By default, a margin may take this many times the usual work where Monte Carlo would have too few hits.</summary>
    private const double BudgetMultiplier = 20;

    public static Offer Exact(Request request) => ShadowedEstimator.OfferFor(request, SteadyExact);

    public static Offer Backward(Request request) => ShadowedEstimator.OfferFor(request, SteadyBackward);

    /// <summary>Whether a request that one of the methods can take goes to the renewal equation first.</summary>
    public static bool Renews(Request request)
    {
        FadeProblem problem = request.Problem.OfMarkovScore();
        Request steady = request with { Problem = problem.WithChannel(problem.Channel.Unshadowed) };
        return steady.Problem.Steps is null ? RenewsContinuous(steady) : Renewal(steady, Recursion(steady)) is not null;
    }

    /// <summary>A time in units of the power's shortest correlation time.</summary>
    public static double CorrelationTimes(FadeProblem problem, double time) =>
        2 * problem.OfMarkovScore().Channel.Branch.FastestReversion * time;

    private static Offer SteadyExact(Request request)
    {
        var (problem, options, _) = request;
        if (Unsupported.NotMarkov(problem) is { } notMarkov)
        {
            return notMarkov;
        }

        bool changesLaw = options.Projection != Projection.None
            && (options.SchemeInUse != Scheme.Exact || options.Approximates(problem));
        string? ofDynamics = StateSpace.UnsupportedReason(problem.Channel.Markov, options.SchemeInUse);
        UnsupportedReason? reason = Unsupported.SinglePrecision(options)
            ?? Unsupported.NamedWithPaths(options)
            ?? Unsupported.NoSteps(problem)
            ?? Unsupported.When(changesLaw, nameof(options.Projection), "it follows the true dynamics, so leave that out")
            ?? Unsupported.When(ofDynamics is not null, nameof(options.Method), ofDynamics ?? "");
        if (reason is not null)
        {
            return reason;
        }

        Offer recursion = Recursion(request);
        if (Renewal(request, recursion) is not { } renewal)
        {
            string? notRenewed = problem.IsLong ? RenewalEffort.UnsupportedReason(problem, options.SchemeInUse)!.Cause : null;
            return notRenewed is null
                ? recursion
                : new UnsupportedReason(
                    "steps", $"{notRenewed}, so give it a window of at most {ProblemSettings.MaxWalkedSteps} steps");
        }

        FadeTimeDistribution Run(ProgressMeter meter)
        {
            FadeTimeDistribution renewed = renewal.Run(meter);
            return renewed.Converged || !NeedsAllDigits(request, recursion) ? renewed : recursion.Run!(meter);
        }

        double sampling = problem.IsLong ? double.PositiveInfinity : Work.OfPaths(problem, options);
        return new(renewal.Work, Run) { MaxWorkByDefault = Multiplier(request) * Math.Max(Work.DefaultEffort, sampling) };
    }

    private static double Multiplier(Request request) =>
        request.TargetProbability is { } target
            && request.PathBudget < EventRarity.PathsForAmpleHits(target) ? BudgetMultiplier : 1;

    /// <summary>
    /// Whether the result is to have the recursion's digits, so that the recursion runs after all if it lacks them.
    /// </summary>
    private static bool NeedsAllDigits(Request request, Offer recursion) =>
        recursion.IsSupported && (request.NamesMethod || recursion.Work <= Work.DefaultEffort);

    private static Offer Recursion(Request request)
    {
        if (Unsupported.TooLong(request.Problem) is { } tooLong)
        {
            return tooLong;
        }

        ExactEstimator run = new(request.Problem, request.Options);
        double work = run.Solver.Work;
        return Unsupported.TooLarge(work, run.Solver.Bytes)
            ?? new Offer(work, run.Run) { MaxWorkByDefault = Multiplier(request) * Work.DefaultEffort };
    }

    /// <summary>The solve of the renewal equation, or null where the recursion is to run.</summary>
    private static RenewalEstimator? Renewal(Request request, Offer recursion)
    {
        var (problem, options, _) = request;
        bool leansToIt = request.NamesMethod || options.At is null;
        bool isKept =
            (request.NamesMethod && options.At is null) || recursion.Work <= (leansToIt ? Work.DefaultEffort : QuickWork);
        if ((recursion.IsSupported && isKept) || RenewalEffort.UnsupportedReason(problem, options.SchemeInUse) is not null)
        {
            return null;
        }

        bool needsDigits = NeedsAllDigits(request, recursion) && request.Stage == SearchStage.None;
        double? error = options.RelativeError ?? (needsDigits ? ExactSolver.DefaultError : null);
        RenewalEstimator renewal = new(request with { Options = options with { RelativeError = error } });
        return recursion.IsSupported && recursion.Work <= RecursionsWorth * renewal.Work ? null : renewal;
    }

    private static Offer SteadyBackward(Request request)
    {
        var (problem, options, _) = request;
        UnsupportedReason? reason = Unsupported.SinglePrecision(options)
            ?? Unsupported.NamedWithPaths(options)
            ?? Unsupported.Longest(options)
            ?? Unsupported.NotMarkov(problem)
            ?? Unsupported.When(problem.Steps is not null, "steps", "it gives the continuous fade time, so leave the steps out")
            ?? Unsupported.When(
                options.Scheme is not (null or Scheme.Exact),
                nameof(options.Scheme),
                "a continuous fade time has no scheme, so leave the scheme out or give a number of steps");
        if (reason is not null)
        {
            return reason;
        }

        if (RenewsContinuous(request))
        {
            RenewalEstimator renewal = new(request);
            return new(renewal.Work, renewal.Run);
        }

        if (problem.Channel.Markov.IsOffCentre)
        {
            return Unsupported.ChangedLaw(options) ?? RenewalEffort.UnsupportedReason(problem, Scheme.Exact)!;
        }

        return new(BackwardWork, meter => BackwardEstimator.Run(problem, options, meter));
    }

    private static bool RenewsContinuous(Request request)
    {
        var (problem, options, _) = request;
        var dynamics = problem.Channel.Markov;
        bool isTooLong = request.NamesMethod && !dynamics.IsPlanar
            ? !BackwardEquation.Spans(dynamics, problem.Horizon)
            : CorrelationTimes(problem, problem.Horizon) > LongestMarch;

        // A search needs a smooth curve, and so one solver at every threshold.
        bool isSearchOnPlane = dynamics.IsPlanar && request is { TargetProbability: not null, NamesMethod: false };
        bool isTrial = request.Stage != SearchStage.None;
        bool hasNoGrid = dynamics.IsOffCentre;
        return BackwardEstimator.IsUnprojected(problem, options)
            && (hasNoGrid || isTooLong || isSearchOnPlane || isTrial || !BackwardEstimator.IsQuick(problem, options));
    }
}
