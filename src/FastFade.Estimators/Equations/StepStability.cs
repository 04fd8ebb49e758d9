using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Simd.Equations;

namespace FastFade.Estimators.Equations;

/// <summary>Compares the scheme's step with the time in which an equation's drift pulls the state back.</summary>
/// <remarks>
/// Their ratio is k·Δt, where −k is the slope of a coordinate's drift in that coordinate. From 2 on, each step overshoots by more
/// than it corrects, and the paths grow without bound. The median over some paths is taken, since a drift such as 1/x is that
/// steep in a few places and does no harm.
/// </remarks>
internal static class StepStability
{
    /// <summary>Enough for paths to leave a start that is not typical, and too few for unstable ones to overflow.</summary>
    private const int PilotPaths = 16, PilotSteps = 16;

    /// <summary>From this ratio on, Euler's scheme makes a steady variance too large by a third or more.</summary>
    private const double CoarseRatio = 0.5;

    /// <summary>A ratio that is 2 but for the rounding of a slope is unstable too.</summary>
    private const double UnstableRatio = 2 - 1e-6;

    /// <summary>At this ratio that excess is 5%.</summary>
    private const double FairRatio = 0.1;

    /// <summary>A slope is taken across this share of a step's move, which is well above the rounding of the state.</summary>
    private const double Nudge = 1e-3;

    /// <summary>Refuses an unstable step, and returns the warning of a coarse one.</summary>
    public static string[] Check(EquationProblem problem, SimulationOptions options)
    {
        double ratio = problem.SchemeStep * FastestReversion(problem, options);
        string found = $"The step is {Require.Show(ratio, 2)} times the time in which the drift reverts";
        string advice = $"Take {Require.Show(Math.Round(ratio / FairRatio * problem.Substeps))} substeps or more.";
        Require.That(ratio < UnstableRatio, nameof(problem.Substeps), $"{found}, so the scheme is unstable. {advice}");
        return Warning.When(ratio >= CoarseRatio, $"{found}, so the bias is likely large. {advice}");
    }

    private static double FastestReversion(EquationProblem problem, SimulationOptions options)
    {
        double step = problem.SchemeStep;
        int dimensions = problem.Equation.Dimensions;
        EquationBlock block = new(problem, PilotPaths, options);
        double[] State() => [.. Enumerable.Range(0, dimensions).SelectMany(each => block.Coordinate(each).Span.ToArray())];
        List<double>[] reversions = [.. Enumerable.Range(0, dimensions).Select(_ => new List<double>())];
        block.Reset(firstPath: 0, PilotPaths);
        for (int taken = 0; taken < Math.Min(PilotSteps, (problem.Window.Samples - 1L) * problem.Substeps); taken++)
        {
            double[] before = State();
            block.Draw();
            block.Move();
            double[] after = State();
            double[] drifts = new double[before.Length];
            double[] nudgedDrifts = new double[before.Length];
            problem.Equation.Drift.Call(taken * step, before, drifts);
            for (int coordinate = 0; coordinate < dimensions; coordinate++)
            {
                // A nudge towards the next state stays within the bounds.
                double[] nudged = [.. before];
                int[] entries = [.. Enumerable.Range(coordinate * PilotPaths, PilotPaths)];
                Array.ForEach(entries, at => nudged[at] += Nudge * (after[at] - before[at]));
                problem.Equation.Drift.Call(taken * step, nudged, nudgedDrifts);
                reversions[coordinate].AddRange(
                    entries.Select(at => (drifts[at] - nudgedDrifts[at]) / (nudged[at] - before[at])).Where(double.IsFinite));
            }
        }

        return reversions.Max(each => each.Count == 0 ? 0 : each.Order().ElementAt(each.Count / 2));
    }
}
