using System.Runtime.InteropServices;
using FastFade.Core.Checks;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;

namespace FastFade;

/// <summary>
/// The Monte Carlo estimator as a workspace, for hosts that call in a loop or bring their own threads. It counts each
/// path's faded samples as it goes and stores no path. It is not thread-safe: give each thread its own.
/// </summary>
public sealed class FadeSampler
{
    /// <summary>Paths that are stepped together. Their state, 18 KB, stays in the first-level cache.</summary>
    internal const int BlockSize = 256;

    private readonly FadeProblem problem;
    private readonly Stepper stepper;
    private readonly PathBlock block;
    private readonly RunLengths? runs;
    private readonly ulong seed;
    private readonly int pathsPerDouble;

    /// <summary>Creates the workspace for a problem with a number of steps.</summary>
    /// <param name="problem">The channel, threshold and window.</param>
    /// <param name="options">The seed, scheme and back end. <see cref="DistributionOptions"/> can set the quantity too.</param>
    public FadeSampler(FadeProblem problem, SimulationOptions? options = null)
        : this(problem ?? throw new ArgumentNullException(nameof(problem)), options ?? new(), stepper: null)
    {
    }

    internal FadeSampler(FadeProblem problem, SimulationOptions options, Stepper? stepper)
    {
        this.problem = problem;
        this.stepper = stepper ?? Steppers.For(problem, options);
        SinglePrecisionGuard.Check(problem, options);
        block = new(this.stepper.Shape, BlockSize, Backends.Resolve(options.Backend), options.Precision);
        runs = options.CountedQuantity == FadeQuantity.Longest ? new(block) : null;
        pathsPerDouble = options.Precision == Precision.Single ? 2 : 1;
        seed = options.Seed;
    }

    /// <summary>The back end in use.</summary>
    public Backend Backend => block.Backend;

    /// <summary>Simulates a range of paths and adds them to <paramref name="counts"/>. It allocates nothing.</summary>
    /// <param name="firstPath">The index of the first path. Ranges that do not overlap are independent.</param>
    /// <param name="paths">How many to simulate.</param>
    /// <param name="counts">An accumulator of the same problem. If the call is cancelled, it keeps the finished paths.</param>
    /// <param name="cancellation">Checked after every few hundred paths.</param>
    [MethodImpl(Backends.HotLoop)]
    public void Run(long firstPath, long paths, FadeCounts counts, CancellationToken cancellation = default)
    {
        ArgumentNullException.ThrowIfNull(counts);
        Require.Count(firstPath, 0, RunOptions.MaxPaths, "The first path");
        Require.Count(paths, 0, RunOptions.MaxPaths, "The number of paths");
        Require.That(problem.IsSameAs(counts.Problem), nameof(counts), "The counts belong to another problem.");
        int steps = problem.Samples - 1;
        for (long from = firstPath, end = firstPath + paths; from < end;)
        {
            cancellation.ThrowIfCancellationRequested();
            (long first, long skipped) = Math.DivRem(from, pathsPerDouble);
            int count = (int)Math.Min(BlockSize * pathsPerDouble, skipped + end - from);
            block.Reset(seed, first, (count + pathsPerDouble - 1) / pathsPerDouble);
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

            from += count - skipped;
        }
    }
}
