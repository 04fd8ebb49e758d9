using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Simulation;
using FastFade.Pde.Renewal;

namespace FastFade.Estimators.Moments;

using Offer = Offer<FadeTimeMoments>;
using Planner = Planner<MomentOptions, FadeTimeMoments>;
using Request = Request<MomentOptions>;

/// <summary>The methods for the moments of a fade time.</summary>
internal static class MomentMethods
{
    /// <summary>The Hermite coefficients at one time take some milliseconds.</summary>
    private const double ChaosWorkPerTime = 5e7;

    /// <summary>
    /// After a fixed start, chaos needs them at every sample. These limits are minutes, and by default seconds.
    /// </summary>
    private const int MaxChaosTimes = 20_000, MaxChaosTimesByDefault = 1000;

    /// <summary>A step of the bridge has four nodes, each with its Gaussian tails.</summary>
    private const double PlainStepsPerBridge = 20;

    private static readonly Planner Planner = new(
        (request, _) => Defaults(request),
        new(MomentMethod.Chaos, request => request.NeedingPair(pair => Chaos(request, pair))),
        new(MomentMethod.Exact, Exact),
        new(MomentMethod.Quadrature, Quadrature),
        new(MomentMethod.MonteCarlo, MonteCarlo),
        new(MomentMethod.Bridge, request => request.NeedingPair(pair => Bridge(request, pair)), IsRecommended: false));

    public static FadeTimeMoments Run(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        // Of the methods for Markov channels, only the renewal equation can take a local mean's score.
        bool mayBeExact = options is { Method: MomentMethod.Auto, Paths: null } or { Method: MomentMethod.Exact };
        if (problem.Channel.IsMarkovScore && mayBeExact)
        {
            problem = problem.OfMarkovScore();
            options = options with { Method = MomentMethod.Exact };
        }

        FadeTimeMoments result = Planner.Plan(new(problem, options), meter.Cancellation).Run(meter);
        result.Rates = problem.Channel.IsMarkov ? FadeRates.Of(problem, meter.Cancellation) : result.Rates;
        return result;
    }

    private static IEnumerable<Planner.Candidate> Defaults(Request request)
    {
        bool asksForPaths = request.Options is not { Paths: null, SchemeInUse: Scheme.Exact, Precision: Precision.Double };
        if (IsMarkov(request) && !asksForPaths)
        {
            yield return new(MomentMethod.Chaos, Fallback: MomentMethod.Exact);
        }

        if (IsMarkov(request) && request.Problem.IsLong)
        {
            yield return new(MomentMethod.Exact);
        }

        bool needsPaths = asksForPaths || !(IsMarkov(request) || LinkMoments.SuitsQuadrature(request.Problem));
        yield return new(needsPaths ? MomentMethod.MonteCarlo : MomentMethod.Quadrature);
    }

    private static bool IsMarkov(Request request) => request.Problem.Channel.IsMarkov;

    private static Offer Chaos(Request request, GaussianPair pair)
    {
        var (problem, options, _) = request;
        int times = problem.Start.IsStationary ? 1 : problem.Steps ?? 1;
        FadeTimeMoments Run(ProgressMeter meter) => MomentEstimators.ByChaos(problem, pair, options, meter);
        return Unsupported.SinglePrecision(options)
            ?? Unsupported.ChangedLaw(options)
            ?? Unsupported.GivenPaths(options)
            ?? Unsupported.TooLong(problem)
            ?? Unsupported.When(times > MaxChaosTimes, "steps", $"after a fixed start it takes at most {MaxChaosTimes} steps")
            ?? new Offer(times * ChaosWorkPerTime, Run) { MaxWorkByDefault = MaxChaosTimesByDefault * ChaosWorkPerTime };
    }

    private static Offer Exact(Request request)
    {
        var (problem, options, _) = request;
        UnsupportedReason? reason = Unsupported.NotMarkov(problem)
            ?? Unsupported.SinglePrecision(options)
            ?? Unsupported.ChangedLaw(options)
            ?? Unsupported.NamedWithPaths(options)
            ?? RenewalEffort.UnsupportedReason(problem, Scheme.Exact);
        if (reason is not null)
        {
            return reason;
        }

        RenewalSolver solver = new(problem, [], RenewalEffort.For(problem, [], options, RenewalEffort.UsualError));
        return new(solver.Work(1), meter => MomentEstimators.ByRenewal(problem, solver, options, meter));
    }

    private static Offer Quadrature(Request request)
    {
        var (problem, options, _) = request;
        FadeTimeMoments Run(ProgressMeter meter) => IsMarkov(request)
            ? MomentEstimators.ByQuadrature(problem, options, meter)
            : LinkMoments.ByQuadrature(problem, options, meter);
        return Unsupported.SinglePrecision(options)
            ?? Unsupported.ChangedLaw(options)
            ?? Unsupported.GivenPaths(options)
            ?? Unsupported.When(
                !IsMarkov(request) && new LinkCrossings(problem.Channel).Law is null,
                nameof(options.Method),
                "the outage of these branches has no closed form")
            ?? new Offer(Work.OfMean(problem), Run);
    }

    private static Offer MonteCarlo(Request request)
    {
        var (problem, options, _) = request;
        if (!IsMarkov(request))
        {
            // The default keeps its samples in bounds, whatever the window.
            double work = Work.OfPaths(problem.WithWindow(problem.Horizon, problem.Steps ?? 1), options);
            return PathPlan.UnsupportedReason(problem.Channel, options)
                ?? new Offer(work, meter => LinkMoments.BySampling(problem, options, meter));
        }

        const string NoSteps = "it needs a number of steps, and so does the bridge, which simulates the continuous fade time";
        return Unsupported.When(problem.Steps is null, "steps", NoSteps)
            ?? Unsupported.TooLong(problem)
            ?? new Offer(Work.OfPaths(problem, options), meter => MomentEstimators.BySampling(problem, options, meter));
    }

    private static Offer Bridge(Request request, GaussianPair pair)
    {
        var (problem, options, _) = request;
        return Unsupported.SinglePrecision(options)
            ?? Unsupported.ChangedLaw(options)
            ?? Unsupported.When(!pair.HasNoise, nameof(options.Method), "it needs noise in both I and Q")
            ?? Unsupported.NoWalk(problem)
            ?? new Offer(
                Work.OfPaths(problem, options, PlainStepsPerBridge), meter => BridgeSampler.Run(problem, pair, options, meter));
    }
}
