using MathNet.Numerics.LinearAlgebra;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FastFade;

/// <summary>
/// Maximises a likelihood by Newton's method. Differences are taken along axes that are each one standard error long, so they
/// stay accurate however unequal the errors are. A long trace is first fitted in part, and then needs a step or two in full.
/// </summary>
/// <remarks>Math.NET's minimisers give no curvature, and would pass over the whole trace hundreds of times.</remarks>
internal sealed class Ascent(Likelihood likelihood, int threads, ProgressMeter meter)
{
    private const int MostSteps = 100, Growth = 8, LeastPart = 10_000;

    /// <summary>The step of a difference, in standard errors.</summary>
    private const double Probe = 0.02;

    /// <summary>A coordinate that the trace says nothing about gets this standard error.</summary>
    private const double WidestError = 10;

    /// <summary>The stretches that are summed apart. They are the threads' jobs, and their spread gives the sandwich.</summary>
    private readonly int blocks = Math.Clamp(likelihood.Trace.Count / 16, 16, 128);

    private readonly int size = likelihood.Guess.Length;
    private Vector point = Vector.Build.DenseOfArray(likelihood.Guess);

    /// <summary>An upper triangle, so that its last column alone moves the coordinate that has a bound.</summary>
    private Matrix axes = 0.005 * Matrix.Build.DenseIdentity(likelihood.Guess.Length);

    /// <summary>Each block's slope along each axis.</summary>
    private Matrix? scores;

    private int thinning = 1;

    /// <summary>The point, moved off the bound so that differences fit around it.</summary>
    private Vector Centre
    {
        get
        {
            double error = axes[size - 1, size - 1], margin = Math.Clamp(0.05, 1.5 * Probe * error, 0.3 * error);
            return point + (Math.Max(0, likelihood.Least + margin - point[size - 1]) / error * axes.Column(size - 1));
        }
    }

    public (Estimate[] Values, bool Converged) Run()
    {
        while (likelihood.Trace.Count / thinning / Growth >= LeastPart)
        {
            thinning *= Growth;
        }

        bool converged = Climb();
        while (thinning > 1)
        {
            (thinning, axes) = (thinning / Growth, axes / Math.Sqrt(Growth));
            converged = Climb();
        }

        Matrix errors = likelihood.IsFull || scores is null ? axes : axes * UpperRoot(Sandwich(scores));
        return (Array.ConvertAll(likelihood.Readings, reading => Read(reading, errors)), converged);
    }

    /// <summary>The upper triangle U with U·Uᵀ equal to a matrix.</summary>
    private static Matrix UpperRoot(Matrix matrix) => matrix.Inverse().Cholesky().Factor.Inverse().Transpose().UpperTriangle();

    /// <summary>A symmetric matrix with each eigenvalue replaced by its size, and none below a floor.</summary>
    private static Matrix Positive(Matrix matrix, double floor)
    {
        var parts = matrix.Evd(Symmetricity.Symmetric);
        Vector sizes = parts.D.Diagonal().PointwiseAbs();
        return parts.EigenVectors * Matrix.Build.DenseOfDiagonalVector(
            sizes.PointwiseMaximum(Math.Max(floor, 1e-12 * sizes.Maximum())))
            * parts.EigenVectors.Transpose();
    }

    /// <summary>A parameter's range over the ellipsoid that reaches 1.96 standard errors each way.</summary>
    private Estimate Read(Reading reading, Matrix errors)
    {
        const double Reach = Gaussian.Quantile975;
        double Along(int axis, double step) => reading.Working((point + (step * errors.Column(axis))).ToArray());
        double Slopes(int count) => Vector.Build.Dense(count, axis => (Along(axis, 1e-3) - Along(axis, -1e-3)) / 2e-3).L2Norm();
        double working = Along(0, 0), half = Reach * Slopes(size);
        if (double.IsInfinity(likelihood.Least))
        {
            return reading.From(working, working - half, working + half);
        }

        // Near its bound, the last coordinate bends the parameters too much for a slope to stand for it.
        half = Reach * Slopes(size - 1);
        double[] rim = [.. Enumerable.Range(0, 64).Select(n => double.SinCosPi(n / 32.0))
            .Select(angle => Along(size - 1, Reach * angle.CosPi) + (half * angle.SinPi))];
        return reading.From(working, rim.Min(), rim.Max());
    }

    /// <summary>The covariance of the slope. Neighbouring terms are correlated, so it is not just the curvature.</summary>
    private Matrix Sandwich(Matrix slopes)
    {
        Vector mean = slopes.RowSums() / blocks;
        Matrix centred = slopes.MapIndexed((axis, _, slope) => slope - mean[axis], Zeros.Include);
        return Positive(centred.TransposeAndMultiply(centred) * blocks / (blocks - 1), floor: 0.5);
    }

    private bool Climb()
    {
        for (int iteration = 0; iteration < MostSteps; iteration++)
        {
            Vector centre = Centre;
            if (Differentiate(centre) is not var (height, slopes, curvature))
            {
                axes *= 0.1;
                continue;
            }

            Matrix shrink = Positive(curvature + (axes.TransposeThisAndMultiply(axes) / (WidestError * WidestError)), floor: 1e-8)
                .Cholesky().Factor.Inverse().LowerTriangle();
            bool wereAxesRight = shrink.Diagonal().All(factor => factor is > 0.2 and < 5);
            (axes, scores) = (axes.TransposeAndMultiply(shrink), shrink * slopes);
            Vector step = scores.RowSums();
            step[size - 1] = Math.Max(step[size - 1], (likelihood.Least - centre[size - 1]) / axes[size - 1, size - 1]);
            Vector move = centre + (axes * step) - point;

            // What a Newton step leaves undone, in standard errors, is about its length in those times its own length.
            double distance = axes.Solve(move).L2Norm(), length = move.InfinityNorm();
            if (wereAxesRight && (distance < 0.02 || (distance < 20 && distance * length < 0.02)))
            {
                point += move;
                return true;
            }

            if (!Advance(move, distance, centre.Equals(point) ? height : Sums([point]).RowSums()[0]) && wereAxesRight)
            {
                return distance < 1;
            }
        }

        return false;
    }

    /// <summary>Takes as much of a move as gains height.</summary>
    private bool Advance(Vector move, double distance, double height)
    {
        for (double share = Math.Min(1, 1 / move.InfinityNorm()); share * distance > 1e-3; share /= 3)
        {
            if (Sums([point + (share * move)]).RowSums()[0] > height)
            {
                point += share * move;
                return true;
            }
        }

        return false;
    }

    /// <summary>Null where the likelihood is not finite all around the centre.</summary>
    private (double Height, Matrix Slopes, Matrix Curvature)? Differentiate(Vector centre)
    {
        (int I, int J)[] pairs = [.. Enumerable.Range(0, size).SelectMany(i => Enumerable.Range(0, i + 1).Select(j => (i, j)))];
        Vector[] steps = Array.ConvertAll(
            pairs, pair => Probe * (pair.I == pair.J ? axes.Column(pair.I) : axes.Column(pair.I) + axes.Column(pair.J)));
        Matrix sums = Sums([.. steps.SelectMany(step => (Vector[])[centre + step, centre - step]), centre]);
        Vector middle = sums.Row(sums.RowCount - 1);
        int Row(int i, int j) => 2 * Array.IndexOf(pairs, (Math.Max(i, j), Math.Min(i, j)));
        double Bend(int i, int j) => (middle - sums.Row(Row(i, j)) + (middle - sums.Row(Row(i, j) + 1))).Sum() / (Probe * Probe);
        return !sums.ForAll(double.IsFinite) ? null : (
            sums.RowSums()[sums.RowCount - 1],
            Matrix.Build.Dense(size, blocks, (i, block) => (sums[Row(i, i), block] - sums[Row(i, i) + 1, block]) / (2 * Probe)),
            Matrix.Build.Dense(size, size, (i, j) => i == j ? Bend(i, i) : (Bend(i, j) - (Bend(i, i) + Bend(j, j))) / 2));
    }

    /// <summary>The likelihood at each point, of the part of each block that is in use.</summary>
    private Matrix Sums(Vector[] points)
    {
        Likelihood.Terms[] terms = Array.ConvertAll(points, each => likelihood.At(each.ToArray()));
        Matrix sums = Matrix.Build.Dense(points.Length, blocks);
        long count = likelihood.Trace.Count;
        void Add(int worker, long block)
        {
            int from = (int)(count * block / blocks), length = (int)((count * (block + 1) / blocks) - from) / thinning;
            for (int n = 0; n < terms.Length; n++)
            {
                meter.Cancellation.ThrowIfCancellationRequested();
                sums[n, (int)block] = terms[n](from, from + length);
            }

            meter.Report(0.9 * block / blocks / thinning);
        }

        Workers.ForEach(blocks, count * points.Length / thinning < 50_000 ? 1 : threads, Add, meter.Cancellation);
        return sums;
    }
}
