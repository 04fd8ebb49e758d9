using FastFade.Core.Checks;
using FastFade.Core.Threading;
using FastFade.Pde.Projections;

namespace FastFade.Pde.Backward;

/// <summary>Kolmogorov's backward equation for the continuous fade time, on one grid in the envelope.</summary>
internal sealed class BackwardEquation
{
    /// <summary>Rounding grows with the rate times the horizon, and refining does not reveal it.</summary>
    private const double LongestWindow = 1e6;

    private readonly FadeProblem problem;
    private readonly ProjectedPower power;
    private readonly Backend backend;
    private readonly CancellationToken cancellation;
    private readonly double[] faces, centres;
    private readonly Lazy<double[]> startWeights;

    public BackwardEquation(
        FadeProblem problem, ProjectedPower power, int fineness, Backend backend, CancellationToken cancellation)
    {
        this.problem = problem;
        this.power = power;
        this.backend = backend;
        this.cancellation = cancellation;
        double rate = 2 * problem.Channel.Markov.FastestReversion;
        Require.That(
            rate * problem.Horizon <= LongestWindow,
            "horizon",
            $"For the backward equation the rate times the horizon must be at most {Require.Show(LongestWindow, 1)}. "
            + "In so long a window the fade time hardly varies, and its moments describe it.");
        Grid = new(problem, fineness);
        faces = [.. Enumerable.Range(0, Grid.Count + 1).Select(Grid.Face)];
        centres = [.. Enumerable.Range(0, Grid.Count).Select(Grid.Centre)];
        startWeights = new(Grid.StartWeights);
    }

    public EnvelopeGrid Grid { get; }

    /// <summary>Entry d is the generator with d + 1 of these even steps left before the horizon.</summary>
    public Generator[] Generators(int steps, int threads)
    {
        Generator At(long step) => new(faces, centres, power.At(problem.Horizon * (steps - step - 1) / steps));
        var generators = new Generator[steps];
        Array.Fill(generators, At(0));
        if (power.DependsOnTime)
        {
            Workers.ForEach(steps - 1, threads, (_, n) => generators[n + 1] = At(n + 1), cancellation);
        }

        return generators;
    }

    /// <summary>Solves every cell of a mesh, with one generator for each step of time or one for all.</summary>
    public void Solve(CharacteristicMesh mesh, Generator[] generators, int threads, CrankNicolsonSweep.Observer observe)
    {
        var solvers = new BandedSolver[generators.Length];
        for (int d = 0; d < solvers.Length; d++)
        {
            solvers[d] = d > 0 && generators[d] == generators[d - 1]
                ? solvers[d - 1]
                : Factored(generators[d].ImplicitRows(Grid.Inside, mesh.FadedStep / 2, mesh.ClearStep / 2));
        }

        BandedSolver SolverOf(int diagonal) => solvers[Math.Clamp(diagonal - CharacteristicMesh.Damped, 0, solvers.Length - 1)];
        CrankNicolsonSweep sweep = new(mesh, Grid.Count, Grid.Inside, backend, SolverOf);
        sweep.Run(threads, observe, cancellation);
    }

    /// <summary>Entry i is P(Z &gt; w) from the start, at the z of cell i on the last diagonal.</summary>
    public double[] LastDiagonal(CharacteristicMesh mesh, Generator[] generators, int threads)
    {
        double[] tail = new double[mesh.Cells];
        double[] weights = startWeights.Value;
        Solve(mesh, generators, threads, (diagonal, first, values) =>
        {
            int lanes = values.Length / weights.Length;
            for (int i = first; diagonal == mesh.Diagonals - 1 && i < Math.Min(first + lanes, mesh.Cells); i++)
            {
                for (int row = 0; row < weights.Length && diagonal - i < mesh.Cells; row++)
                {
                    tail[i] += weights[row] * values[(row * lanes) + i - first];
                }
            }
        });
        return tail;
    }

    /// <summary>P(Z &gt; 0) and P(Z = T), which the mesh reaches only at order ½. Here the threshold absorbs.</summary>
    /// <remarks>
    /// The step is the two-stage L-stable one of Alexander (1977). Crank–Nicolson's would ring at the threshold.
    /// </remarks>
    /// <param name="generators">Those of even steps that fill the horizon.</param>
    public (double AnyFade, double AllFaded) Atoms(Generator[] generators)
    {
        double stage = 1 - Math.Sqrt(0.5);
        double time = stage * problem.Horizon / generators.Length;
        double source = 0;
        int inside = Grid.Inside;
        double[] values = [.. centres.Select((_, cell) => cell < inside ? 1.0 : 0)];
        double[] staged = new double[values.Length];
        BandedSolver solver = new(values.Length, 1, 1, backend);
        for (int step = 0; step < generators.Length; step++)
        {
            cancellation.ThrowIfCancellationRequested();
            if (step == 0 || power.DependsOnTime)
            {
                double[] rows =
                    Generator.Between(generators[Math.Max(0, step - 1)], generators[step]).ImplicitRows(inside, time, time);
                Absorb(rows, inside - 1, inside);
                source = Absorb(rows, inside, inside - 1);
                solver.Factor(rows);
            }

            values[inside] += source;
            solver.Solve(values, staged);
            values[inside] -= source;
            for (int cell = 0; cell < values.Length; cell++)
            {
                values[cell] += ((1 - stage) / stage * (staged[cell] - values[cell])) + CrankNicolsonSweep.Floor;
            }

            values[inside] += source;
            solver.Solve(values, values);
        }

        double[] weights = startWeights.Value;
        double anyFade = weights.Select((weight, cell) => weight * (cell < inside ? 1 : values[cell])).Sum();
        double allFaded = weights.Take(inside).Zip(values, (weight, value) => weight * value).Sum();
        return (anyFade, allFaded);
    }

    /// <summary>Links a cell to the threshold in place of its neighbour across it, and returns that link's weight.</summary>
    private double Absorb(double[] rows, int cell, int neighbour)
    {
        ref double link = ref rows[(3 * cell) + 1 + neighbour - cell];
        double weight = -link * (centres[neighbour] - centres[cell]) / (faces[Grid.Inside] - centres[cell]);
        rows[(3 * cell) + 1] += link + weight;
        link = 0;
        return weight;
    }

    private BandedSolver Factored(double[] rows)
    {
        BandedSolver solver = new(Grid.Count, 1, 1, backend);
        solver.Factor(rows);
        return solver;
    }
}
