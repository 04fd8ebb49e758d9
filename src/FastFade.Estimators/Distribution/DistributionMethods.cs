using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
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
        new(DistributionMethod.Exact, Exact)
        {
            IsDefaultFor = request => request is { Problem.Steps: not null, Options.Precision: Precision.Double },
        },
        new(DistributionMethod.BackwardEquation, Backward) { IsDefaultFor = request => request.Problem.Steps is null },
        new(DistributionMethod.MonteCarlo, MonteCarlo) { IsDefaultFor = request => request.Problem.Steps is not null },
        new(DistributionMethod.Chaos, request => request.Needing(Needs.IAndQ, pair => Chaos(request, pair)))
        {
            IsRecommended = false,
        });

    /// <summary>Runs the method that was named if it suits the problem, or picks one.</summary>
    public static FadeTimeDistribution Run(FadeProblem problem, DistributionOptions options, ProgressMeter meter)
    {
        Require.That(
            options.Modes is null || options.Method == DistributionMethod.Chaos, nameof(
                options.Modes), "Only chaos takes modes.");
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

    public static Offer Exact(Request request)
    {
        var (problem, options, _) = request;
        bool changesLaw = options.Projection != Projection.None
            && (options.SchemeInUse != Scheme.Exact || options.Approximates(problem));
        string? ofDynamics = StateSpace.Obstacle(problem.Channel.Dynamics, options.SchemeInUse);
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

    public static Offer Backward(Request request)
    {
        var (problem, options, _) = request;
        return Obstacles.SinglePrecision(options)
            ?? NamedWithPaths(options)
            ?? Longest(options)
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
            ?? new Offer(Work.OfPaths(problem, options), meter => new MonteCarloRun(problem, options, meter).Run());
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
        options.Quantity == FadeQuantity.Longest, nameof(
            options.Method), "it gives the total fade time, and not the longest fade");
}
