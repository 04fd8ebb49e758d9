using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.Gradients;

/// <summary>
/// Fourth-order differences of the logarithm of any positive quantity, which is far straighter than a tail itself.
/// </summary>
/// <remarks>
/// The error is the values' own noise, plus the gap from the second-order differences, which stands for the bias.
/// </remarks>
internal static class LogDifferences
{
    /// <summary>A step shrinks by at most this at a time, and never below this share of the parameter's scale.</summary>
    private const double MaxShrinking = 16, MinStep = 1e-9;

    /// <summary>A step that shrinks aims at this share of the rise that is allowed, so that it seldom shrinks twice.</summary>
    private const double AimedShareOfRise = 0.7;

    /// <summary>
    /// A central rule, and two one-sided ones for the ends of a range: offsets, weights, and second-order weights.
    /// </summary>
    private static readonly (int Offset, double Weight, double Rough)[][] Stencils =
    [
        [(-2, 1.0 / 12, 0), (-1, -2.0 / 3, -0.5), (1, 2.0 / 3, 0.5), (2, -1.0 / 12, 0)],
        [(0, -25.0 / 12, -1.5), (1, 4, 2), (2, -3, -0.5), (3, 4.0 / 3, 0), (4, -0.25, 0)],
        [(0, 25.0 / 12, 1.5), (-1, -4, -2), (-2, 3, 0.5), (-3, -4.0 / 3, 0), (-4, 0.25, 0)],
    ];

    /// <summary>About the values that a gradient takes: the problem's own, and four for each parameter.</summary>
    public static int Evaluations(GradientOptions options) => 1 + (Stencils[0].Length * options.Parameters!.Count);

    /// <summary>
    /// The gradient of a quantity, from its value at the problem itself and a function that gives it at another.
    /// </summary>
    public static Gradient Of(
        FadeProblem problem,
        GradientOptions options,
        Evaluation centre,
        Func<FadeProblem, Evaluation> evaluate,
        StepRule step,
        ProgressMeter meter)
    {
        Estimate value = centre.Estimate;
        List<(Estimate, Estimate)> derivatives = [];
        bool isSound = centre.IsSound;
        foreach (Parameter parameter in options.Parameters!)
        {
            double scale = problem.Scale(parameter);
            double maxRelative = parameter is Parameter.DopplerHz or Parameter.LosDopplerHz ? step.MaxHertz / scale : 1;
            StepRule own =
                options.Step is { } given ? new(given / scale) : step with { Relative = Math.Min(step.Relative, maxRelative) };
            var values = value.Value > 0 ? Values(problem, parameter, value.Value, evaluate, own) : [];
            isSound &= values.All(each => each.At.IsSound);
            derivatives.Add(value.Value > 0 ? Derivative(centre, values) : (Estimate.Around(0, value.Error), Estimate.Unknown));
            meter.Report((double)derivatives.Count / options.Parameters.Count);
        }

        return Judge(problem, options, centre with { IsSound = isSound }, [.. derivatives]);
    }

    /// <summary>The first stencil that stays within the parameter's range, and on one side of a fixed start.</summary>
    public static (FadeProblem Problem, int Offset, double Weight, double Rough)[] Points(
        FadeProblem problem, Parameter parameter, double relativeStep)
    {
        double step = relativeStep * problem.Scale(parameter);
        double value = problem.Get(parameter);
        FadeProblem? Changed(int offset) => problem.TryWith(parameter, value + (offset * step));
        bool Fits(int offset) => Changed(offset) is { } changed && changed.StartsFaded == problem.StartsFaded;
        var stencil = Stencils.FirstOrDefault(points => value + step > value && points.All(point => Fits(point.Offset)))
            ?? throw Require.Refusal(
                nameof(GradientOptions.Step),
                $"Steps of {Require.Show(step)} must move {parameter.Word()} from {Require.Show(value)} within its range.");
        return Array.ConvertAll(
            stencil, point => (Changed(point.Offset)!, point.Offset, point.Weight / step, point.Rough / step));
    }

    /// <summary>The result of some derivatives, with its warnings.</summary>
    public static Gradient Judge(
        FadeProblem problem, GradientOptions options, Evaluation centre, (Estimate Plain, Estimate)[] derivatives)
    {
        bool isAccurate = options.RelativeError is not { } target
            || GradientError.Relative(problem, options, derivatives.Select(each => each.Plain)) <= target;
        string ofM = options.Parameters!.Contains(Parameter.M) ? ", or leave m out so that a rare-event method can run" : "";
        return new(options, centre.Estimate, derivatives)
        {
            Paths = centre.Run?.Paths ?? 0,
            Converged = isAccurate && centre.IsSound,
            IsApproximate = centre.Run?.IsApproximate ?? false,
            Warnings =
            [
                .. centre.Run is { Converged: true } run ? run.Warnings : [],
                .. Warning.When(!centre.IsSound, $"Too few paths were affected to rely on this result. Allow more{ofM}."),
                .. Warning.When(
                    centre is { Estimate.Value: 0, IsSound: true },
                    "The quantity is below the range of a double. It and its derivatives are reported as 0."),
                .. CommonWarnings.Unconverged(isAccurate, options.RelativeError ?? 0),
            ],
        };
    }

    /// <summary>The quantity at a stencil's points. The outermost go first, since they show a step that is too long.</summary>
    private static List<(Evaluation At, double Weight, double Rough)> Values(
        FadeProblem problem, Parameter parameter, double centre, Func<FadeProblem, Evaluation> evaluate, StepRule step)
    {
        var (relative, maxRise, _) = step;
        List<(Evaluation, double, double)> values = [];
        foreach (var point in Points(problem, parameter, relative).OrderByDescending(point => Math.Abs(point.Offset)))
        {
            Evaluation at = evaluate(point.Problem);
            double rise = Math.Abs(Math.Log(at.Estimate.Value / centre) / point.Offset);
            if (Math.Abs(point.Offset) > 1 && rise > maxRise && relative > MinStep)
            {
                double shorter = relative * Math.Max(1 / MaxShrinking, AimedShareOfRise * maxRise / rise);
                return Values(problem, parameter, centre, evaluate, step with { Relative = shorter });
            }

            values.Add((at, point.Weight, point.Rough));
        }

        return values;
    }

    private static (Estimate Plain, Estimate OfLogarithm) Derivative(
        Evaluation centre, List<(Evaluation At, double Weight, double Rough)> values)
    {
        double value = centre.Estimate.Value;
        double Logarithm(Evaluation at) => Math.Log(Math.Max(at.Estimate.Value, double.Epsilon) / value);
        double slope = values.Sum(each => each.Weight * Logarithm(each.At));
        double bias = Math.Abs(slope - values.Sum(each => each.Rough * Logarithm(each.At)));
        (Evaluation, double)[] terms = [.. values.Select(each => (each.At, each.Weight))];

        // The derivative itself is the slope times the value, and so has that value's noise too.
        double plainError = bias + Evaluation.ErrorOfLogarithms([.. terms, (centre, slope)]);
        return (Estimate.Around(slope * value, plainError * value),
            Estimate.Around(slope, bias + Evaluation.ErrorOfLogarithms(terms)));
    }
}

/// <summary>How long the steps of some differences may be.</summary>
/// <param name="Relative">The step, as a share of the parameter's scale.</param>
/// <param name="MaxRise">The step shrinks where the quantity's logarithm changes by more than this across it.</param>
/// <param name="MaxHertz">The longest step in a Doppler frequency.</param>
internal sealed record StepRule(
    double Relative, double MaxRise = double.PositiveInfinity, double MaxHertz = double.PositiveInfinity);
