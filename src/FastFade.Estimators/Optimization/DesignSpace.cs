using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Problems;

namespace FastFade.Estimators.Optimization;

/// <summary>The parameters of an optimisation with their bounds, once they are checked.</summary>
internal sealed class DesignSpace
{
    /// <summary>The factor by which a parameter may move either way: 20 dB in a power.</summary>
    private const double DefaultRange = 100;

    private readonly FadeProblem start;

    public DesignSpace(FadeProblem problem, DesignOptions options)
    {
        start = problem;
        Parameters = options.Parameters;
        problem.Channel.RequireMarkov("An optimisation", "Use margin for the power, or gradient to compare the parameters");
        ProblemParameters.Check(problem.Channel, Parameters);
        Require.That(Parameters.Distinct().Count() == Count, "parameters", "Name each parameter once.");
        Require.That(
            Parameters.All(parameter => parameter >= Parameter.Threshold)
                || Parameters.All(parameter => parameter <= Parameter.Threshold),
            "parameters",
            "Vary either the equations' k, theta and beta, or the power, rate and shape that they follow from.");
        Require.That(
            options.TargetMean is null != options.Costs is null,
            nameof(options.TargetMean),
            "Give either a target mean or costs.");
        Require.That(
            !(options.TargetMean >= problem.Horizon),
            nameof(options.TargetMean),
            $"The target must be below the horizon, {Require.Show(problem.Horizon)}.");
        Require.That((options.Costs?.Count ?? Count) == Count, nameof(options.Costs), "Give one cost for each parameter.");
        Require.That(
            options.Bounds is null or [_] || options.Bounds.Count == Count,
            nameof(options.Bounds),
            "Give one range, or one for each parameter.");
        Bounds = [.. Parameters.Select((parameter, n) =>
            options.Bounds is { } given ? Checked(parameter, given[Math.Min(n, given.Count - 1)]) : DefaultBounds(parameter))];
    }

    public IReadOnlyList<Parameter> Parameters { get; }

    public (double Min, double Max)[] Bounds { get; }

    public int Count => Parameters.Count;

    public double[] First => [.. Parameters.Select((parameter, n) => Project(n, start.Get(parameter)))];

    public double Project(int index, double value) => Math.Clamp(value, Bounds[index].Min, Bounds[index].Max);

    public FadeProblem At(IEnumerable<double> values) =>
        Parameters.Zip(values).Aggregate(start, (problem, change) => problem.With(change.First, change.Second));

    private (double Min, double Max) Checked(Parameter parameter, (double Min, double Max) bounds)
    {
        string name = nameof(DesignOptions.Bounds);
        string shown = $"{Require.Show(bounds.Min)} and {Require.Show(bounds.Max)}";
        Require.That(bounds.Min < bounds.Max, name, $"The lower bound must be below the upper, but they are {shown}.");
        foreach (double bound in (double[])[bounds.Min, bounds.Max])
        {
            Require.That(
                bound > 0 || parameter is Parameter.Theta1 or Parameter.Theta2,
                name,
                $"The bounds of {parameter.Word()} must be above 0.");
            try
            {
                start.With(parameter, bound);
            }
            catch (ArgumentException refusal)
            {
                throw new ArgumentException(refusal.Cause(), name, refusal);
            }
        }

        return bounds;
    }

    private (double Min, double Max) DefaultBounds(Parameter parameter)
    {
        double value = start.Get(parameter);
        double scale = start.Scale(parameter);
        (double, double) Within(NumberSetting range) =>
            (Math.Max(range.Min, value / DefaultRange), Math.Min(range.Max, value * DefaultRange));
        return parameter switch
        {
            Parameter.Theta1 or Parameter.Theta2 => (value - (DefaultRange * scale), value + (DefaultRange * scale)),
            Parameter.Q or Parameter.M => Within(ChannelSettings.Of(parameter)),
            _ => Checked(parameter, (Math.Min(value > 0 ? value : scale, scale) / DefaultRange, scale * DefaultRange)),
        };
    }
}
