using FastFade.Core.Special;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>A Gaussian law for the normals of an event, with independent axes, fitted to some states that are in it.</summary>
/// <remarks>
/// It starts from the exponential tilt of the signal's mean power, which gives an axis the variance 1/(1 + θλ). The axes whose λ
/// lie in one octave then share a factor on that variance and on the shift of their means. So it has some tens of parameters,
/// however many the axes are, and a few hundred states fix them. All its arithmetic has the same bits on every system.
/// </remarks>
internal sealed class AxisTilt
{
    /// <summary>
    /// The octaves of λ that are told apart, for the signal and for the interferer. Weaker axes share the last.
    /// </summary>
    private const int Octaves = 44;

    /// <summary>An event ends sharply, so its own spread is too narrow to sample it by: the weights would be unbounded.</summary>
    private const double MinFactor = 0.6;

    /// <summary>The range of ln θ, and how finely it is found.</summary>
    private const double MinLogTheta = -30, MaxLogTheta = 60, LogThetaPrecision = 1e-4;

    private readonly double theta;

    /// <summary>
    /// For each class of axes: the factor on their variances, and their further shift in units of variance × b.
    /// </summary>
    private readonly (double Factor, double Shift)[] classes = [.. Enumerable.Repeat((1.0, 0.0), 2 * Octaves)];

    /// <summary>The fit to the moments of some states.</summary>
    /// <param name="axes">Their axes.</param>
    /// <param name="means">The mean of each row.</param>
    /// <param name="squares">Its mean square.</param>
    /// <param name="states">The independent states that they are worth.</param>
    public AxisTilt(PowerAxes axes, double[] means, double[] squares, double states)
    {
        theta = MatchingTheta(axes, means, squares);
        double independent = Math.Max(1, states);
        foreach (IGrouping<int, int> rows in Enumerable.Range(0, axes.Quadratic.Length).GroupBy(row => ClassOf(axes, row)))
        {
            // A regression of the means' residuals on variance × b, with each row weighted by its precision.
            double information = rows.Sum(row => Tilted(axes, row, theta).Variance * Square(LinearOf(axes, row)));
            double score = rows.Sum(row => LinearOf(axes, row) * (means[row] - Tilted(axes, row, theta).Mean));
            double shift = information > 0 ? Shrunk(score / information, 1 / (information * independent)) : 0;
            double RelativeSpread(int row)
            {
                var (mean, variance) = Tilted(axes, row, theta);
                mean += shift * variance * LinearOf(axes, row);
                return (squares[row] - (2 * mean * means[row]) + (mean * mean)) / variance;
            }

            double excess = Shrunk(rows.Average(RelativeSpread) - 1, 2 / (rows.Count() * independent));
            classes[rows.Key] = (Math.Max(MinFactor, 1 + excess), shift);
        }
    }

    private AxisTilt(double theta) => this.theta = theta;

    /// <summary>The normals' own law.</summary>
    public static AxisTilt None { get; } = new(theta: 0);

    /// <summary>The tilt of the mean power alone, from which this one started.</summary>
    public AxisTilt OfMeanPower => new(theta);

    /// <summary>Writes the law of each row, and gives the logarithm of the product of the deviations.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public double Write(PowerAxes axes, Span<(double Mean, double Deviation)> rows)
    {
        double product = 1;
        int octaves = 0;
        for (int row = 0; row < axes.Quadratic.Length; row++)
        {
            var (mean, variance) = Tilted(axes, row, theta);
            var (factor, shift) = classes[ClassOf(axes, row)];
            rows[row] = (mean + (shift * variance * LinearOf(axes, row)), Math.Sqrt(factor * variance));
            product *= rows[row].Deviation;
            int exponent = Math.ILogB(product);
            product = Math.ScaleB(product, -exponent);
            octaves += exponent;
        }

        rows[axes.Quadratic.Length..].Fill((0, 1));
        return Portable.Log(product) + (octaves * MathNet.Numerics.Constants.Ln2);
    }

    private static double Square(double x) => x * x;

    /// <summary>An estimate, drawn towards 0 as far as its variance could explain it.</summary>
    private static double Shrunk(double estimate, double variance) =>
        estimate * Square(estimate) / (Square(estimate) + (2 * variance));

    private static double LinearOf(PowerAxes axes, int row) => row < axes.SignalRows ? axes.Linear[row] : 0;

    private static int ClassOf(PowerAxes axes, int row)
    {
        // The interferer's strongest axes may have a λ of up to its branches.
        const int HighestOctave = 6;
        int octave = axes.Quadratic[row] > 0 ? HighestOctave - Math.ILogB(axes.Quadratic[row]) : Octaves;
        return Math.Clamp(octave, 0, Octaves - 1) + (row < axes.SignalRows ? 0 : Octaves);
    }

    /// <summary>A row's law under the density exp(−θ·power/2). The interferer's rows are not tilted.</summary>
    private static (double Mean, double Variance) Tilted(PowerAxes axes, int row, double theta)
    {
        double variance = row < axes.SignalRows ? 1 / (1 + (theta * axes.Quadratic[row])) : 1;
        return (-theta * variance * LinearOf(axes, row), variance);
    }

    /// <summary>The θ at which the signal has the mean power of the states.</summary>
    private static double MatchingTheta(PowerAxes axes, double[] means, double[] squares)
    {
        [MethodImpl(MethodImplOptions.AggressiveOptimization)]
        bool IsTooStrong(double logTheta)
        {
            double theta = Portable.Exp(logTheta);
            double excess = 0;
            for (int row = 0; row < axes.SignalRows; row++)
            {
                var (mean, variance) = Tilted(axes, row, theta);
                double ofSquares = axes.Quadratic[row] * (variance + (mean * mean) - squares[row]);
                excess += ofSquares + (2 * axes.Linear[row] * (mean - means[row]));
            }

            return excess > 0;
        }

        static bool IsNarrow(double low, double high) => high - low < LogThetaPrecision;
        var (logTheta, _) = Bisection.Narrow(MinLogTheta, MaxLogTheta, IsTooStrong, IsNarrow);
        return Portable.Exp(logTheta);
    }
}
