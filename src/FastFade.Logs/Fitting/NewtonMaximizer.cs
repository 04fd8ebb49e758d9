using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Likelihoods;
using Matrix = MathNet.Numerics.LinearAlgebra.Matrix<double>;
using Vector = MathNet.Numerics.LinearAlgebra.Vector<double>;

namespace FastFade.Logs.Fitting;

/// <summary>
/// Maximises a likelihood by Newton's method. Differences are taken along axes that are each one standard error long, so they
/// stay accurate however unequal the errors are. A long trace is first fitted in part, and then needs a step or two in full.
/// </summary>
/// <remarks>Math.NET's minimisers give no curvature, and would pass over the whole trace hundreds of times.</remarks>
internal sealed class NewtonMaximizer(Likelihood likelihood, int threads, ProgressMeter meter)
{
    /// <summary>Newton's method takes under ten steps where it converges at all.</summary>
    private const int MaxSteps = 100;

    /// <summary>
    /// Each part of a long trace is this many times the one before, and the first has at least this many samples.
    /// </summary>
    private const int Growth = 8, MinPart = 10_000;

    /// <summary>The first guess of every standard error: about that of a trace of 40,000 samples.</summary>
    private const double InitialError = 0.005;

    /// <summary>A coordinate that the trace says nothing about gets this standard error.</summary>
    private const double MaxError = 10;

    /// <summary>Where a difference leaves the likelihood's domain, the axes shrink by this.</summary>
    private const double ShrinkFactor = 0.1;

    /// <summary>The least curvature along an axis, which keeps the step finite where the likelihood is flat or convex.</summary>
    private const double MinCurvature = 1e-8;

    /// <summary>Axes that were off by more than this factor gave differences that cannot be trusted.</summary>
    private const double AxisTolerance = 5;

    /// <summary>The search ends within this many standard errors of the peak, which no estimate would notice.</summary>
    private const double Negligible = 0.02;

    /// <summary>Within this many standard errors of the peak, a quadratic predicts what is left after a step.</summary>
    private const double QuadraticRange = 20;

    /// <summary>The line search divides a failed step by the first, down to the second, which is in standard errors.</summary>
    private const double Backtracking = 3, ShortestMove = 1e-3;

    /// <summary>Differences are centred this far from a bound, clamped to between 1.5 steps and 0.3 standard errors.</summary>
    private const double BoundMargin = 0.05, MinMarginInProbes = 1.5, MaxMarginInErrors = 0.3;

    private readonly LikelihoodSums sums = new(likelihood, threads, meter);
    private readonly int last = likelihood.Guess.Length - 1;
    private Vector point = Vector.Build.DenseOfArray(likelihood.Guess);

    /// <summary>An upper triangle, so that its last column alone moves the coordinate that has a bound.</summary>
    private Matrix axes = InitialError * Matrix.Build.DenseIdentity(likelihood.Guess.Length);

    /// <summary>Each block's slope along each axis.</summary>
    private Matrix? scores;

    public (ParameterIntervals Intervals, bool Converged) Run()
    {
        while (likelihood.Trace.Count / sums.Thinning / Growth >= MinPart)
        {
            sums.Thinning *= Growth;
        }

        bool converged = Iterate();
        while (sums.Thinning > 1)
        {
            sums.Thinning /= Growth;
            axes /= Math.Sqrt(Growth);
            converged = Iterate();
        }

        return (new(likelihood, point, axes, scores), converged);
    }

    /// <summary>Takes Newton steps on the part of the trace that is in use, and tells whether they reached the peak.</summary>
    private bool Iterate()
    {
        for (int iteration = 0; iteration < MaxSteps; iteration++)
        {
            Vector centre = CentreOffBound();
            if (sums.Differentiate(centre, axes) is not var (valueAtCentre, slopes, curvature))
            {
                axes *= ShrinkFactor;
                continue;
            }

            // New axes make the curvature the identity. Newton's step along them is then the slope itself.
            Matrix rescaling = Whitening(curvature);
            bool wereAxesRight = rescaling.Diagonal().All(factor => factor is > 1 / AxisTolerance and < AxisTolerance);
            axes = axes.TransposeAndMultiply(rescaling);
            scores = rescaling * slopes;
            Vector move = NewtonPoint(centre, scores.RowSums()) - point;

            double distance = axes.Solve(move).L2Norm();
            if (wereAxesRight && IsLastStep(distance, move))
            {
                point += move;
                return true;
            }

            double value = centre.Equals(point) ? valueAtCentre : sums.Total(point);
            bool hasGained = LineSearch(move, distance, value);
            if (wereAxesRight && !hasGained)
            {
                // Rounding error hides any further gain. That is harmless within one standard error of the peak.
                return distance < 1;
            }
        }

        return false;
    }

    /// <summary>
    /// The error after a Newton step, in standard errors, is about its length in those times its absolute length.
    /// </summary>
    private static bool IsLastStep(double distance, Vector move) =>
        distance < Negligible || (distance < QuadraticRange && distance * move.InfinityNorm() < Negligible);

    /// <summary>The point, moved off the bound so that differences fit around it.</summary>
    private Vector CentreOffBound()
    {
        double error = axes[last, last];
        double margin = Math.Clamp(BoundMargin, MinMarginInProbes * LikelihoodSums.Probe * error, MaxMarginInErrors * error);
        double shortfall = Math.Max(0, likelihood.Min + margin - point[last]);
        return point + (shortfall / error * axes.Column(last));
    }

    /// <summary>
    /// The lower triangle that turns a curvature into the identity, once that is made positive and not too flat.
    /// </summary>
    private Matrix Whitening(Matrix curvature)
    {
        Matrix prior = axes.TransposeThisAndMultiply(axes) / (MaxError * MaxError);
        return (curvature + prior).MadePositive(MinCurvature).Cholesky().Factor.Inverse().LowerTriangle();
    }

    /// <summary>Where a step along the axes leads, stopping at the bound.</summary>
    private Vector NewtonPoint(Vector centre, Vector step)
    {
        double stepToBound = (likelihood.Min - centre[last]) / axes[last, last];
        step[last] = Math.Max(step[last], stepToBound);
        return centre + (axes * step);
    }

    /// <summary>Backtracks until the likelihood rises, and tells whether it did. No coordinate moves by more than 1.</summary>
    private bool LineSearch(Vector move, double distance, double value)
    {
        for (double share = Math.Min(1, 1 / move.InfinityNorm()); share * distance > ShortestMove; share /= Backtracking)
        {
            Vector trial = point + (share * move);
            if (sums.Total(trial) > value)
            {
                point = trial;
                return true;
            }
        }

        return false;
    }
}
