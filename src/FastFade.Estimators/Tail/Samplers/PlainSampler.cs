namespace FastFade;

/// <summary>Plain Monte Carlo: the fused estimator's paths, each with a weight of 1 or 0.</summary>
internal sealed class PlainSampler(RareEvent rare) : ITailSampler
{
    private const int BatchPaths = Swarm.BatchPaths;

    private readonly Swarm swarm = new(rare, BatchPaths);

    public void Run(long batch, long mostPaths, WeightTally tally, CancellationToken cancellation)
    {
        swarm.Enter(rare.Options.Seed, batch * BatchPaths, (int)Math.Min(BatchPaths, mostPaths), tilt: null);
        rare.Stepper.CountFades(swarm.Block, rare.Samples - 1);
        tally.Add(swarm.Finish(), swarm.Count);
    }
}
