namespace FastFade;

/// <summary>
/// The law of a continuous fade time: the backward equation on ever finer grids, until the error is small enough.
/// </summary>
/// <remarks>
/// One triangle of square cells gives the whole curve. Where the coefficients do not change in time, a rectangle fitted to
/// one fade time gives that point far more cheaply, so points that are asked for, or that the triangle missed, get one.
/// </remarks>
internal sealed class BackwardSolver(FadeProblem problem, ProjectedPower power, Backend backend, int threads, ProgressMeter meter)
{
    public const double DefaultError = 1e-3;

    /// <summary>Probabilities below this are reported as 0.</summary>
    public const double Smallest = 1e10 * Sweep.Floor;

    /// <summary>With no fade times given, the error applies to the probabilities above this.</summary>
    public const double LeastTargeted = 1e-9;

    /// <summary>The most rows of cells in one solve: a few seconds. A triangle that rectangles can mend gets a tenth.</summary>
    private const double MostWork = 8e9;

    /// <summary>The steps of time for each unit of fineness, which balance the errors in time and in the envelope.</summary>
    private const int TriangleSteps = 24, RectangleSteps = 8;

    /// <summary>The whole curve is kept at this many even angles.</summary>
    private const int Knots = 2048;

    private readonly List<BackwardEquation> equations = [];
    private readonly Dictionary<double, (double Value, double Error)> points = [];

    /// <summary>Solves to a relative error at some fade times, and for the rest of the curve too where that is asked.</summary>
    public (ContinuousCurve Curve, bool Converged) Solve(IReadOnlyList<double> at, bool isWhole, double target)
    {
        double horizon = problem.Horizon;
        double[] times = [.. at.Where(time => time < horizon).Distinct().Order()];
        bool IsMet(double time) =>
            points.TryGetValue(time, out var point) && point.Error <= Math.Max(target * point.Value, Smallest);
        bool IsRare(double time) => points.TryGetValue(time, out var point) && point.Value + point.Error < LeastTargeted;
        IEnumerable<double> missed = times.TakeWhile(time => !(isWhole && IsRare(time))).Where(time => !IsMet(time));
        (Estimate Mean, Estimate Variance) moments = default;
        if (isWhole || (power.DependsOnTime && times.Length > 0))
        {
            double[] knots =
                [.. Enumerable.Range(0, Knots).Select(n => horizon * Math.Pow(Math.Sin(Math.PI / 2 * n / Knots), 2))];
            moments = SolveTriangle([.. isWhole ? knots.Union(times) : times], isDone: () => !missed.Any());
        }

        double budget = MostWork;
        foreach (double time in power.DependsOnTime ? [] : missed)
        {
            SolveRectangle(time, target, isWhole ? LeastTargeted : Smallest, budget);
            meter.Report((Array.BinarySearch(times, time) + 1.0) / times.Length);

            // Beyond a point that was out of reach, the tail only gets harder.
            budget = IsMet(time) ? MostWork : MostWork / 100;
        }

        // An exact projection keeps the outage probability, whose integral is a far better mean than the curve's.
        Estimate mean = isWhole && power.Kind == Projection.Exact ? MeanFadeTime.Of(problem, meter.Cancellation) : moments.Mean;
        return (new(horizon, points) { Mean = mean, Variance = moments.Variance }, !missed.Any());
    }

    private (Estimate Mean, Estimate Variance) SolveTriangle(double[] times, Func<bool> isDone)
    {
        double horizon = problem.Horizon, budget = power.DependsOnTime ? MostWork : MostWork / 10;
        double setUp = !power.DependsOnTime ? 0 : power.NeedsQuadrature ? 5000 : 400;
        static int Steps(int rung) => TriangleSteps * Ladder.Fineness(rung);
        double Work(int rung) => Rows(rung) * Steps(rung) * ((Steps(rung) / 2) + setUp);
        Ladder ladder = new();
        do
        {
            int steps = Steps(ladder.Rungs);
            BackwardEquation equation = Equation(ladder.Rungs);
            Generator[] generators = equation.Generators(steps, threads);
            var mesh = Mesh.Triangle(horizon, steps);
            DiagonalCurve curve =
                new(horizon, mesh, equation.LastDiagonal(mesh, generators, threads), equation.Atoms(generators));
            var (mean, variance) = curve.Moments();
            meter.Report(power.DependsOnTime ? Work(ladder.Rungs) / budget : 0);
            ladder.Add([.. times.Select(curve.At), mean, variance]);
            for (int i = 0; i < times.Length && ladder.Rungs >= Ladder.LeastRungs; i++)
            {
                var (value, error) = ladder.Estimate(i);
                points[times[i]] = (value, error + curve.Doubt(times[i]));
            }
        }
        while (ladder.Rungs < Ladder.LeastRungs || (!isDone() && Work(ladder.Rungs) <= budget));

        static Estimate Bounded((double Value, double Error) moment, double most) =>
            Estimate.Within(moment.Value, Math.Min(moment.Error + (Smallest * most), most), most);
        return (
            Bounded(ladder.Estimate(times.Length), horizon), Bounded(ladder.Estimate(times.Length + 1), horizon * horizon / 4));
    }

    private void SolveRectangle(double time, double target, double negligible, double budget)
    {
        Ladder ladder = new();
        while (true)
        {
            int steps = RectangleSteps * Ladder.Fineness(ladder.Rungs);
            BackwardEquation equation = Equation(ladder.Rungs);
            Generator[] generators = equation.Generators(steps, threads);
            ladder.Add([time == 0
                ? equation.Atoms(generators).AnyFade
                : equation.LastDiagonal(Mesh.Rectangle(problem.Horizon, time, steps), generators, threads)[^1]]);
            if (ladder.Rungs >= Ladder.LeastRungs && ladder.Estimate(0) is var point
                && (point.Error <= target * point.Value || point.Value + point.Error < negligible
                    || Rows(ladder.Rungs) * Math.Pow(RectangleSteps * Ladder.Fineness(ladder.Rungs), 2) > budget))
            {
                points[time] = points.TryGetValue(time, out var known) && known.Error < point.Error ? known : point;
                return;
            }
        }
    }

    private double Rows(int rung) => (double)Equation(0).Grid.Count * Ladder.Fineness(rung) / Ladder.Fineness(0);

    private BackwardEquation Equation(int rung)
    {
        if (rung == equations.Count)
        {
            equations.Add(new(problem, power, Ladder.Fineness(rung), backend, meter.Cancellation));
        }

        return equations[rung];
    }
}
