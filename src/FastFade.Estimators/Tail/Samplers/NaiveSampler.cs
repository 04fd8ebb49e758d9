using FastFade.Estimators.Batching;
using FastFade.Estimators.Tail.Controls;
using FastFade.Estimators.Tail.Events;

namespace FastFade.Estimators.Tail.Samplers;

/// <summary>Plain Monte Carlo: the fused estimator's paths, each with a weight of 1 or 0.</summary>
internal sealed class NaiveSampler(RareEvent rare) : ITailSampler
{
    private const int BatchPaths = WeightedPaths.BatchPaths;

    private readonly WeightedPaths weighted = new(rare, BatchPaths);

    public void Run(long batch, long mostPaths, WeightTally tally, CancellationToken cancellation)
    {
        weighted.Enter(rare.Options.Seed, batch * BatchPaths, (int)Math.Min(BatchPaths, mostPaths), tilt: null);
        rare.Stepper.CountFades(weighted.Block, rare.Samples - 1);
        tally.Add(weighted.Finish(), weighted.Count);
    }
}
