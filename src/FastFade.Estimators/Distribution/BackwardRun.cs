using FastFade.Core.Checks;
using FastFade.Core.Threading;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Backward;
using FastFade.Pde.Projections;

namespace FastFade.Estimators.Distribution;

/// <summary>Runs the backward equation, and words what it found.</summary>
internal static class BackwardRun
{
    public static FadeTimeDistribution Run(FadeProblem problem, DistributionOptions options, ProgressMeter meter)
    {
        var power = ProjectedPower.Of(problem, options.Projection);
        options = options with { Scheme = Scheme.Exact, Projection = power.IsLossless ? options.Projection : power.Kind };
        IReadOnlyList<double> times = FadeTimeList.Of(problem, options.At);
        double target = options.RelativeError ?? BackwardSolver.DefaultError;
        var (curve, converged) = new BackwardSolver(problem, power, options.Backend, options.Threads, meter)
            .Solve(times, isWhole: options.At is null, target);

        double[] inside = [.. times.Where(time => time < problem.Horizon)];
        double[] rough = [.. inside.Where(time => curve.Exceeding(time).RelativeError > target)];
        return new(problem, options, DistributionMethod.BackwardEquation, curve)
        {
            Converged = converged,
            Warnings =
            [
                .. Cautions.Projected(problem, options),
                .. Cautions.Underflow(inside, curve, BackwardSolver.Smallest),
                .. Cautions.Unconverged(converged, target),
                .. Cautions.When(
                    converged && options.At is null && rough.Length > 0,
                    $"Below {Require.Show(BackwardSolver.LeastTargeted)} the curve is rough, at {FadeTimeList.Show(rough)}. "
                    + "Ask for such a fade time by itself to refine it."),
                .. Cautions.UnusedPaths(options),
            ],
        };
    }
}
