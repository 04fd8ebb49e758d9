using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Backward;

/// <summary>Kolmogorov's backward equation for the continuous fade time, on one grid of a model.</summary>
internal sealed class BackwardEquation
{
    /// <summary>Rounding grows with the rate times the horizon, and refining does not reveal it.</summary>
    public const double LongestWindow = 1e6;

    private readonly IBackwardModel model;
    private readonly Backend backend;
    private readonly CancellationToken cancellation;
    private readonly int modes, band;
    private readonly Lazy<double[]> startWeights;

    public BackwardEquation(IBackwardModel model, int fineness, Backend backend, CancellationToken cancellation)
    {
        this.model = model;
        this.backend = backend;
        this.cancellation = cancellation;
        Grid = model.GridAt(fineness);
        (modes, band) = model.ShapeAt(fineness);
        startWeights = new(() => model.StartWeights(Grid));
    }

    public CellGrid Grid { get; }

    private int Rows => Grid.Count * modes;

    /// <summary>Whether a window is short enough for the equation's rounding.</summary>
    public static bool Spans(MarkovDynamics dynamics, double horizon) => 2 * dynamics.FastestReversion * horizon <= LongestWindow;

    /// <summary>Divides the window into equal steps. Entry d is the generator d + 1 steps before the horizon.</summary>
    public IGenerator[] Generators(int steps, int threads)
    {
        IGenerator At(long step) => model.GeneratorAt(Grid, model.Horizon * (steps - step - 1) / steps);
        var generators = new IGenerator[steps];
        Array.Fill(generators, At(0));
        if (model.DependsOnTime)
        {
            Workers.ForEach(steps - 1, threads, (_, n) => generators[n + 1] = At(n + 1), cancellation);
        }

        return generators;
    }

    /// <summary>Solves every cell of a mesh, with one generator for each step of time or one for all.</summary>
    public void Solve(CharacteristicMesh mesh, IGenerator[] generators, int threads, CrankNicolsonSweep.Observer observe)
    {
        var solvers = new BandedSolver[generators.Length];
        for (int d = 0; d < solvers.Length; d++)
        {
            solvers[d] = d > 0 && generators[d] == generators[d - 1]
                ? solvers[d - 1]
                : Factored(generators[d].ImplicitRows(Grid.Inside, mesh.FadedStep / 2, mesh.ClearStep / 2));
        }

        BandedSolver SolverOf(int diagonal) => solvers[Math.Clamp(diagonal - CharacteristicMesh.Damped, 0, solvers.Length - 1)];
        CrankNicolsonSweep sweep = new(mesh, Rows, Grid.Inside * modes, modes, backend, SolverOf);
        sweep.Run(threads, observe, cancellation);
    }

    /// <summary>Entry i is P(Z &gt; w) from the start, at the z of cell i on the last diagonal.</summary>
    public double[] LastDiagonal(CharacteristicMesh mesh, IGenerator[] generators, int threads)
    {
        double[] tail = new double[mesh.Cells];
        double[] weights = startWeights.Value;
        Solve(mesh, generators, threads, (diagonal, first, values) =>
        {
            if (diagonal == mesh.Diagonals - 1)
            {
                // The lanes before this one are cells past the mesh's side in y.
                int skipped = Math.Max(0, diagonal - mesh.Cells + 1 - first);
                int lanes = values.Length / weights.Length;
                int end = Math.Min(lanes, mesh.Cells - first);
                Span<double> sums = tail.AsSpan(first + skipped, end - skipped);
                for (int row = 0; row < weights.Length; row++)
                {
                    RowMath.AddMultiple(sums, weights[row], values[((row * lanes) + skipped)..]);
                }
            }
        });
        return tail;
    }

    /// <summary>P(Z &gt; 0) and P(Z = T), from an absorbing threshold. On the mesh they converge only at order ½.</summary>
    /// <remarks>
    /// The step is the two-stage L-stable one of Alexander (1977). Crank–Nicolson's would ring at the threshold.
    /// </remarks>
    /// <param name="generators">The generator at each of the equal steps that fill the window.</param>
    public (double AnyFade, double AllFaded) Atoms(IGenerator[] generators)
    {
        double stage = 1 - Math.Sqrt(0.5);
        double time = stage * model.Horizon / generators.Length;
        int inside = Grid.Inside * modes;
        double[] source = new double[modes];
        double[] constant = [.. Enumerable.Range(0, Rows).Select(row => row % modes == 0 ? 1.0 : 0)];
        double[] values = [.. constant.Select((one, row) => row < inside ? one : 0)];
        double[] staged = new double[Rows];
        BandedSolver solver = new(Rows, band, band, backend);
        void AddSource(double times)
        {
            for (int mode = 0; mode < modes; mode++)
            {
                values[inside + mode] += times * source[mode];
            }
        }

        for (int step = 0; step < generators.Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (step == 0 || model.DependsOnTime)
            {
                IGenerator mean = generators[Math.Max(0, step - 1)].AveragedWith(generators[step]);
                double[] rows = mean.ImplicitRows(Grid.Inside, time, time);
                Absorb(rows, Grid.Inside - 1, Grid.Inside);
                source = Absorb(rows, Grid.Inside, Grid.Inside - 1);
                solver.Factor(rows);
            }

            AddSource(1);
            solver.Solve(values, staged);
            AddSource(-1);
            for (int row = 0; row < values.Length; row++)
            {
                values[row] += ((1 - stage) / stage * (staged[row] - values[row])) + (constant[row] * CrankNicolsonSweep.Floor);
            }

            AddSource(1);
            solver.Solve(values, values);
        }

        double[] weights = startWeights.Value;
        double anyFade = weights.Select((weight, row) => weight * (row < inside ? constant[row] : values[row])).Sum();
        double allFaded = weights.Take(inside).Zip(values, (weight, value) => weight * value).Sum();
        return (anyFade, allFaded);
    }

    /// <summary>
    /// Replaces a ring's coupling to its neighbour across the threshold by a Dirichlet condition at the threshold. Returns each
    /// mode's source term for a boundary value of 1.
    /// </summary>
    private double[] Absorb(double[] rows, int ring, int neighbour)
    {
        double[] centres = Grid.Centres;
        double[] source = new double[modes];
        int reach = band - modes;
        for (int mode = 0; mode < modes; mode++)
        {
            for (int other = Math.Max(0, mode - reach); other <= Math.Min(modes - 1, mode + reach); other++)
            {
                int own = (((ring * modes) + mode) * ((2 * band) + 1)) + band + other - mode;
                ref double link = ref rows[own + ((neighbour - ring) * modes)];
                double weight = -link * (centres[neighbour] - centres[ring]) / (Grid.Faces[Grid.Inside] - centres[ring]);
                rows[own] += link + weight;
                link = 0;
                source[mode] += other == 0 ? weight : 0;
            }
        }

        return source;
    }

    private BandedSolver Factored(double[] rows)
    {
        BandedSolver solver = new(Rows, band, band, backend);
        solver.Factor(rows);
        return solver;
    }
}
