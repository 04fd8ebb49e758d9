using System.Runtime.InteropServices;

namespace FastFade;

/// <summary>
/// Crank–Nicolson along the characteristics of 1{x&lt;γ}·∂v/∂z + 1{x≥γ}·∂v/∂y = Lv. Faded rows enter a cell from the one
/// before in z, and the others from the one before in y. Its centre c solves (I − ½τL)c = v, and it passes on 2c − v.
/// </summary>
/// <remarks>
/// The cells of a diagonal share one matrix. A strip of them, one to a lane, moves along z: its faded rows stay in their
/// lanes, and the others move over by one lane at each diagonal, and on into the next strip.
/// </remarks>
internal sealed class Sweep(Mesh mesh, int rows, int inside, Func<int, BandedSolver> solverOf)
{
    public const int Strip = 4 * Backends.WidestLanes;

    /// <summary>
    /// Stands for 0 on the axis y = 0. A constant solves the equation, so this one keeps all values from underflow.
    /// </summary>
    public const double Floor = 1e-280;

    /// <summary>For each cell in z, the clear rows that the last strip passed on.</summary>
    private readonly double[] edges = new double[mesh.Cells * (rows - inside)];

    /// <summary>Receives the centres of a strip on one diagonal, row by row. Lane n is the cell k = firstClear + n.</summary>
    public delegate void Observer(int diagonal, int firstClear, ReadOnlySpan<double> centres);

    public void Run(int threads, Observer observe, CancellationToken cancellation)
    {
        var workspaces = new AlignedBuffer?[threads];
        Array.Fill(edges, Floor);
        Wavefront.Run(
            (mesh.Cells + Strip - 1) / Strip,
            threads,
            (front, worker, strip) =>
                RunStrip(front, strip, (workspaces[worker] ??= new(((2 * rows) + 1) * Strip)).Span, observe),
            cancellation);
    }

    [MethodImpl(Backends.HotLoop)]
    private void RunStrip(Wavefront front, int strip, Span<double> workspace, Observer observe)
    {
        // A lane that has not reached its first cell holds 1 in every row, which the solve leaves as it is.
        int first = strip * Strip, clear = rows - inside;
        Span<double> centres = workspace[..(rows * Strip)], values = workspace[(rows * Strip)..];
        values.Fill(1);
        for (int diagonal = first; diagonal < Math.Min(mesh.Diagonals, first + Strip - 1 + mesh.Cells); diagonal++)
        {
            front.Await(strip, diagonal - 1);
            int entering = diagonal - first, leaving = entering - (Strip - 1);
            for (int row = 0; row < clear && entering < mesh.Cells; row++)
            {
                values[(inside + row) * Strip] = edges[(entering * clear) + row];
            }

            BandedSolver solver = solverOf(diagonal);
            solver.Solve(values[..centres.Length], centres);
            observe(diagonal, first, centres);
            solver.Backend.Run(new PassOn(centres[..(inside * Strip)], values, shift: 0));
            solver.Backend.Run(new PassOn(centres[(inside * Strip)..], values[(inside * Strip)..], shift: 1));
            for (int n = 0; n < Mesh.Damped; n++)
            {
                Damp(centres[..(inside * Strip)], values, lane: entering - n);
                Damp(centres[(inside * Strip)..], values[((inside * Strip) + 1)..], lane: n - first);
            }

            for (int row = 0; row < clear && leaving >= 0; row++)
            {
                edges[(leaving * clear) + row] = values[(inside + row + 1) * Strip];
            }

            front.Pass(strip, diagonal);
        }
    }

    /// <summary>Passes on c itself in one lane, if the strip has that lane.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void Damp(ReadOnlySpan<double> centres, Span<double> passed, int lane)
    {
        for (int at = lane is >= 0 and < Strip ? lane : centres.Length; at < centres.Length; at += Strip)
        {
            passed[at] = centres[at];
        }
    }

    /// <summary>
    /// Writes 2c − v, some lanes further on. It runs from the end, so that it overwrites only what it has read.
    /// </summary>
    private readonly ref struct PassOn(ReadOnlySpan<double> centres, Span<double> values, int shift) : IKernel
    {
        private readonly ReadOnlySpan<double> centres = centres;
        private readonly Span<double> values = values;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            ReadOnlySpan<V> centre = MemoryMarshal.Cast<double, V>(centres);
            Span<V> entered = MemoryMarshal.Cast<double, V>(values)[..centre.Length];
            Span<V> passed = MemoryMarshal.Cast<double, V>(values[shift..])[..centre.Length];
            for (int n = centre.Length - 1; n >= 0; n--)
            {
                passed[n] = centre[n] + centre[n] - entered[n];
            }
        }
    }
}
