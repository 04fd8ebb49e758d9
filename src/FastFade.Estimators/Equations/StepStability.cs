using System.Numerics;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Simd.Equations;
using MathNet.Numerics.LinearAlgebra;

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
    /// <remarks>
    /// A step that only the coupling of coordinates makes unstable is not refused, since a drift that is not linear may still
    /// hold such paths. Its result is not to be trusted.
    /// </remarks>
    public static (string[] Warnings, bool IsStable) Check(EquationProblem problem, SimulationOptions options)
    {
        string Advice(double ratio) =>
            $"Take {Require.Show(Math.Round(ratio / FairRatio * problem.Substeps))} substeps or more.";
        List<double[,]> jacobians = Jacobians(problem, options);
        double ReversionOf(int coordinate) => Median(jacobians.Select(slopes => -slopes[coordinate, coordinate]));
        double own = problem.SchemeStep * Enumerable.Range(0, problem.Equation.Dimensions).Max(ReversionOf);
        string found = $"The step is {Require.Show(own, 2)} times the time in which the drift reverts";
        Require.That(own < UnstableRatio, nameof(problem.Substeps), $"{found}, so the scheme is unstable. {Advice(own)}");

        double coupled = problem.SchemeStep * Median(jacobians.Select(slopes => CoupledRate(slopes, problem.Horizon)));
        if (coupled <= own)
        {
            return (Warning.When(own >= CoarseRatio, $"{found}, so the bias is likely large. {Advice(own)}"), IsStable: true);
        }

        bool isStable = coupled < UnstableRatio;
        string effect = isStable ? "the bias is likely large" : "the scheme is unstable. Do not rely on the result";
        string warning = $"The step is too long for the way that the drift couples the coordinates, so {effect}.";
        return (Warning.When(coupled >= CoarseRatio, $"{warning} {Advice(coupled)}"), isStable);
    }

    /// <summary>The median of the values that are finite, or 0 where there are none.</summary>
    private static double Median(IEnumerable<double> values)
    {
        double[] sorted = [.. values.Where(double.IsFinite).Order()];
        return sorted.Length == 0 ? 0 : sorted[sorted.Length / 2];
    }

    /// <summary>The k of the worst mode of a drift that couples its coordinates, or 0 for any other drift.</summary>
    /// <remarks>
    /// A mode that decays at the rate d and turns at ω is stable while (d + ω²/d)·Δt is below 2, so that sum is its k. The
    /// scheme's growth builds up for the horizon at most, which puts a floor under the d of the second term.
    /// </remarks>
    private static double CoupledRate(double[,] slopes, double horizon)
    {
        Matrix<double> jacobian = Matrix<double>.Build.DenseOfArray(slopes).Map(slope => double.IsFinite(slope) ? slope : 0);
        bool isCoupled = jacobian.EnumerateIndexed().Any(entry => entry.Item1 != entry.Item2 && entry.Item3 != 0);
        double RateOf(Complex mode) =>
            Math.Max(0, -mode.Real) + (mode.Imaginary * mode.Imaginary / Math.Max(Math.Abs(mode.Real), 1 / horizon));
        return isCoupled ? jacobian.Evd().EigenValues.Max(RateOf) : 0;
    }

    /// <summary>
    /// At each step of some paths, the slope of each row's drift in each column's coordinate. Those of a coordinate that did not
    /// move are not finite.
    /// </summary>
    private static List<double[,]> Jacobians(EquationProblem problem, SimulationOptions options)
    {
        double step = problem.SchemeStep;
        int dimensions = problem.Equation.Dimensions;
        EquationBlock block = new(problem, PilotPaths, options);
        double[] State() => [.. Enumerable.Range(0, dimensions).SelectMany(each => block.Coordinate(each).Span.ToArray())];
        List<double[,]> jacobians = [];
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
            double[][,] ofPaths = [.. Enumerable.Range(0, PilotPaths).Select(_ => new double[dimensions, dimensions])];
            for (int column = 0; column < dimensions; column++)
            {
                // A nudge towards the next state stays within the bounds.
                double[] nudged = [.. before];
                int[] entries = [.. Enumerable.Range(column * PilotPaths, PilotPaths)];
                Array.ForEach(entries, at => nudged[at] += Nudge * (after[at] - before[at]));
                problem.Equation.Drift.Call(taken * step, nudged, nudgedDrifts);
                for (int at = 0; at < drifts.Length; at++)
                {
                    var (row, path) = Math.DivRem(at, PilotPaths);
                    double moved = nudged[entries[path]] - before[entries[path]];
                    ofPaths[path][row, column] = (nudgedDrifts[at] - drifts[at]) / moved;
                }
            }

            jacobians.AddRange(ofPaths);
        }

        return jacobians;
    }
}
