using FastFade.Core.Checks;
using FastFade.Core.Equations;
using FastFade.Core.Problems;

namespace FastFade;

/// <summary>A host's equation with a start and a window: all that defines its paths.</summary>
public sealed class EquationProblem
{
    /// <summary>With a million samples, the steps of one path then take about an hour.</summary>
    private const int MaxSubsteps = 1_000_000;

    /// <summary>Creates a problem.</summary>
    /// <param name="equation">The equation.</param>
    /// <param name="start">X at time 0, with a number for each coordinate.</param>
    /// <param name="horizon">T, the length of the window.</param>
    /// <param name="steps">N, the samples in the window. Null for continuous time, which needs one dimension.</param>
    public EquationProblem(Equation equation, IReadOnlyList<double> start, double horizon, int? steps = null)
    {
        ArgumentNullException.ThrowIfNull(equation);
        Equation = equation;
        Start = [.. Point(start, nameof(start)).Select(value => Require.Finite(value, "The start", nameof(start)))];
        Window = Window.Checked(horizon, steps);
        Least = [.. Start.Select(_ => double.NegativeInfinity)];
        Most = [.. Start.Select(_ => double.PositiveInfinity)];
    }

    /// <summary>The equation.</summary>
    public Equation Equation { get; }

    /// <summary>X at time 0.</summary>
    public IReadOnlyList<double> Start { get; }

    /// <summary>T, the length of the window.</summary>
    public double Horizon => Window.Horizon;

    /// <summary>N, the samples in the window. Null where time is continuous.</summary>
    public int? Steps => Window.Steps;

    /// <summary>
    /// The scheme's steps from each sample to the next. More of them shrink its bias, and leave the samples as they are.
    /// Default 1.
    /// </summary>
    public int Substeps
    {
        get;
        init => field = (int)Require.Count(value, 1, MaxSubsteps, "The number of substeps", nameof(Substeps));
    } = 1;

    /// <summary>
    /// The least value of each coordinate, such as 0 for a power. A step that would pass it ends on it, which in continuous time
    /// is a reflection. Default: −∞.
    /// </summary>
    public IReadOnlyList<double> Least { get; init => field = Bound(value, nameof(Least), (bound, start) => bound <= start); }

    /// <summary>The greatest value of each coordinate, likewise. Default: +∞.</summary>
    public IReadOnlyList<double> Most { get; init => field = Bound(value, nameof(Most), (bound, start) => bound >= start); }

    /// <summary>
    /// Draws a random start, as from a stationary law. In place of a state it gets independent standard normals, and what it
    /// writes is added to <see cref="Start"/>. Default: none.
    /// </summary>
    public BlockFunction? StartSpread { get; init; }

    /// <summary>
    /// The correlation matrix of the coordinates' Brownian motions, row by row. Two that share one noise have a correlation of 1.
    /// It does not apply to the normals of <see cref="StartSpread"/>. Default: they are independent.
    /// </summary>
    public IReadOnlyList<double>? NoiseCorrelation
    {
        get;
        init
        {
            field = value is null ? null : [.. value];
            NoiseWeights = field is null ? null : NoiseFactor.Of(field, Equation.Dimensions, nameof(NoiseCorrelation));
        }
    }

    /// <summary>Each coordinate's weights on independent normals. Null where it has one of its own.</summary>
    internal double[][]? NoiseWeights { get; private init; }

    internal Window Window { get; }

    /// <summary>The length of one step of the scheme.</summary>
    internal double SchemeStep => Window.SamplePeriod / Substeps;

    private double[] Point(IReadOnlyList<double> values, string name)
    {
        ArgumentNullException.ThrowIfNull(values, name);
        Require.That(
            values.Count == Equation.Dimensions,
            name,
            $"It needs one number for each of the equation's {Equation.Dimensions} dimensions, but has {values.Count}.");
        return [.. values];
    }

    private double[] Bound(IReadOnlyList<double> values, string name, Func<double, double, bool> admits)
    {
        double[] bounds = Point(values, name);
        Require.That(bounds.Zip(Start, admits).All(holds => holds), name, "The start must lie from Least to Most.");
        return bounds;
    }
}
