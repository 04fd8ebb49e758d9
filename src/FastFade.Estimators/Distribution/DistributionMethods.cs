using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Simulation;
using FastFade.Estimators.Tail;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Distribution;

using Offer = Offer<Func<ProgressMeter, FadeTimeDistribution>>;
using Request = Request<DistributionOptions>;

/// <summary>The methods for the distribution of a fade time.</summary>
internal static class DistributionMethods
{
    /// <summary>The work up to which the exact method is the default: a few seconds on one core.</summary>
    private const double MostExactWorkByDefault = 6e10;

    /// <summary>The backward equation refines until it is accurate. That mostly takes under a second.</summary>
    private const double BackwardWork = 5e9;

    /// <summary>A mode of a chaos path costs two multiply-adds at each sample, where a plain step costs some fifty.</summary>
    private const double PlainStepsPerMode = 0.04;

    private static readonly MethodTable<DistributionOptions, Func<ProgressMeter, FadeTimeDistribution>> Table = new(
        new(DistributionMethod.Exact, Exact) { IsDefaultFor = MayBeExact },
        new(DistributionMethod.BackwardEquation, Backward) { IsDefaultFor = MayBeContinuous },
        new(DistributionMethod.MonteCarlo, MonteCarlo) { IsDefaultFor = request => !MayBeContinuous(request) },
        new(DistributionMethod.Chaos, request => request.Needing(Needs.IAndQ, pair => Chaos(request, pair)))
        {
            IsRecommended = false,
        },
        new(DistributionMethod.GaussianTilt, request => Rare(request, DistributionMethod.GaussianTilt)),
        new(DistributionMethod.Subset, request => Rare(request, DistributionMethod.Subset)));

    /// <summary>Runs the method that was named if it suits the problem, or picks one.</summary>
    public static FadeTimeDistribution Run(FadeProblem problem, DistributionOptions options, ProgressMeter meter)
    {
        Require.That(
            options.Modes is null || options.Method == DistributionMethod.Chaos,
            nameof(options.Modes),
            "Only chaos takes modes.");
        Require.That(
            options.Quantity != FadeQuantity.Longest || problem.Steps is not null,
            "steps",
            "The longest fade is a run of samples, so it needs a number of steps.");
        Request request = new(problem, options);
        if (options.Method != DistributionMethod.Auto)
        {
            return Table.Named(options.Method, request)(meter);
        }

        var (run, passedOver) = Table.Default(request);
        FadeTimeDistribution result = run(meter);
        if (passedOver is not null)
        {
            result.Warnings = [$"Paths were sampled in place of the exact method: {passedOver}.", .. result.Warnings];
        }

        return result;
    }

    /// <summary>Whether the default tries the exact method first.</summary>
    public static bool MayBeExact(Request request) =>
        request is { Problem.Steps: not null, Options.Precision: Precision.Double } && IsMarkovButForShadowing(request);

    /// <summary>Whether the default is the backward equation. Any other channel is sampled, and so needs steps.</summary>
    public static bool MayBeContinuous(Request request) => request.Problem.Steps is null && IsMarkovButForShadowing(request);

    public static Offer Exact(Request request) => OverShadowing(request, SteadyExact);

    public static Offer Backward(Request request) => OverShadowing(request, SteadyBackward);

    /// <summary>The offer of one of the two rare-event methods of any Gaussian channel.</summary>
    public static Offer Rare(Request request, DistributionMethod method)
    {
        var (problem, options, _) = request;
        double? longest = options.At?.Where(time => time < problem.Horizon).DefaultIfEmpty().Max();
        Request<TailOptions> ofTail = new(problem, RareRun.TailOptionsOf(options, method), longest);
        var offer = method == DistributionMethod.Subset ? GaussianTails.Subset(ofTail) : GaussianTails.Tilt(ofTail);
        return Obstacles.When(longest is null, nameof(options.At), "it estimates one fade time in each run, so give those")
            ?? offer.Obstacle
            ?? new Offer(offer.Work * options.At!.Count, meter => RareRun.Run(problem, options, method, meter));
    }

    private static bool IsMarkovButForShadowing(Request request) =>
        Needs.Markov.Of(request.Problem.Channel.Steady.Dynamics) is not null;

    /// <summary>The offer of a method that samples nothing. Under shadowing it runs at many thresholds.</summary>
    private static Offer OverShadowing(Request request, Func<Request, Offer> ofSteady)
    {
        var (problem, options, _) = request;
        if (!problem.Channel.Link.IsShadowed)
        {
            return ofSteady(request);
        }

        DistributionOptions steady = ShadowedRun.Aim(problem, options).OfSteady;
        FadeTimeDistribution RunSteady(FadeProblem each, ProgressMeter meter) => ofSteady(new(each, steady)) switch
        {
            { Plan: { } run } => run(meter),
            var refused => throw Require.Refusal("Method", $"At one of the local means {refused.Obstacle!.Cause}. Use mc."),
        };
        Offer costliest = ofSteady(new(problem.AtCostliestShadow(), steady));
        double work = costliest.Work * LocalMeanAverage<FadeTimeDistribution>.UsualNodes;
        Offer averaged = new(work, meter => ShadowedRun.Run(problem, options, RunSteady, meter))
        {
            MostWorkByDefault = costliest.MostWorkByDefault,
        };
        return NamedWithPaths(options) ?? costliest.Obstacle ?? averaged;
    }

    private static Offer SteadyExact(Request request)
    {
        var (problem, options, _) = request;
        if (Obstacles.NotMarkov(problem) is { } notMarkov)
        {
            return notMarkov;
        }

        bool changesLaw = options.Projection != Projection.None
            && (options.SchemeInUse != Scheme.Exact || options.Approximates(problem));
        string? ofDynamics = StateSpace.Obstacle(problem.Channel.Markov, options.SchemeInUse);
        Obstacle? obstacle = Obstacles.SinglePrecision(options)
            ?? NamedWithPaths(options)
            ?? Obstacles.NoSteps(problem)
            ?? Obstacles.When(changesLaw, nameof(options.Method), "it follows the true dynamics, and no projection")
            ?? Obstacles.When(ofDynamics is not null, nameof(options.Method), ofDynamics ?? "");
        if (obstacle is not null)
        {
            return obstacle;
        }

        ExactRun run = new(problem, options);
        double work = run.Solver.Work;
        return Obstacles.TooLarge(work, run.Solver.Bytes)
            ?? new Offer(work, run.Run) { MostWorkByDefault = MostExactWorkByDefault };
    }

    private static Offer SteadyBackward(Request request)
    {
        var (problem, options, _) = request;
        return Obstacles.SinglePrecision(options)
            ?? NamedWithPaths(options)
            ?? Longest(options)
            ?? Obstacles.NotMarkov(problem)
            ?? Obstacles.When(problem.Steps is not null, "steps", "it gives the continuous fade time, so leave the steps out")
            ?? Obstacles.When(
                options.Scheme is not (null or Scheme.Exact),
                nameof(options.Scheme),
                "a continuous fade time has no scheme, so leave the scheme out or give a number of steps")
            ?? new Offer(BackwardWork, meter => BackwardRun.Run(problem, options, meter));
    }

    private static Offer MonteCarlo(Request request)
    {
        var (problem, options, _) = request;
        return Obstacles.NoSteps(problem)
            ?? PathPlan.Obstacle(problem.Channel, options)
            ?? new Offer(
                Work.OfPaths(problem, options, PathPlan.PlainSteps(problem)),
                meter => new MonteCarloRun(problem, options, meter).Run());
    }

    private static Offer Chaos(Request request, GaussianPair pair)
    {
        var (problem, options, _) = request;
        int modes = options.Modes ?? ChaosExpansion.DefaultModes;
        FadeTimeDistribution Run(ProgressMeter meter) =>
            new MonteCarloRun(problem, options, meter) { Expansion = new(problem, pair, modes) }.Run();
        return Obstacles.SinglePrecision(options)
            ?? Longest(options)
            ?? Obstacles.NoSteps(problem)
            ?? Obstacles.ChangedLaw(options)
            ?? new Offer(Work.OfPaths(problem, options, modes * PlainStepsPerMode), Run);
    }

    /// <summary>The default leaves paths unused where it needs none, and warns. A method that was named refuses them.</summary>
    private static Obstacle? NamedWithPaths(DistributionOptions options) =>
        options.Method == DistributionMethod.Auto ? null : Obstacles.GivenPaths(options);

    private static Obstacle? Longest(DistributionOptions options) => Obstacles.When(
        options.Quantity == FadeQuantity.Longest,
        nameof(options.Method),
        "it gives the total fade time, and not the longest fade");
}
