using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Messages;

namespace FastFade.Estimators.RareEvents.Samplers;

/// <summary>The chance of a rare loss in a window of a wideband link.</summary>
internal sealed class MessageTailSampler(MessageSetUp setUp) : ITailSampler
{
    private readonly MessageSampler sampler = new(setUp);

    public void Run(long batch, long maxPaths, WeightTally tally, CancellationToken cancellation) =>
        tally.Add([sampler.InWindow(batch, cancellation)], setUp.BatchPaths);
}
