using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Scores;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.RunTilts;

/// <summary>
/// One thread's workspace for batches of tilted runs. Each batch is one independent estimate. No member allocates.
/// </summary>
/// <param name="run">The run.</param>
/// <param name="mixture">Its tilts.</param>
/// <param name="seed">The seed.</param>
/// <param name="backend">The vector width.</param>
/// <param name="moving">Null unless the local mean moves.</param>
internal sealed class RunBatches(FadeRun run, TiltMixture mixture, ulong seed, Backend backend, MovingThresholds? moving = null)
{
    public const int BatchPaths = Blocks * TiltedRuns.Paths;

    /// <summary>
    /// Each block takes its local mean from one of this many equally likely ranges, which removes most of its variance.
    /// </summary>
    private const int Blocks = 16;

    public TiltedRuns Runs { get; } = new(run, backend);

    /// <summary>
    /// The chance that the run is faded, and that the sample after it is clear too. Both are shares of the mixture's bound.
    /// </summary>
    /// <param name="batch">The batch's index.</param>
    /// <param name="follower">Is told of each fade that ends, with its part of that second chance.</param>
    [MethodImpl(Backends.HotLoop)]
    public (double Faded, double Ending) Draw(long batch, FadeFollower? follower = null)
    {
        ulong key = Seeds.Derive(seed, SeedPurpose.TiltBatch, batch);
        follower?.Reset(SplitMix.Output(key, Blocks));
        double faded = 0;
        double ending = 0;
        for (int block = 0; block < Blocks; block++)
        {
            var (z, level, tilt, logWeight) = mixture.Draw((block + SplitMix.Uniform(key, (ulong)block)) / Blocks);
            long firstPath = (batch * BatchPaths) + (block * TiltedRuns.Paths);
            Runs.Random.Seed(seed, firstPath, TiltedRuns.Paths);
            Runs.Thresholds.Span.Fill(level);
            moving?.Write(seed, firstPath, -z, Runs.Thresholds);
            Runs.Draw(tilt);
            for (int path = 0; path < TiltedRuns.Paths; path++)
            {
                double mass = Runs.Faded(path).Mass;
                if (mass == 0)
                {
                    continue;
                }

                double weight = Math.Exp(logWeight + Runs.LogWeight(path, tilt)) / BatchPaths;
                var (below, above) = Runs.Ending(path);
                double ofBelow = weight * below.Mass;
                double ofAbove = weight * above.Mass;
                faded += weight * mass;
                ending += ofBelow + ofAbove;
                follower?.Offer(Runs, path, below, ofBelow, level);
                follower?.Offer(Runs, path, above, ofAbove, level);
            }
        }

        return (faded, ending);
    }
}
