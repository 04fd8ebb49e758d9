namespace FastFade;

/// <summary>
/// Gradients with no sampling: in closed form, or by fourth-order differences of values that are good to ten digits.
/// </summary>
internal static class ExactGradient
{
    private const double SolverError = 1e-9, RelativeStep = 2e-3;

    /// <summary>The predicted multiply-adds up to which this is the default for a tail: a few seconds.</summary>
    private const double MostWorkByDefault = 2e11;

    /// <summary>
    /// A central rule, and two one-sided ones for the ends of a range: offsets, weights, and second-order weights.
    /// </summary>
    private static readonly (int Offset, double Weight, double Rough)[][] Stencils =
    [
        [(-2, 1.0 / 12, 0), (-1, -2.0 / 3, -0.5), (1, 2.0 / 3, 0.5), (2, -1.0 / 12, 0)],
        [(0, -25.0 / 12, -1.5), (1, 4, 2), (2, -3, -0.5), (3, 4.0 / 3, 0), (4, -0.25, 0)],
        [(0, 25.0 / 12, 1.5), (-1, -4, -2), (-2, 3, 0.5), (-3, -4.0 / 3, 0), (-4, 0.25, 0)],
    ];

    public static Gradient OfMean(FadeProblem problem, GradientOptions options, ProgressMeter meter)
    {
        Estimate Mean(FadeProblem changed) => MeanFadeTime.Of(changed, meter.Cancellation);
        Estimate mean = Mean(problem);

        // At K = 0 the line of sight grows as √K, and the chain rule has no finite factor.
        double[][]? directions =
            problem.Channel is IqChannel ? [.. options.Parameters!.Select(parameter => problem.Direction(parameter))] : null;
        if (directions is null || mean.Value == 0 || !directions.All(direction => direction.All(double.IsFinite)))
        {
            return Differences(problem, options, mean, Mean, meter);
        }

        Estimate[] slopes = OutageGradient.OfMean(problem, directions, meter.Cancellation);
        return Judge(
            problem,
            options,
            mean,
            [.. slopes.Select(slope => (slope, Estimate.Around(slope.Value / mean.Value, slope.Error / mean.Value)))]);
    }

    /// <summary>Why the exact solver cannot differentiate this tail, or null where it can.</summary>
    public static string? Obstacle(FadeProblem problem, double fadeTime, GradientOptions options)
    {
        ExactSolver[] solvers =
            [.. options.Parameters!.Select(parameter => Solver(Points(problem, parameter)[^1].Problem, fadeTime))];
        double work = 4 * solvers.Sum(solver => solver.Work);
        return work <= (options.Method == GradientMethod.Auto ? MostWorkByDefault : ExactSolver.MostWork)
            && solvers.All(solver => solver.Bytes <= ExactSolver.MostBytes)
            ? null
            : $"it would need {Require.Show(work, 2)} multiply-adds "
                + $"and {Require.Show(solvers.Max(solver => solver.Bytes) / 1e9, 2)} GB";
    }

    public static Gradient OfTail(FadeProblem problem, double fadeTime, GradientOptions options, ProgressMeter meter)
    {
        int count = problem.SamplesToExceed(fadeTime);
        Estimate Tail(FadeProblem changed) =>
            Solver(changed, fadeTime).Solve(options.Backend, options.Threads, new(null, meter.Cancellation)).Ccdf[count - 1];
        return Differences(problem, options, Tail(problem), Tail, meter);
    }

    private static ExactSolver Solver(FadeProblem problem, double fadeTime) =>
        new(problem, Scheme.Exact, [fadeTime], SolverError);

    /// <summary>The logarithm is differenced, as it is far straighter than a tail.</summary>
    private static Gradient Differences(
        FadeProblem problem, GradientOptions options, Estimate value, Func<FadeProblem, Estimate> quantity, ProgressMeter meter)
    {
        List<(Estimate, Estimate)> derivatives = [];
        foreach (Parameter parameter in options.Parameters!)
        {
            double slope = 0, rough = 0, noise = 0;
            foreach (var (changed, weight, roughWeight) in value.Value > 0 ? Points(problem, parameter) : [])
            {
                Estimate at = quantity(changed);
                double log = Math.Log(Math.Max(at.Value, double.Epsilon) / value.Value);
                (slope, rough) = (slope + (weight * log), rough + (roughWeight * log));
                noise += Math.Abs(weight) * Math.Min(1, at.RelativeError);
            }

            double error = Math.Abs(slope - rough) + noise;
            derivatives.Add(value.Value > 0
                ? (Estimate.Around(slope * value.Value, error * value.Value), Estimate.Around(slope, error))
                : (Estimate.Around(0, value.Error), Estimate.Around(double.NaN, double.NaN)));
            meter.Report((double)derivatives.Count / options.Parameters.Count);
        }

        return Judge(problem, options, value, [.. derivatives]);
    }

    /// <summary>The first stencil that stays within the parameter's range, and on one side of a fixed start.</summary>
    private static (FadeProblem Problem, double Weight, double Rough)[] Points(FadeProblem problem, Parameter parameter)
    {
        double step = RelativeStep * problem.Scale(parameter), value = problem.Get(parameter);
        FadeProblem? Changed(int offset) => problem.TryWith(parameter, value + (offset * step));
        var stencil = Stencils.First(
            points => points.All(point => Changed(point.Offset) is { } changed && changed.StartsFaded == problem.StartsFaded));
        return Array.ConvertAll(stencil, point => (Changed(point.Offset)!, point.Weight / step, point.Rough / step));
    }

    private static Gradient Judge(
        FadeProblem problem, GradientOptions options, Estimate value, (Estimate Plain, Estimate)[] derivatives)
    {
        bool converged = options.RelativeError is not { } target
            || GradientRun.RelativeError(problem, options, derivatives.Select(each => each.Plain)) <= target;
        return new(options, value, derivatives)
        {
            Converged = converged,
            Warnings =
            [
                .. Cautions.When(
                    value.Value == 0, "The quantity is below the range of a double. It and its derivatives are reported as 0."),
                .. Cautions.Unconverged(converged, options.RelativeError ?? 0),
            ],
        };
    }
}
