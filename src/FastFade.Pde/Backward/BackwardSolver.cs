using FastFade.Core.Threading;

namespace FastFade.Pde.Backward;

/// <summary>
/// The law of a continuous fade time: the backward equation on ever finer grids, until the error is small enough.
/// </summary>
/// <remarks>
/// A triangular <see cref="CharacteristicMesh"/> gives the whole curve. If the coefficients are constant in time, a rectangular
/// mesh gives one fade time far more cheaply, so it is used for single points and for those that the triangle left inaccurate.
/// </remarks>
internal sealed class BackwardSolver(IBackwardModel model, Backend backend, int threads, ProgressMeter meter)
{
    /// <summary>The method is of second order, so each further digit costs some thirty times the work.</summary>
    public const double DefaultError = 1e-3;

    /// <summary>Probabilities below this are reported as 0.</summary>
    public const double Smallest = 1e10 * CrankNicolsonSweep.Floor;

    /// <summary>With no fade times given, the error applies to the probabilities above this.</summary>
    public const double MinTargeted = 1e-9;

    /// <summary>The work limit of one solve, in tridiagonal rows summed over the mesh's cells: a few seconds.</summary>
    private const double MaxWork = 8e9;

    /// <summary>The triangular mesh gets less work where rectangular ones can refine its inaccurate points later.</summary>
    private const double MaxTriangleWork = MaxWork / 10;

    /// <summary>The work limit after a fade time has missed its target, since longer ones are harder still.</summary>
    private const double MaxWorkAfterMiss = MaxWork / 100;

    /// <summary>The work limit of one fade time where a fallback solver exists: about what that solver would take.</summary>
    private const double MaxWorkBeforeFallback = MaxWork / 20;

    /// <summary>A pair of diagonals beyond the first costs this share of a tridiagonal row.</summary>
    private const double WorkPerDiagonal = 0.3;

    /// <summary>The steps of time for each unit of fineness, which balance the errors in time and in the envelope.</summary>
    private const int TriangleSteps = 24, RectangleSteps = 8;

    /// <summary>The whole curve is stored at this many fade times w = T sin²θ, evenly spaced in θ.</summary>
    private const int Knots = 2048;

    private readonly List<BackwardEquation> equations = [];
    private readonly Dictionary<double, (double Value, double Error)> points = [];

    /// <summary>A fallback for P(Z &gt; w) where the grids miss the target error. With it, refinement stops sooner.</summary>
    public Func<double, Estimate>? Fallback { get; init; }

    /// <summary>An absolute error in every probability that refinement does not reveal, as from truncating the domain.</summary>
    public double Leak { get; init; }

    /// <summary>A relative error of the moments that no finer grid would show.</summary>
    public double MomentFloor { get; init; }

    /// <summary>Whether the coarsest grids that give an estimate fit the work limit of a whole curve, or of one point.</summary>
    public bool IsQuick(bool isWhole) => isWhole
        ? TriangleWork(RichardsonExtrapolation.MinLevels - 1) <= MaxWork
        : RectangleWork(RichardsonExtrapolation.MinLevels - 1) <= MaxWorkBeforeFallback;

    /// <summary>Solves to a relative error at some fade times, and for the rest of the curve too where that is asked.</summary>
    public (ContinuousCurve Curve, bool Converged) Solve(IReadOnlyList<double> at, bool isWhole, double target)
    {
        double[] times = [.. at.Where(time => time < model.Horizon).Distinct().Order()];

        // This is read afresh at each use, so it shrinks as points are solved.
        IEnumerable<double> targeted = isWhole ? times.TakeWhile(time => !IsRare(time)) : times;
        IEnumerable<double> missed = targeted.Where(time => !IsMet(time, target));

        Estimate mean = default;
        Estimate variance = default;
        if (isWhole || (model.DependsOnTime && times.Length > 0))
        {
            double[] wanted = isWhole ? [.. KnotTimes().Union(times)] : times;
            (mean, variance) = SolveTriangle(wanted, isDone: () => !missed.Any());
        }

        if (!model.DependsOnTime)
        {
            double max = Fallback is null ? MaxWork : MaxWorkBeforeFallback;
            double budget = max;
            foreach (double time in missed)
            {
                if (Fallback is null || IsQuick(isWhole: false))
                {
                    SolveRectangle(time, target, negligible: isWhole ? MinTargeted : Smallest, budget);
                }

                budget = IsMet(time, target) ? max : MaxWorkAfterMiss;
                if (!IsMet(time, target) && !(isWhole && IsRare(time)) && Fallback?.Invoke(time) is { } fallback)
                {
                    Keep(time, (fallback.Value, fallback.Error));
                }

                meter.Report((Array.BinarySearch(times, time) + 1.0) / times.Length);
            }
        }

        if (isWhole)
        {
            mean = model.MeanFromOutage(meter.Cancellation) ?? mean;
        }

        ContinuousCurve curve = new(model.Horizon, points) { Mean = mean, Variance = variance };
        return (curve, Converged: !missed.Any());
    }

    /// <summary>A moment that lies from 0 to a maximum, with the errors that refinement does not reveal added.</summary>
    private Estimate Bounded((double Value, double Error) moment, double max)
    {
        double unseen = ((Smallest + Leak) * max) + (MomentFloor * moment.Value);
        return Estimate.Within(moment.Value, Math.Min(moment.Error + unseen, max), max);
    }

    private bool IsMet(double time, double target) =>
        points.TryGetValue(time, out var point) && point.Error <= Math.Max(target * point.Value, Smallest);

    private bool IsRare(double time) => points.TryGetValue(time, out var point) && point.Value + point.Error < MinTargeted;

    private IEnumerable<double> KnotTimes() =>
        Enumerable.Range(0, Knots).Select(n => model.Horizon * Math.Pow(Math.Sin(Math.PI / 2 * n / Knots), 2));

    private (Estimate Mean, Estimate Variance) SolveTriangle(double[] times, Func<bool> isDone)
    {
        double horizon = model.Horizon;
        double budget = model.DependsOnTime ? MaxWork : MaxTriangleWork;
        RichardsonExtrapolation extrapolation = new();
        do
        {
            int level = extrapolation.Levels;
            DiagonalCurve curve = TriangleAt(level, TriangleSteps * RichardsonExtrapolation.Fineness(level));
            var (mean, variance) = curve.Moments();
            meter.Report(model.DependsOnTime ? TriangleWork(level) / budget : 0);
            extrapolation.Add([.. times.Select(curve.At), mean, variance]);
            for (int i = 0; i < times.Length && extrapolation.IsReady; i++)
            {
                var (value, error) = extrapolation.Estimate(i);
                points[times[i]] = (value, error + curve.EndError(times[i]) + Leak);
            }
        }
        while (!extrapolation.IsReady || (!isDone() && TriangleWork(extrapolation.Levels) <= budget));

        return (
            Bounded(extrapolation.Estimate(times.Length), max: horizon),
            Bounded(extrapolation.Estimate(times.Length + 1), max: horizon * horizon / 4));
    }

    private DiagonalCurve TriangleAt(int level, int steps)
    {
        BackwardEquation equation = Equation(level);
        IGenerator[] generators = equation.Generators(steps, threads);
        var mesh = CharacteristicMesh.Triangle(model.Horizon, steps);
        return new(model.Horizon, mesh, equation.LastDiagonal(mesh, generators, threads), equation.Atoms(generators));
    }

    private void SolveRectangle(double time, double target, double negligible, double budget)
    {
        bool IsSettled(RichardsonExtrapolation levels)
        {
            var (value, error) = levels.Estimate(0);
            return error <= target * value || value + error < negligible || RectangleWork(levels.Levels) > budget;
        }

        RichardsonExtrapolation extrapolation = new();
        do
        {
            extrapolation.Add([RectangleAt(extrapolation.Levels, time)]);
        }
        while (!extrapolation.IsReady || !IsSettled(extrapolation));

        var (found, errorOfGrids) = extrapolation.Estimate(0);
        Keep(time, (found, errorOfGrids + Leak));
    }

    private void Keep(double time, (double Value, double Error) point)
    {
        bool wasBetter = points.TryGetValue(time, out var known) && known.Error < point.Error;
        if (!wasBetter)
        {
            points[time] = point;
        }
    }

    private double RectangleAt(int level, double time)
    {
        int steps = RectangleSteps * RichardsonExtrapolation.Fineness(level);
        BackwardEquation equation = Equation(level);
        IGenerator[] generators = equation.Generators(steps, threads);
        return time == 0
            ? equation.Atoms(generators).AnyFade
            : equation.LastDiagonal(CharacteristicMesh.Rectangle(model.Horizon, time, steps), generators, threads)[^1];
    }

    private double TriangleWork(int level)
    {
        int steps = TriangleSteps * RichardsonExtrapolation.Fineness(level);
        return Rows(level) * steps * ((steps / 2) + (model.DependsOnTime ? model.SetUpWork : 0));
    }

    private double RectangleWork(int level) =>
        Rows(level) * Math.Pow(RectangleSteps * RichardsonExtrapolation.Fineness(level), 2);

    /// <summary>The cost of one mesh cell at a level of refinement, in tridiagonal rows.</summary>
    private double Rows(int level)
    {
        int fineness = RichardsonExtrapolation.Fineness(level);
        var (modes, band) = model.ShapeAt(fineness);
        double rings = (double)Equation(0).Grid.Count * fineness / RichardsonExtrapolation.Fineness(0);
        return rings * modes * (1 + (WorkPerDiagonal * (band - 1)));
    }

    private BackwardEquation Equation(int level)
    {
        if (level == equations.Count)
        {
            equations.Add(new(model, RichardsonExtrapolation.Fineness(level), backend, meter.Cancellation));
        }

        return equations[level];
    }
}
