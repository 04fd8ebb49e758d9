using FastFade.Estimators.Batching;
using FastFade.Estimators.Tail.Controls;
using FastFade.Estimators.Tail.Events;

namespace FastFade.Estimators.Tail.Samplers;

/// <summary>Importance sampling: independent paths under a control, each an estimate of its own.</summary>
internal sealed class WeightedSampler(RareEvent rare, IControl control) : ITailSampler
{
    private const int BatchPaths = WeightedPaths.BatchPaths;

    private readonly WeightedPaths weighted = new(rare, BatchPaths);

    public void Run(long batch, long mostPaths, WeightTally tally, CancellationToken cancellation)
    {
        weighted.Enter(rare.Options.Seed, batch * BatchPaths, (int)Math.Min(BatchPaths, mostPaths), control.Entry);
        for (int sample = 0; sample < rare.Samples - 1; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            control.Steer(weighted, sample);
            weighted.Advance(sample);
        }

        tally.Add(weighted.Finish(), weighted.Count);
    }
}
