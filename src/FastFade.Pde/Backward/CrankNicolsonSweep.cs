using FastFade.Pde.Banded;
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

    /// <summary>The rows that are passed on and eliminated together, while they are in the first-level cache: 24 KB.</summary>
    private const int RowsInCache = 48;

    /// <summary>
    /// The doubles between the two halves of a workspace. A core takes a load and a store that lie a multiple of 4 KB apart for
    /// the same address at first, and rows of 256 bytes would often put the halves so.
    /// </summary>
    private const int Gap = 8 * 17;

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
                AlignedBuffer workspace = workspaces[worker] ??= new((2 * rows * lanes) + Gap);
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
        Span<double> shares = workspace.Slice(rows * lanes, lanes);
        Span<double> values = workspace.Slice((rows * lanes) + Gap, rows * lanes);
        for (int row = 0; row < rows; row++)
        {
            values.Slice(row * lanes, lanes).Fill(row % modes == 0 ? Floor : 0);
        }

        front.Await(strip, first - 1);
        for (int row = 0; row < inside; row++)
        {
            values[row * lanes] = edges[row];
        }

        for (int diagonal = first; diagonal < Math.Min(mesh.Diagonals, first + lanes - 1 + mesh.Cells); diagonal++)
        {
            BandedSolver solver = solverOf(diagonal);
            int entered = diagonal - first;
            solver.SubstituteForward(values, centres, start: 0, end: inside);

            // The clear rows of the diagonal before are passed on only now, which saves a pass through the second-level cache.
            if (solver.Factors.IsTridiagonal && entered - CharacteristicMesh.Damped >= lanes)
            {
                backend.Run(new ByColumns<PassOnAndEliminate>(new(solver.Factors, centres, values, inside)));
            }
            else
            {
                PassOnClear(solver, centres, values, shares, entered);
            }

            solver.SubstituteBack(centres);
            observe(diagonal, first, centres);
            front.Await(strip, diagonal);
            MarkDamped(shares, -first);
            PassOnFaded(centres[..split], values, shares, entered);
            front.Pass(strip, diagonal);
        }
    }

    /// <summary>Passes on the clear rows of any band, with any damping, and substitutes them forwards.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void PassOnClear(BandedSolver solver, Span<double> centres, Span<double> values, Span<double> shares, int entered)
    {
        MarkDamped(shares, entered - CharacteristicMesh.Damped);
        for (int start = inside; start < rows; start += RowsInCache)
        {
            int end = Math.Min(rows, start + RowsInCache);
            Range some = (start * lanes)..(end * lanes);
            if (entered > 0)
            {
                backend.Run(new PassOn(centres[some], values[some], shares, shift: 0));
            }

            solver.SubstituteForward(values, centres, start, end);
        }
    }

    /// <summary>Marks the damped lanes for <see cref="PassOn"/>. They begin at a lane that may lie outside the strip.</summary>
    [MethodImpl(AggressiveInlining)]
    private static void MarkDamped(Span<double> shares, int first)
    {
        shares.Fill(1);
        for (int lane = Math.Max(0, first); lane < Math.Min(shares.Length, first + CharacteristicMesh.Damped); lane++)
        {
            shares[lane] = 0;
        }
    }

    /// <summary>
    /// Moves the faded rows over by one lane. A row's last value lands in the first lane of the row after it, and is exchanged
    /// there for the value that enters the strip.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    private void PassOnFaded(ReadOnlySpan<double> centres, Span<double> values, ReadOnlySpan<double> shares, int entered)
    {
        double firstClear = values[centres.Length];
        backend.Run(new PassOn(centres, values, shares, shift: 1));
        int stride = lanes;
        Span<double> leaving = entered >= lanes - 1 ? Edge(entered - (lanes - 1)) : [];
        for (int row = 0; row < leaving.Length; row++)
        {
            leaving[row] = values[(row + 1) * stride];
        }

        Span<double> entering = entered + 1 < mesh.Cells ? Edge(entered + 1) : [];
        for (int row = 0; row < entering.Length; row++)
        {
            values[row * stride] = entering[row];
        }

        values[centres.Length] = firstClear;
    }

    private Span<double> Edge(int cell) => edges.AsSpan(cell * inside, inside);
}
