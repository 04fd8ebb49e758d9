using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Batching;

/// <summary>Shares ranges of paths among threads, each with a workspace of its own, and merges their counts.</summary>
internal sealed class PathCounting(Func<FadeCounts> newCounts, Func<PathCounting.Sampler> newSampler, int threads)
{
    /// <summary>With no fade times given, a relative error applies to the mean and to the probabilities above this.</summary>
    private const double MinTargetedProbability = 0.01;

    /// <summary>About a millisecond of work, so that threads finish together and cancellation is prompt.</summary>
    private const int PathStepsPerJob = 1 << 20;

    /// <summary>A window of very few steps still gets no more paths in a job, since each path has a set-up too.</summary>
    private const int MaxPathsPerJob = 1 << 16;

    /// <summary>The first workspace is made at once, so that any refusal comes before the threads start.</summary>
    private readonly (Sampler Sample, FadeCounts Counts)?[] workspaces =
        [(newSampler(), newCounts()), .. new (Sampler, FadeCounts)?[threads - 1]];

    public delegate void Sampler(long firstPath, long paths, FadeCounts counts, CancellationToken cancellation);

    public FadeCounts Total { get; } = newCounts();

    /// <summary>
    /// The estimates that a relative error applies to: those at some fade times, or with none the likelier part.
    /// </summary>
    public static IEnumerable<Estimate> Targeted(SampledCurve curve, Window window, IEnumerable<double>? fadeTimes) =>
        fadeTimes?.Select(curve.Exceeding) ?? window.EvenTimes(window.Samples)
            .Select(curve.Exceeding).Where(point => point.Value >= MinTargetedProbability).Append(curve.Mean);

    /// <summary>
    /// Simulates a budget of paths, or fewer if some estimates reach a relative error. It tells whether they did.
    /// </summary>
    public bool Run(long budget, double? target, Func<SampledCurve, IEnumerable<Estimate>> targeted, ProgressMeter meter) =>
        SequentialSampling.Run(
            budget,
            target,
            (goal, expected) => Simulate(Total.Paths, goal, (0, expected), meter),
            () => targeted(SampledCurve.From(Total)).Select(estimate => estimate.RelativeError).DefaultIfEmpty().Max());

    /// <summary>Adds the paths from a first one up to a goal. Progress is their place in a range that holds them.</summary>
    public void Simulate(long first, long goal, (long From, long To) whole, ProgressMeter meter)
    {
        int wanted = Math.Clamp(PathStepsPerJob / Total.Window.Samples, 1, MaxPathsPerJob);
        long perJob = Backends.Padded(wanted, FadeSampler.BlockSize);
        Workers.ForEach(
            (goal - first + perJob - 1) / perJob,
            threads,
            (worker, job) =>
            {
                var (sample, counts) = workspaces[worker] ??= (newSampler(), newCounts());
                long from = first + (job * perJob);
                sample(from, Math.Min(perJob, goal - from), counts, meter.Cancellation);
                meter.Report((double)(from - whole.From) / (whole.To - whole.From));
            },
            meter.Cancellation);

        foreach (var workspace in workspaces)
        {
            if (workspace is var (_, counts))
            {
                Total.Merge(counts);
                counts.Clear();
            }
        }
    }
}
