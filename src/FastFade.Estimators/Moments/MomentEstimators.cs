using FastFade.Core.ClosedForms;
using FastFade.Core.Dynamics;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Chaos;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Renewal;

namespace FastFade.Estimators.Moments;

/// <summary>Runs the methods for the moments, and words what they found.</summary>
internal static class MomentEstimators
{
    /// <summary>A channel that is always faded has a variance of 0. This share of T² is what rounding leaves of it.</summary>
    private const double RoundingOfVariance = 1e-14;

    public static FadeTimeMoments ByQuadrature(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        Estimate mean = MeanFadeTime.Of(problem, meter.Cancellation);
        bool isMet = mean.RelativeError <= (options.RelativeError ?? double.PositiveInfinity);
        return new(options, MomentMethod.Quadrature, mean)
        {
            Converged = isMet,
            Warnings =
            [
                .. Warning.When(
                    options.Method == MomentMethod.Auto, "Only the mean was computed. The method exact gives the variance."),
                .. CommonWarnings.Unconverged(isMet, options.RelativeError ?? 0),
            ],
        };
    }

    public static FadeTimeMoments ByChaos(FadeProblem problem, GaussianPair pair, MomentOptions options, ProgressMeter meter)
    {
        Estimate mean = MeanFadeTime.Of(problem, meter.Cancellation);
        double target = options.RelativeError ?? ChaosVariance.DefaultError;
        Estimate variance = new ChaosVariance(problem, pair, options.Threads, meter).Solve(target);
        bool converged = variance.RelativeError <= target || IsAlwaysFaded(problem, mean, variance);
        return new(options, MomentMethod.Chaos, mean)
        {
            Variance = variance,
            Converged = converged,
            Warnings = CommonWarnings.Unconverged(converged, target),
        };
    }

    public static FadeTimeMoments ByRenewal(FadeProblem problem, RenewalSolver solver, MomentOptions options, ProgressMeter meter)
    {
        Estimate mean = MeanFadeTime.Of(problem, meter.Cancellation);
        Estimate variance = solver.Moments(meter).Variance;
        bool converged = RenewalEffort.IsMet(variance, options) || IsAlwaysFaded(problem, mean, variance);
        return new(options, MomentMethod.Exact, mean)
        {
            Variance = variance,
            Converged = converged,
            Warnings =
            [
                .. CommonWarnings.Unconverged(converged, options.RelativeError ?? RenewalEffort.AcceptedError),
                .. CommonWarnings.UnusedPaths(options),
            ],
        };
    }

    public static FadeTimeMoments BySampling(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        MonteCarloEstimator run = new(new(problem, options.SharedWith(new DistributionOptions())), meter) { IsForMoments = true };
        FadeTimeDistribution result = run.Run();
        return new(options, MomentMethod.MonteCarlo, result.Mean)
        {
            Variance = result.Variance,
            Paths = result.Paths,
            Converged = result.Converged,
            IsApproximate = result.IsApproximate,
            Warnings = result.Warnings,
        };
    }

    private static bool IsAlwaysFaded(FadeProblem problem, Estimate mean, Estimate variance) =>
        mean.Upper == problem.Horizon && variance.Upper < RoundingOfVariance * problem.Horizon * problem.Horizon;
}
