using FastFade.Core.Checks;
using FastFade.Pde.Backward;

namespace FastFade.Pde.Lines;

/// <summary>A host's equation in one dimension, which is faded below a level.</summary>
internal sealed class LineModel : IBackwardModel
{
    /// <summary>What one row's coefficients cost, where the host's functions are short.</summary>
    private const double CoefficientWork = 400;

    /// <summary>
    /// Rounding grows with the times that a path crosses the finest cells. This many match the envelope's longest window.
    /// </summary>
    private const double MaxCrossings = 1e6;

    /// <summary>Finer cells, as a share of the level, would be lost in its rounding.</summary>
    private const double MinShareOfLevel = 1e-9;

    /// <summary>The grid's scale is then about one deviation, which short times from a start on the level need.</summary>
    private const double ScaleOverRange = 0.25;

    /// <summary>The scale is at most this many times the move of the noise in the shortest fade time.</summary>
    private const double ScaleOverShortestMove = 8;

    /// <summary>The likely part of the line is some 16 deviations wide, and paths spend their time in about two.</summary>
    private const double LikelyOverVisited = 8;

    /// <summary>The most by which all the grids are made finer, so that they see a narrow feature of the coefficients.</summary>
    private const int MaxRefinement = 8;

    /// <summary>The grid on which such features are looked for has four cells to each of the finest that may be judged.</summary>
    private const int SurveyFineness = 256;

    private readonly LineGrid.Focus level, start;
    private readonly LineCoefficients coefficients;
    private readonly int refinement = 1;

    /// <param name="problem">A continuous problem in one dimension, from a fixed start.</param>
    /// <param name="level">A level strictly between its bounds.</param>
    /// <param name="fadeTimes">The times that will be asked about.</param>
    /// <param name="backend">A resolved back end.</param>
    /// <param name="cancellation">Stops the search for the walls.</param>
    public LineModel(
        EquationProblem problem, double level, IEnumerable<double> fadeTimes, Backend backend, CancellationToken cancellation)
    {
        Horizon = problem.Horizon;
        coefficients = new(problem);
        LineSurvey survey = new(problem, level);
        double diffusivity = survey.DiffusivityAtLevel;
        Require.That(
            diffusivity > 0, "steps", "Continuous time needs an equation with noise at the level. Give a number of steps.");

        Bounds = DomainBounds.Around(problem, level, backend, cancellation);
        double shortest = fadeTimes.Select(time => Math.Min(time, Horizon - time)).Where(time => time > 0).Append(Horizon).Min();
        double widest = Math.Min(ScaleOverRange * Bounds.Range, ScaleOverShortestMove * Math.Sqrt(2 * diffusivity * shortest));
        double scale = survey.ScaleAtLevel(Bounds, widest);
        this.level = new(level, scale);
        start = new(problem.Start[0], survey.ScaleAtStart(Bounds, scale));

        LineGrid coarse = LineAt(RichardsonExtrapolation.Fineness(0));
        Require.That(
            survey.IsStateTheSignal(coarse),
            "signal",
            "In continuous time the signal must be the state itself. Write the equation for it, or give a number of steps.");
        double visited = (Bounds.Likely.High - Bounds.Likely.Low) / LikelyOverVisited;
        Require.That(
            diffusivity * Horizon <= MaxCrossings * coarse.Scale * visited && coarse.Scale > MinShareOfLevel * Math.Abs(level),
            "horizon",
            "The backward equation's cells would be too fine for so long a window. A very short fade time, a level very near a "
            + "bound, or a fast drift needs such cells. Shorten the window, or give a number of steps.");
        DependsOnTime = survey.ChangesInTime(coarse);

        // Where the last of the fewest grids sees a feature, their differences show what the earlier ones missed of it.
        LineRoughness roughness = new(problem, LineAt(SurveyFineness));
        int lastFineness = RichardsonExtrapolation.Fineness(RichardsonExtrapolation.MinLevels - 1);
        double? Unresolved() => roughness.Unresolved(LineAt(refinement * lastFineness), Bounds.Likely);
        string? jump = roughness.JumpInState() ?? (DependsOnTime ? roughness.JumpInTime(coarse) : null);
        double? unresolved = jump is null ? Unresolved() : null;
        while (unresolved is not null && refinement < MaxRefinement)
        {
            refinement *= 2;
            unresolved = Unresolved();
        }

        RoughPlace = jump ?? (unresolved is { } place ? $"near x = {Require.Show(place, 3)}" : null);
    }

    /// <summary>Where a coefficient changes too abruptly for the grids, in words. Null where none does.</summary>
    public string? RoughPlace { get; }

    public DomainBounds Bounds { get; }

    public bool DependsOnTime { get; }

    public double Horizon { get; }

    public double SetUpWork => CoefficientWork;

    public Estimate? MeanFromOutage(CancellationToken cancellation) => null;

    public CellGrid GridAt(int fineness) => LineAt(refinement * fineness);

    public (int Modes, int Band) ShapeAt(int fineness) => (1, 1);

    public IGenerator GeneratorAt(CellGrid grid, double time) => coefficients.GeneratorAt(grid, time);

    public double[] StartWeights(CellGrid grid) => grid.StartWeights();

    private LineGrid LineAt(int fineness) => new(level, start, (Bounds.Low, Bounds.High), fineness);
}
