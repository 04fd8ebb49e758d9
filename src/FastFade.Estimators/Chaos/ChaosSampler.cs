using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.Chaos;

/// <summary>Counts faded samples on paths of a <see cref="ChaosExpansion"/>. It is one thread's workspace.</summary>
internal sealed class ChaosSampler(FadeProblem problem, ChaosExpansion expansion, SimulationOptions options) : IKernel
{
    private const int Paths = Backends.WidestLanes;

    private readonly FadeProblem problem = problem;
    private readonly PathBlock block = new(PathShape.Plane, Paths, options.Backend);
    private readonly AlignedBuffer normals = new(2 * (expansion.Modes + 1) * Paths);

    public void Run(long firstPath, long paths, FadeCounts counts, CancellationToken cancellation)
    {
        for (long done = 0; done < paths; done += Paths)
        {
            cancellation.ThrowIfCancellationRequested();
            block.Reset(options.Seed, firstPath + done, Paths);
            block.Backend.Run(this);
            counts.Add(block.Faded.Span[..(int)Math.Min(Paths, paths - done)]);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    void IKernel.Run<V>()
    {
        Span<V> all = normals.As<V>(normals.Length);
        Span<V> faded = block.Faded.As<V>(Paths);
        int perVector = 2 * (expansion.Modes + 1);
        for (int at = 0; at < perVector; at += 2)
        {
            block.DrawNormals();
            for (int n = 0; n < faded.Length; n++)
            {
                all[(n * perVector) + at] = block.Noise[0].As<V>(Paths)[n];
                all[(n * perVector) + at + 1] = block.Noise[1].As<V>(Paths)[n];
            }
        }

        for (int n = 0; n < faded.Length; n++)
        {
            for (int sample = 0; sample < problem.Samples; sample++)
            {
                var (i, q) = expansion.At<V>(sample, all.Slice(n * perVector, perVector));
                faded[n] = V.CountLess(faded[n], V.Fma(i, i, q * q), problem.PowerThreshold);
            }
        }
    }
}
