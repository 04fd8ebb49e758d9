using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Equations;

/// <summary>A window of a host's equation as a function of its normals. Its levels are the signal. No member allocates.</summary>
internal sealed class MappedEquationPaths : IMappedPaths
{
    private readonly EquationProblem problem;
    private readonly EquationBlock block;
    private readonly Func<double, double> levelOf;
    private readonly AlignedBuffer normals, signals;
    private int sample, used;

    /// <param name="problem">A problem with a number of steps.</param>
    /// <param name="paths">The paths, padded to the widest vector.</param>
    /// <param name="options">The scheme and the back end.</param>
    /// <param name="levelOf">The level of the signal for which a positive threshold stands.</param>
    public MappedEquationPaths(EquationProblem problem, int paths, SimulationOptions options, Func<double, double> levelOf)
    {
        this.problem = problem;
        this.levelOf = levelOf;
        Paths = paths;
        block = new(problem, paths, options);
        block.Reset(firstPath: 0, paths);
        Random = new(paths, block.Backend);
        normals = new(Backends.Padded((int)NormalsOfPath(problem), 2) * paths);
        signals = new(ChunkSamples * paths);
    }

    public int Paths { get; }

    /// <summary>A chunk's signals stay in the first-level cache.</summary>
    public int ChunkSamples => 32;

    public int Normals => normals.Length;

    public RandomStreams Random { get; }

    /// <summary>A set for the start, and one for each step of the scheme.</summary>
    public static double NormalsOfPath(EquationProblem problem) =>
        problem.Equation.Dimensions * (1 + ((problem.Window.Slots - 1.0) * problem.Substeps));

    public void Reset(ulong seed, PathSet firstPath)
    {
        Random.Seed(seed, firstPath, Paths);
        Random.DrawRows(normals);
        Load(normals.Span);
    }

    public void Load(ReadOnlySpan<double> normals)
    {
        normals.CopyTo(this.normals.Span);
        sample = 0;
        used = 0;
    }

    public void WriteThresholds(double threshold, AlignedBuffer thresholds) => thresholds.Span.Fill(levelOf(threshold));

    [MethodImpl(Backends.HotLoop)]
    public AlignedBuffer NextLevels()
    {
        for (int row = 0; row < ChunkSamples && sample < problem.Window.Samples; row++, sample++)
        {
            MoveToSample();
            Span<double> signal = block.Signal().Span;
            signal.CopyTo(signals.Span[(row * Paths)..]);
            foreach (double value in signal)
            {
                if (!double.IsFinite(value))
                {
                    throw block.FaultOfSignal();
                }
            }
        }

        return signals;
    }

    [MethodImpl(AggressiveInlining)]
    private void MoveToSample()
    {
        if (sample == 0)
        {
            TakeSet();
            block.Enter();
        }

        for (int substep = 0; sample > 0 && substep < problem.Substeps; substep++)
        {
            TakeSet();
            block.Move();
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void TakeSet() => used = normals.Length - block.Take(normals.Span[used..], Paths).Length;
}
