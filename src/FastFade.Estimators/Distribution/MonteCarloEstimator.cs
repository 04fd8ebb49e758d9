using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Chaos;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Estimators.Simulation;

namespace FastFade.Estimators.Distribution;

/// <summary>Runs the fused estimator on many threads, to a path count or to a relative error.</summary>
internal sealed class MonteCarloEstimator(Request<DistributionOptions> request, ProgressMeter meter)
{
    private readonly FadeProblem problem = request.Problem;
    private readonly DistributionOptions options = request.Options;
    private readonly PathPlan plan =
        new(request.Problem, request.Problem.Samples, request.Options, keepsBranches: false, meter.Cancellation);

    /// <summary>Whether the mean and the variance are all that matters.</summary>
    public bool IsForMoments { get; init; }

    /// <summary>The expansion whose paths are sampled, or null for the channel's own.</summary>
    public ChaosExpansion? Expansion { get; init; }

    /// <summary>A Markov channel keeps its default paths, whatever they cost.</summary>
    public static Request<DistributionOptions> Afforded(Request<DistributionOptions> request) =>
        request.Problem.Channel.IsMarkov ? request : request.Afforded(PathPlan.WorkPerPath(request.Problem));

    public FadeTimeDistribution Run()
    {
        PathCounting counting = NewCounting();
        bool converged = counting.Run(Afforded(request).PathBudget, options.RelativeError, Targeted, meter);
        return Result(counting.Total, converged || request.AffordedPaths is not null, options.Backend);
    }

    /// <summary>The counts of a range of the run's paths.</summary>
    public FadeCounts Part(long from, long to)
    {
        PathCounting counting = NewCounting();
        counting.Simulate(from, to, (from, to), meter);
        return counting.Total;
    }

    /// <summary>The result of all the parts together. It names their back end, which this CPU need not have.</summary>
    public FadeTimeDistribution Joined(FadeCounts counts, Backend backend) => Result(counts, converged: true, backend);

    private FadeTimeDistribution Result(FadeCounts counts, bool converged, Backend backend)
    {
        var curve = SampledCurve.From(counts);
        DistributionMethod method = Expansion is null ? DistributionMethod.MonteCarlo : DistributionMethod.Chaos;
        return new(problem, options with { Backend = backend }, method, curve, isInexact: plan.Warnings.Length > 0)
        {
            Paths = counts.Paths,
            Converged = converged,
            Warnings =
            [
                .. CommonWarnings.Projected(problem, options),
                .. plan.Warnings,
                .. SinglePrecisionGuard.Warnings(problem, options, counts.Paths),
                .. Warning.When(
                    Expansion is not null,
                    "This is an approximation: the modes that were cut off hold "
                    + $"{Require.Show(100 * Expansion?.LostShare ?? 0, 2)}% of the variance."),
                .. IsForMoments ? [] : NoHits(curve),
                .. CommonWarnings.OutOfPaths(converged, options, counts.Paths),
            ],
        };
    }

    private PathCounting NewCounting() => new(() => new(problem), NewSampler, options.Threads);

    private PathCounting.Sampler NewSampler() => Expansion is null
        ? new FadeSampler(plan.NewCounter(problem), problem).Run
        : new ChaosSampler(problem, Expansion, options).Run;

    private IEnumerable<Estimate> Targeted(SampledCurve curve) => IsForMoments
        ? [curve.Mean, curve.Variance]
        : PathCounting.Targeted(curve, problem.Window, options.At?.Where(problem.CanExceed));

    private string[] NoHits(SampledCurve curve)
    {
        string advice = options switch
        {
            { Method: DistributionMethod.Auto, Paths: not null, At: not null } when !problem.Channel.IsMarkov =>
                "Leave out the paths, and the default takes a method that sees further, where it has one.",
            _ when !problem.Channel.IsMarkov => "Rare-event simulation (tail) sees further.",
            { Quantity: FadeQuantity.Total } =>
                "Rare-event simulation (tail) sees further, as does the exact method where it fits.",
            { At: null } => "The exact method sees further, and is far quicker for a few fade times than for all.",
            _ => "The exact method sees further.",
        };
        return CommonWarnings.NoHits(FadeTimeList.Of(problem.Window, options.At).Where(problem.CanExceed), curve, $" {advice}");
    }
}
