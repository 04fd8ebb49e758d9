using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.Simulation;

/// <summary>Counts faded samples on paths that a stepper moves, in doubles or in floats.</summary>
internal sealed class MarkovCounter : IBlockCounter
{
    private readonly Stepper stepper;
    private readonly PathBlock block;
    private readonly RunLengths? runs;
    private readonly ulong seed;
    private readonly int steps, pathsPerDouble;

    public MarkovCounter(FadeProblem problem, SimulationOptions options, Stepper stepper)
    {
        SinglePrecisionGuard.Check(problem, options);
        this.stepper = stepper;
        block = new(stepper.Shape, FadeSampler.BlockSize, Backends.Resolve(options.Backend), options.Precision);
        runs = options.CountedQuantity == FadeQuantity.Longest ? new(block) : null;
        seed = options.Seed;
        steps = problem.Samples - 1;
        pathsPerDouble = options.Precision == Precision.Single ? 2 : 1;
    }

    public Backend Backend => block.Backend;

    [MethodImpl(Backends.HotLoop)]
    public int Count(long firstPath, long mostPaths, FadeCounts counts, CancellationToken cancellation)
    {
        // Two paths in floats share a stream, so a range that begins at an odd one simulates its neighbour too.
        var (firstStream, skipped) = Math.DivRem(firstPath, pathsPerDouble);
        int count = (int)Math.Min(FadeSampler.BlockSize * pathsPerDouble, skipped + mostPaths);
        block.Reset(seed, firstStream, (count + pathsPerDouble - 1) / pathsPerDouble);
        stepper.Enter(block);
        if (runs is null)
        {
            stepper.CountFades(block, steps);
        }
        else
        {
            runs.Count(stepper, steps);
        }

        if (pathsPerDouble == 1)
        {
            counts.Add<double>(block.Faded.Span[..count]);
        }
        else
        {
            counts.Add<float>(MemoryMarshal.Cast<double, float>(block.Faded.Span)[(int)skipped..count]);
        }

        return count - (int)skipped;
    }
}
