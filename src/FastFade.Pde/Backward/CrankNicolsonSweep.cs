using System.Runtime.InteropServices;
using FastFade.Pde.Scheduling;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Backward;

/// <summary>
/// Crank–Nicolson along the characteristics of 1{x&lt;γ}·∂v/∂z + 1{x≥γ}·∂v/∂y = Lv. Faded rows enter a cell from the one
/// before in z, and the others from the one before in y. Its centre c solves (I − ½τL)c = v, and it passes on 2c − v.
/// </summary>
/// <remarks>
/// The cells of a diagonal share one matrix. A strip of them, one to a lane, moves along y: its clear rows stay in their
/// lanes, and the faded ones, which are fewer, move over by one lane at each diagonal, and on into the next strip. Each ring of
/// the envelope has a row for each of its modes, the first of which is the constant.
/// </remarks>
internal sealed class CrankNicolsonSweep(
    CharacteristicMesh mesh, int rows, int inside, int modes, Backend backend, Func<int, BandedSolver> solverOf)
{
    /// <summary>Replaces 0 on the axis y = 0. Constants solve the equation, so this keeps all values from underflow.</summary>
    public const double Floor = 1e-280;

    /// <summary>For each cell in y, the faded rows that the last strip passed on.</summary>
    private readonly double[] edges = new double[mesh.Cells * inside];

    /// <summary>The lanes of a strip: the fewest that the solver's fast path takes, so that it stays in the cache.</summary>
    private readonly int lanes = backend == Backend.V512 ? 32 : 16;

    /// <summary>Receives the centres of a strip on one diagonal, row by row. Lane n is the cell i = first + n.</summary>
    public delegate void Observer(int diagonal, int first, ReadOnlySpan<double> centres);

    public void Run(int threads, Observer observe, CancellationToken cancellation)
    {
        var workspaces = new AlignedBuffer?[threads];
        for (int at = 0; at < edges.Length; at++)
        {
            edges[at] = at % modes == 0 ? 1 : 0;
        }

        Wavefront.Run(
            (mesh.Cells + lanes - 1) / lanes,
            threads,
            (front, worker, strip) =>
            {
                AlignedBuffer workspace = workspaces[worker] ??= new(2 * rows * lanes);
                RunStrip(front, strip, workspace.Span, observe);
            },
            cancellation);
    }

    [MethodImpl(Backends.HotLoop)]
    private void RunStrip(Wavefront front, int strip, Span<double> workspace, Observer observe)
    {
        // A lane that has not reached its first cell holds the floor on every ring, which the solve leaves as it is.
        int first = strip * lanes;
        int split = inside * lanes;
        Span<double> centres = workspace[..(rows * lanes)];
        Span<double> values = workspace.Slice(rows * lanes, rows * lanes);
        for (int row = 0; row < rows; row++)
        {
            values.Slice(row * lanes, lanes).Fill(row % modes == 0 ? Floor : 0);
        }

        for (int diagonal = first; diagonal < Math.Min(mesh.Diagonals, first + lanes - 1 + mesh.Cells); diagonal++)
        {
            front.Await(strip, diagonal - 1);
            int entering = diagonal - first;
            int leaving = entering - (lanes - 1);
            for (int row = 0; row < inside && entering < mesh.Cells; row++)
            {
                values[row * lanes] = edges[(entering * inside) + row];
            }

            solverOf(diagonal).Solve(values, centres);
            observe(diagonal, first, centres);

            // The last faded value is shifted into the first clear row, so that row's own value waits here.
            backend.Run(new PassOn(centres[split..], values[split..], shift: 0));
            double displaced = values[split];
            backend.Run(new PassOn(centres[..split], values, shift: 1));
            for (int n = 0; n < CharacteristicMesh.Damped; n++)
            {
                Damp(centres[..split], values[1..], lane: n - first);
            }

            for (int row = 0; row < inside && leaving >= 0; row++)
            {
                edges[(leaving * inside) + row] = values[(row + 1) * lanes];
            }

            values[split] = displaced;
            for (int n = 0; n < CharacteristicMesh.Damped; n++)
            {
                Damp(centres[split..], values[split..], lane: entering - n);
            }

            front.Pass(strip, diagonal);
        }
    }

    /// <summary>Passes on c itself in one lane, if the strip has that lane.</summary>
    [MethodImpl(AggressiveInlining)]
    private void Damp(ReadOnlySpan<double> centres, Span<double> passed, int lane)
    {
        for (int at = lane >= 0 && lane < lanes ? lane : centres.Length; at < centres.Length; at += lanes)
        {
            passed[at] = centres[at];
        }
    }

    /// <summary>Writes 2c − v, shifted by some lanes. It runs backwards, so it overwrites only what it has read.</summary>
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
