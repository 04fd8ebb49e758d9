using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Backward;
using FastFade.Pde.Lines;
using FastFade.Simd.Equations;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Equations;

/// <summary>The law of the time that a host's equation spends below a level: by its paths, or by its backward equation.</summary>
internal sealed class EquationEstimator(EquationProblem problem, double level, DistributionOptions options, ProgressMeter meter)
{
    /// <summary>
    /// From a start beside the level, the curve bends before its first cell. That moves the mean by about 1e-6 of itself.
    /// </summary>
    private const double MomentFloor = 1e-5;

    /// <summary>With fewer hits than these in the pilot, the default's million paths would have an error of over 5%.</summary>
    private const int PilotPaths = 32_768, MinPilotHits = 12;

    private readonly Window window = problem.Window;
    private readonly IReadOnlyList<double> times = FadeTimeList.Of(problem.Window, options.At);

    private bool FitsSubsets => MappedEquationPaths.NormalsOfPath(problem) <= EquationSubsets.MaxNormals;

    public static EquationDistribution Run(
        EquationProblem problem, double level, DistributionOptions options, ProgressMeter meter)
    {
        ArgumentNullException.ThrowIfNull(problem);
        Require.Finite(level, "The level");
        Require.That(options.Modes is null, nameof(options.Modes), "An equation has no expansion in modes.");
        bool isSuited = problem.Steps is null
            ? options.Method is DistributionMethod.BackwardEquation
            : options.Method is DistributionMethod.MonteCarlo or DistributionMethod.Subset;
        Require.That(
            options.Method == DistributionMethod.Auto || isSuited,
            nameof(options.Method),
            "An equation takes Monte Carlo or subset simulation where it has a number of steps, and the backward equation where "
                + "it has none.");

        EquationEstimator run = new(problem, level, options with { Backend = Backends.Resolve(options.Backend) }, meter);
        EquationDistribution result = problem.Steps is null ? run.Solve() : run.Simulate();
        result.Warnings = [.. CommonWarnings.OfFadeTimes(problem.Window, options.At ?? []), .. result.Warnings];
        meter.Finish();
        return result;
    }

    private EquationDistribution Simulate()
    {
        var (stiffness, isStable) = StepStability.Check(problem, options);
        bool mayBeRare = options is { Method: DistributionMethod.Auto, Paths: null, At: not null } && FitsSubsets;
        EquationDistribution result =
            options.Method == DistributionMethod.Subset || (mayBeRare && IsRare()) ? BySubsets() : Sample();
        result.IsApproximate = true;
        result.Converged &= isStable;
        result.Paths += mayBeRare ? PilotPaths : 0;
        result.Warnings =
        [
            $"This is an approximation: {EquationBlock.SchemeOf(options)}'s scheme took steps of "
            + $"{Require.Show(problem.SchemeStep, 4)}, and the errors do not cover its bias. "
            + "To see that bias, double the substeps.",
            .. stiffness,
            .. result.Warnings,
        ];
        return result;
    }

    /// <summary>Whether a pilot, which has a seed of its own, sees too little of some fade time.</summary>
    private bool IsRare()
    {
        FadeCounts counts = new(window);
        DistributionOptions own = options with { Seed = Seeds.Derive(options.Seed, SeedPurpose.RarityPilot) };
        new EquationSampler(problem, level, own).Run(firstPath: 0, PilotPaths, counts, meter.Cancellation);
        var curve = SampledCurve.From(counts);
        return times.Where(IsPossible).Any(time => curve.Exceeding(time).Value * PilotPaths < MinPilotHits);
    }

    private EquationDistribution BySubsets()
    {
        Require.That(
            options.At is not null, nameof(options.At), "Subset simulation takes one fade time in each run. Give those.");
        Require.That(
            FitsSubsets,
            "steps",
            $"Subset simulation keeps a window's normals, and takes {EquationSubsets.MaxNormals} of them. There is one for each "
                + "coordinate at each substep, so take fewer.");
        EquationSubsets subsets = new(problem, level, options);
        var points = times.Distinct().ToDictionary(time => time, _ => Estimate.Certain(0));
        double[] possible = [.. points.Keys.Where(IsPossible)];
        List<string> doubts = [];
        long paths = 0;
        foreach (var (index, time) in possible.Index())
        {
            var found = subsets.Estimate(window.SamplesToExceed(time), meter.Part(index, possible.Length));
            points[time] = found.Probability;
            paths += found.Paths;
            doubts.AddRange(
                Warning.When(found.Doubt is not null, $"At w = {Require.Show(time)}, do not rely on the result. {found.Doubt}."));
        }

        return new(options, DistributionMethod.Subset, new PointCurve(points), times)
        {
            Paths = paths,
            Converged = doubts.Count == 0,
            Warnings =
            [
                .. doubts,
                .. Warning.When(
                    problem.Equation.Signal is not null || problem.Equation.Dimensions > 1,
                    "Subset simulation follows the way in which the signal falls most readily. It can miss another cause of "
                    + "fades that acts only far out, such as a blockage, and its error does not cover that. Ask about each cause "
                    + "alone."),
            ],
        };
    }

    private bool IsPossible(double time) => window.SamplesToExceed(time) <= window.Samples;

    private EquationDistribution Sample()
    {
        PathCounting counting = new(() => new(window), () => new EquationSampler(problem, level, options).Run, options.Threads);
        FadeCounts counts = counting.Total;
        double[] possible = [.. times.Where(IsPossible)];
        IEnumerable<Estimate> Targeted(SampledCurve soFar) =>
            PathCounting.Targeted(soFar, window, options.At is null ? null : possible);
        bool converged = counting.Run(options.PathBudget(window), options.RelativeError, Targeted, meter);
        var curve = SampledCurve.From(counts);
        return new(options, DistributionMethod.MonteCarlo, curve, times)
        {
            Paths = counts.Paths,
            Converged = converged,
            Warnings =
            [
                .. CommonWarnings.NoHits(possible, curve, advice: " Subset simulation sees further."),
                .. CommonWarnings.OutOfPaths(converged, options, counts.Paths),
            ],
        };
    }

    private EquationDistribution Solve()
    {
        RequireSolvable();
        LineModel model = new(problem, level, times, options.Backend, meter.Cancellation);
        double target = options.RelativeError ?? BackwardSolver.DefaultError;
        BackwardSolver solver = new(model, options.Backend, options.Threads, meter)
        {
            Leak = model.Bounds.Leak,
            MomentFloor = MomentFloor,
        };
        var (curve, converged) = solver.Solve(times, isWhole: options.At is null, target);
        return new(options, DistributionMethod.BackwardEquation, curve, times)
        {
            Converged = converged && model.RoughPlace is null,
            Warnings =
            [
                .. Warning.When(
                    model.RoughPlace is not null,
                    $"The drift or the diffusion changes too abruptly {model.RoughPlace}, so the errors may be too small. "
                    + "Smooth it, or give a number of steps to simulate."),
                .. Warning.When(
                    !converged,
                    $"The relative error of {Require.Show(target)} was not reached within the method's limits, and the errors "
                    + "themselves are then rough. Usually the probability is tiny, or the drift outweighs the noise."),
                .. CommonWarnings.RoughTail(converged && options.At is null ? times : [], curve, target),
                .. Warning.When(options.Paths is not null, "No paths were simulated. Give a number of steps to simulate them."),
            ],
        };
    }

    private void RequireSolvable()
    {
        const string Advice = "Give a number of steps.";
        Require.That(problem.Equation.Dimensions == 1, "steps", $"Continuous time needs an equation of one dimension. {Advice}");
        Require.That(problem.StartSpread is null, "steps", $"Continuous time needs a fixed start. {Advice}");
        Require.That(options.Quantity == FadeQuantity.Total, "steps", $"The longest stay is a run of samples. {Advice}");
        Require.That(
            options is { Scheme: null, Projection: Projection.None, Precision: Precision.Double },
            "steps",
            $"Continuous time has no scheme, projection or single precision. {Advice}");
        Require.That(
            level > problem.Least[0] && level < problem.Most[0],
            nameof(level),
            "In continuous time the level must lie strictly between the problem's Least and Most.");
    }
}
