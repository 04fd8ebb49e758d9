using FastFade.Core.Checks;
using FastFade.Core.Equations;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Equations;

/// <summary>A block of paths of a host's equation, and the scheme that moves them. Once made, it allocates nothing.</summary>
/// <remarks>
/// Each array holds one row for each coordinate, with no gap between rows. A path takes its normals as a channel's does: a set
/// for its start, and then a set for each step.
/// </remarks>
internal sealed class EquationBlock
{
    /// <summary>
    /// The sets of normals that are drawn at once. Four keep each stream's state in registers for long enough, and make
    /// whole pairs in any dimension. A seed's paths depend on this number.
    /// </summary>
    private const int SetsPerDraw = 4;

    private readonly EquationProblem problem;
    private readonly Equation equation;
    private readonly HostFunction? derivative, startSpread;
    private readonly RandomStreams random;
    private readonly (double Least, double Most)[] ranges;
    private readonly AlignedBuffer diffusions, slopes, noise;
    private readonly ulong seed;
    private readonly double step;

    /// <summary>A step writes the new state over the drift, and the two arrays then change places.</summary>
    private AlignedBuffer states, drifts;
    private long stepsTaken;
    private int setInDraw;

    public EquationBlock(EquationProblem problem, int capacity, SimulationOptions options)
    {
        this.problem = problem;
        equation = problem.Equation;
        derivative = DerivativeFor(equation, options);
        startSpread = problem.StartSpread is { } spread ? new(spread, "start spread", equation.Dimensions) : null;
        Backend = Backends.Resolve(options.Backend);
        seed = options.Seed;
        step = problem.SchemeStep;
        ranges = [.. problem.Least.Zip(problem.Most)];
        random = new(capacity, Backend);

        int length = equation.Dimensions * Backends.Padded(capacity);
        states = new(length);
        drifts = new(length);
        diffusions = new(length);
        slopes = new(derivative is null ? 0 : length);
        noise = new(SetsPerDraw * length);
    }

    public Backend Backend { get; }

    /// <summary>The paths in use, padded to whole vectors.</summary>
    public int Count => random.Count;

    private int Length => equation.Dimensions * Count;

    private double Time => stepsTaken * step;

    private AlignedBuffer State => states.Slice(0, Length);

    /// <summary>The scheme that some options mean for an equation.</summary>
    public static Scheme SchemeOf(SimulationOptions options) => options.Scheme ?? Scheme.Euler;

    [MethodImpl(AggressiveInlining)]
    public AlignedBuffer Coordinate(int coordinate) => Row(states, coordinate);

    /// <summary>Puts some paths at their start.</summary>
    public void Reset(long firstPath, int count)
    {
        random.Seed(seed, firstPath, count);
        Draw(set: 0);
        Enter();
    }

    /// <summary>Takes the caller's set of normals as the latest, and gives what is left of them.</summary>
    [MethodImpl(AggressiveInlining)]
    public ReadOnlySpan<double> Take(ReadOnlySpan<double> normals, int paths)
    {
        for (int coordinate = 0; coordinate < ranges.Length; coordinate++)
        {
            normals.Slice(coordinate * paths, paths).CopyTo(Normals(coordinate).Span);
        }

        return normals[(ranges.Length * paths)..];
    }

    /// <summary>Puts the paths at the start that the latest set of normals gives.</summary>
    public void Enter()
    {
        stepsTaken = 0;
        State.Span.Clear();
        if (startSpread is not null)
        {
            // The host gets its rows with no gap between them.
            for (int coordinate = 0; coordinate < ranges.Length; coordinate++)
            {
                Normals(coordinate).Span.CopyTo(Row(drifts, coordinate).Span);
            }

            startSpread.CallChecked(time: 0, drifts.Span[..Length], State.Span);
        }

        for (int coordinate = 0; coordinate < ranges.Length; coordinate++)
        {
            double start = problem.Start[coordinate];
            foreach (ref double value in Coordinate(coordinate).Span)
            {
                value += start;
            }
        }

        KeepInRange();
    }

    /// <summary>Draws the normals of the next step.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Draw() => Draw(set: stepsTaken + 1);

    /// <summary>One coordinate's normals of the latest set. A caller may overwrite them before the move.</summary>
    [MethodImpl(AggressiveInlining)]
    public AlignedBuffer Normals(int coordinate) => Row(noise, (coordinate * SetsPerDraw) + setInDraw);

    /// <summary>Takes one step of the scheme.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Move()
    {
        if (problem.NoiseWeights is { } weights)
        {
            Correlate(weights);
        }

        if (!TryMoveFused())
        {
            MoveByArrays();
        }

        (states, drifts) = (drifts, states);
        stepsTaken++;
        KeepInRange();
    }

    /// <summary>The signal of each path. It is of use until the next step, and may not be finite.</summary>
    [MethodImpl(AggressiveInlining)]
    public AlignedBuffer Signal()
    {
        if (equation.Signal is not { } function)
        {
            return Coordinate(0);
        }

        AlignedBuffer signal = diffusions.Slice(0, Count);
        Evaluate(function, signal);
        return signal;
    }

    /// <summary>Names the place where the signal was not finite.</summary>
    public ArgumentException FaultOfSignal()
    {
        equation.Signal?.CallChecked(Time, State.Span, diffusions.Span[..Count]);
        return new($"The equation's signal was not a finite number at t = {Require.Show(Time, 6)}.");
    }

    private static HostFunction? DerivativeFor(Equation equation, SimulationOptions options)
    {
        Require.That(options.Precision == Precision.Double, nameof(options.Precision), "An equation is solved in doubles.");
        Require.That(options.Projection == Projection.None, nameof(options.Projection), "An equation has no projection.");
        return SchemeOf(options) switch
        {
            Scheme.Euler => null,
            Scheme.Milstein => equation.DiffusionDerivative ?? throw Require.Refusal(
                nameof(options.Scheme), "Milstein's scheme needs the derivative of the diffusion. Give it, or use Euler's."),
            _ => throw Require.Refusal(nameof(options.Scheme), "An equation has no exact step. Use Euler's or Milstein's."),
        };
    }

    [MethodImpl(AggressiveInlining)]
    private AlignedBuffer Row(AlignedBuffer rows, int row) => rows.Slice(row * Count, Count);

    /// <summary>Mixes the latest normals. The room of the drifts is free until the move.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Correlate(double[][] weights)
    {
        drifts.Span[..Length].Clear();
        for (int coordinate = 0; coordinate < weights.Length; coordinate++)
        {
            for (int source = 0; source < weights[coordinate].Length; source++)
            {
                RowMath.AddMultiple(Row(drifts, coordinate).Span, weights[coordinate][source], Normals(source).Span);
            }
        }

        Take(drifts.Span, Count);
    }

    [MethodImpl(AggressiveInlining)]
    private bool TryMoveFused()
    {
        if (derivative is not null || equation.FusedStep is not { } fused)
        {
            return false;
        }

        for (int coordinate = 0; coordinate < ranges.Length; coordinate++)
        {
            if (!fused.TryMove(coordinate, Time, step, State.Span, Normals(coordinate).Span, Row(drifts, coordinate).Span))
            {
                return false;
            }
        }

        return true;
    }

    [MethodImpl(Backends.HotLoop)]
    private void MoveByArrays()
    {
        Evaluate(equation.Drift, drifts.Slice(0, Length));
        Evaluate(equation.Diffusion, diffusions.Slice(0, Length));
        if (derivative is not null)
        {
            Evaluate(derivative, slopes.Slice(0, Length));
        }

        for (int coordinate = 0; coordinate < ranges.Length; coordinate++)
        {
            AlignedBuffer drift = Row(drifts, coordinate);
            AlignedBuffer diffusion = Row(diffusions, coordinate);
            AlignedBuffer normals = Normals(coordinate);
            if (derivative is not null)
            {
                Backend.Run(new EquationStep.Milstein(drift, diffusion, Row(slopes, coordinate), normals));
            }

            bool hasFault = false;
            Backend.Run(new EquationStep.Euler(Coordinate(coordinate), drift, diffusion, normals, step, ref hasFault));
            if (hasFault)
            {
                throw FaultOfStep();
            }
        }
    }

    /// <summary>
    /// The first step looks at every value. Later ones find a value that was left unwritten by the NaN that it spreads. A formula
    /// writes them all.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    private void Evaluate(HostFunction function, AlignedBuffer values)
    {
        if (stepsTaken == 0)
        {
            function.CallChecked(Time, State.Span, values.Span);
            return;
        }

        if (equation.FusedStep is null)
        {
            values.Span.Fill(double.NaN);
        }

        function.Call(Time, State.Span, values.Span);
    }

    [MethodImpl(AggressiveInlining)]
    private void Draw(long set)
    {
        setInDraw = (int)(set % SetsPerDraw);
        if (setInDraw == 0)
        {
            random.DrawRows(noise.Slice(0, SetsPerDraw * Length));
        }
    }

    [MethodImpl(AggressiveInlining)]
    private void KeepInRange()
    {
        for (int coordinate = 0; coordinate < ranges.Length; coordinate++)
        {
            var (min, max) = ranges[coordinate];
            if (double.IsFinite(min) || double.IsFinite(max))
            {
                Backend.Run(new EquationStep.Clamp(Coordinate(coordinate), min, max));
            }
        }
    }

    /// <summary>The state is still that before the step, so each function can be asked again, to find the one at fault.</summary>
    private ArgumentException FaultOfStep()
    {
        Span<double> values = diffusions.Span[..Length];
        equation.Drift.CallChecked(Time, State.Span, values);
        equation.Diffusion.CallChecked(Time, State.Span, values);
        derivative?.CallChecked(Time, State.Span, values);
        return new($"The equation's state overflowed at t = {Require.Show(Time, 6)}. If it should not grow, take more substeps.");
    }
}
