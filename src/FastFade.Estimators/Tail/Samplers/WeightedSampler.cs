namespace FastFade;

/// <summary>Importance sampling: independent paths under a control, each an estimate of its own.</summary>
internal sealed class WeightedSampler(RareEvent rare, IControl control) : ITailSampler
{
    private const int BatchPaths = Swarm.BatchPaths;

    private readonly Swarm swarm = new(rare, BatchPaths);

    public void Run(long batch, long mostPaths, WeightTally tally, CancellationToken cancellation)
    {
        swarm.Enter(rare.Options.Seed, batch * BatchPaths, (int)Math.Min(BatchPaths, mostPaths), control.Entry);
        for (int sample = 0; sample < rare.Samples - 1; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            control.Steer(swarm, sample);
            swarm.Advance(sample);
        }

        tally.Add(swarm.Finish(), swarm.Count);
    }
}
