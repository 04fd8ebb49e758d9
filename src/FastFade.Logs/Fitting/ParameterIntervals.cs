using FastFade.Core.Special;
using FastFade.Logs.Fitting.Likelihoods;
using MathNet.Numerics.LinearAlgebra;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FastFade.Logs.Fitting;

/// <summary>Reads a model's parameters, with their 95% intervals, off the peak of its likelihood.</summary>
/// <param name="likelihood">The likelihood.</param>
/// <param name="peak">Its maximum.</param>
/// <param name="axes">An upper triangle of steps that are each one standard error long, by the curvature.</param>
/// <param name="scores">Each block's slope along each of those, where that is known.</param>
internal sealed class ParameterIntervals(Likelihood likelihood, Vector peak, Matrix axes, Matrix? scores)
{
    /// <summary>The step of a parameter's slope, in standard errors.</summary>
    private const double SlopeStep = 1e-3;

    /// <summary>The points on the confidence ellipse. This many find its extremes to about 0.1%.</summary>
    private const int EllipsePoints = 64;

    /// <summary>The sandwich estimate is noisy, so a variance is kept to at least this share of the Hessian's.</summary>
    private const double MinSandwich = 0.5;

    private readonly Matrix errors = likelihood.IsFull || scores is null ? axes : axes * UpperRoot(Sandwich(scores));

    public Estimate[] Estimates() => Array.ConvertAll(likelihood.Transforms, Read);

    /// <summary>The parameters at one standard error along each axis. The last axis leads away from the bound.</summary>
    public IEnumerable<double[]> Neighbours() => errors.EnumerateColumns()
        .Select(step => (peak + step).ToArray())
        .Select(point => Array.ConvertAll(likelihood.Transforms, parameter => parameter.At(point)))
        .Where(values => values.All(double.IsFinite));

    /// <summary>The upper triangle U with U·Uᵀ equal to a matrix.</summary>
    private static Matrix UpperRoot(Matrix matrix) => matrix.Inverse().Cholesky().Factor.Inverse().Transpose().UpperTriangle();

    /// <summary>The covariance of the slope. Neighbouring terms are correlated, so it is not just the curvature.</summary>
    private static Matrix Sandwich(Matrix slopes)
    {
        int blocks = slopes.ColumnCount;
        Vector mean = slopes.RowSums() / blocks;
        Matrix centred = slopes.MapIndexed((axis, _, slope) => slope - mean[axis], Zeros.Include);
        return (centred.TransposeAndMultiply(centred) * blocks / (blocks - 1)).MadePositive(MinSandwich);
    }

    /// <summary>A parameter's range over the ellipsoid that reaches 1.96 standard errors each way.</summary>
    private Estimate Read(ParameterTransform parameter)
    {
        const double Reach = Gaussian.Quantile975;
        double Along(int axis, double step) => parameter.Working((peak + (step * errors.Column(axis))).ToArray());
        double Slope(int axis) => (Along(axis, SlopeStep) - Along(axis, -SlopeStep)) / (2 * SlopeStep);
        double HalfWidth(int firstAxes) => Reach * Vector.Build.Dense(firstAxes, Slope).L2Norm();
        double working = Along(0, 0);
        if (double.IsInfinity(likelihood.Min))
        {
            double half = HalfWidth(peak.Count);
            return parameter.From(working, working - half, working + half);
        }

        // Near the last coordinate's bound, the parameters are too nonlinear in it for the delta method.
        int last = peak.Count - 1;
        double halfOfOthers = HalfWidth(last);
        double OnEllipse(int n)
        {
            var (sin, cos) = double.SinCosPi(2.0 * n / EllipsePoints);
            return Along(last, Reach * cos) + (halfOfOthers * sin);
        }

        double[] values = [.. Enumerable.Range(0, EllipsePoints).Select(OnEllipse)];
        return parameter.From(working, values.Min(), values.Max());
    }
}
