using FastFade.Pde.Backward;
using FastFade.Pde.Projections;

namespace FastFade.Pde.Guides;

/// <summary>Makes a guide from the backward equation of the projected power, by keeping v at the centres of its cells.</summary>
internal static class BackwardGuide
{
    /// <summary>
    /// A longer window is steered by a table of this many rows, which bounds the set-up to a fraction of a second.
    /// </summary>
    private const int MaxRows = 200;

    /// <summary>A moderate grid, since a guide needs the probability v to a few per cent only.</summary>
    private const int Fineness = 6;

    /// <summary>A rise of log v with the envelope that is more than rounding, and so shows that v is lost in noise.</summary>
    private const double MaxRise = 1e-3;

    /// <summary>The cells from one row to the next.</summary>
    private const int Cells = 3;

    /// <summary>
    /// The cells from each axis to row 0. A sampled path may leave the fade unseen between samples, so the allowed clear time is
    /// rounded up by nearly two rows. With less, the control overshoots when few clear samples are allowed.
    /// </summary>
    private const double NeededOffset = 1.5, SpareOffset = 5.5;

    public static Guide For(
        FadeProblem problem, int count, Projection projection, Backend backend, int threads, CancellationToken cancellation)
    {
        int rows = Math.Min(problem.Samples, MaxRows);
        GuideShape shape = new(problem.Samples, count, (double)problem.Samples / rows);
        var power = ProjectedPower.Of(problem, projection);
        BackwardEquation equation = new(new RadialModel(problem, power), Fineness, backend, cancellation);
        Guide guide = new(shape, new EnvelopeGrid(problem, Fineness).Lattice);

        double step = problem.Horizon / (Cells * rows);
        int[] neededCells = CellsOf(shape.NeededRows, NeededOffset);
        int[] spareCells = CellsOf(shape.SpareRows, SpareOffset);
        CharacteristicMesh mesh =
            new(Math.Max(neededCells[^1], spareCells[^1]) + 1, neededCells[^1] + spareCells[^1] + 1, step, step);
        equation.Solve(mesh, equation.Generators(Cells * rows, threads), threads, (diagonal, first, centres) =>
        {
            int lanes = centres.Length / equation.Grid.Count;
            for (int lane = 0; lane < lanes; lane++)
            {
                int needed = Array.BinarySearch(neededCells, first + lane);
                int spare = Array.BinarySearch(spareCells, diagonal - first - lane);
                if (needed >= 0 && spare >= 0)
                {
                    Keep(centres[lane..], lanes, guide.Row(needed, spare));
                }
            }
        });
        return guide;
    }

    private static int[] CellsOf(int rows, double offset) =>
        [.. Enumerable.Range(0, rows).Select(row => CharacteristicMesh.CellAt((row * Cells) + offset))];

    /// <summary>Stores log v, which must fall with the envelope. Once it fails to, it is extrapolated linearly.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static void Keep(ReadOnlySpan<double> centres, int lanes, Span<float> row)
    {
        double value = centres[0] > 0 ? Math.Log(centres[0]) : Guide.MinLogValue;
        double drop = 0;
        bool isSound = true;
        for (int node = 0; node < row.Length; node++)
        {
            double next = Math.Log(centres[node * lanes]);
            isSound &= next <= value + MaxRise && double.IsFinite(next);
            drop = isSound ? value - next : Math.Max(0, drop);
            value -= drop;
            row[node] = (float)value;
        }
    }
}
