using FastFade.Core.Results;
using FastFade.Core.Threading;

namespace FastFade.Estimators.Batching;

/// <summary>Averages some quantities over independent batches, on many threads, to a number of paths or to an accuracy.</summary>
/// <remarks>Batches are merged in their order, so threads cannot change the result.</remarks>
internal sealed class MeanSampling(
    int quantities, int batchPaths, Func<MeanSampling.Batch> newWorkspace, int threads, ProgressMeter meter)
{
    /// <summary>The most batches whose results wait to be merged.</summary>
    private const int Wave = 4096;

    private readonly Batch?[] workspaces = new Batch?[threads];

    /// <summary>Simulates a range of paths, at most a batch of them, and adds to each quantity's moments.</summary>
    public delegate void Batch(long firstPath, int paths, Span<RunningMoments> moments);

    public RunningMoments[] Moments { get; } = new RunningMoments[quantities];

    public long Paths { get; private set; }

    /// <summary>Runs to the budget, or until the relative error is met. It tells whether that was.</summary>
    public bool Run(long budget, double? target, Func<RunningMoments[], double> relativeError, long firstPath = 0)
    {
        void SimulateUpTo(long goal, long expected)
        {
            goal = Math.Min(budget, (goal + batchPaths - 1) / batchPaths * batchPaths);
            while (Paths < goal)
            {
                RunWave(firstPath, Math.Min(goal - Paths, (long)Wave * batchPaths), expected);
            }
        }

        return SequentialSampling.Run(budget, target, SimulateUpTo, () => relativeError(Moments));
    }

    private void RunWave(long firstPath, long paths, long expected)
    {
        int batches = (int)((paths + batchPaths - 1) / batchPaths);
        var results = new RunningMoments[batches * quantities];
        Workers.ForEach(
            batches,
            threads,
            (worker, batch) =>
            {
                long done = batch * batchPaths;
                Batch simulate = workspaces[worker] ??= newWorkspace();
                simulate(
                    firstPath + Paths + done,
                    (int)Math.Min(batchPaths, paths - done),
                    results.AsSpan((int)batch * quantities, quantities));
                meter.Report((double)(Paths + done) / expected);
            },
            meter.Cancellation);
        for (int n = 0; n < results.Length; n++)
        {
            Moments[n % quantities].Merge(results[n]);
        }

        Paths += paths;
    }
}
