using FastFade.Simd.Equations;
using FastFade.Simd.Lanes;
using FastFade.Simd.Tallies;

namespace FastFade.Estimators.Equations;

/// <summary>One thread's workspace for counting the samples of an equation's paths that lie below a level.</summary>
internal sealed class EquationSampler(EquationProblem problem, double level, SimulationOptions options)
{
    /// <summary>Half as many would fit the first-level cache better, but the calls to the host would then cost more.</summary>
    private const int BlockSize = 256;

    private readonly EquationBlock block = new(problem, BlockSize, options);
    private readonly AlignedBuffer tallies = new(BlockSize), runs = new(BlockSize);
    private readonly int samples = problem.Window.Samples, substeps = problem.Substeps;
    private readonly FadeQuantity quantity = options.CountedQuantity;

    /// <summary>Simulates a range of paths and adds them to some counts. It allocates nothing.</summary>
    public void Run(long firstPath, long paths, FadeCounts counts, CancellationToken cancellation)
    {
        for (long done = 0; done < paths; done += BlockSize)
        {
            int count = (int)Math.Min(BlockSize, paths - done);
            block.Reset(firstPath + done, count);
            tallies.Span.Clear();
            runs.Span.Clear();
            if (quantity == FadeQuantity.Total)
            {
                Walk<ITally.Total>(cancellation);
            }
            else
            {
                Walk<ITally.Longest>(cancellation);
            }

            counts.Add<double>(tallies.Span[..count]);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void Walk<TTally>(CancellationToken cancellation)
        where TTally : struct, ITally
    {
        for (int sample = 0; sample < samples; sample++)
        {
            for (int substep = 0; sample > 0 && substep < substeps; substep++)
            {
                cancellation.ThrowIfCancellationRequested();
                block.Draw();
                block.Move();
            }

            bool hasFault = false;
            block.Backend.Run(new LevelTally<TTally>(block.Signal(), level, tallies, runs, ref hasFault));
            if (hasFault)
            {
                throw block.FaultOfSignal();
            }
        }
    }
}
