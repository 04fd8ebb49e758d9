using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Estimators.Simulation;

/// <summary>Counts faded samples on the paths of any link.</summary>
internal sealed class LinkCounter(FadeProblem problem, SimulationOptions options, ILevelPaths block,
    Backend backend) : IBlockCounter
{
    private readonly FadeCounter counter = new(options.CountedQuantity, block.Paths, backend);

    public Backend Backend => backend;

    [MethodImpl(Backends.HotLoop)]
    public int Count(PathSet firstPath, long maxPaths, FadeCounts counts, CancellationToken cancellation)
    {
        block.Reset(options.Seed, firstPath);
        block.WriteThresholds(problem.PowerThreshold, counter.Thresholds);
        FadeCounter.Count(block, problem.Samples, cancellation, counter);
        int count = (int)Math.Min(block.Paths, maxPaths);
        counts.Add<double>(counter.Counts.Span[..count]);
        return count;
    }
}
