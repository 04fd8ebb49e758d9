using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Backward;
using FastFade.Pde.Projections;
using FastFade.Pde.Renewal;

namespace FastFade.Estimators.Distribution;

/// <summary>Runs Crank–Nicolson on the backward equation, and words what it found.</summary>
internal static class BackwardEstimator
{
    /// <summary>Beyond this frequency in the phase, not even the coarsest grids on the plane are quick.</summary>
    private const double HighestFrequency = 100;

    /// <summary>A fade time is short where the window holds this many of it.</summary>
    private const double ShortShare = 4;

    /// <summary>Whether a problem is solved as it is: it has no projection, and the renewal equation can take it too.</summary>
    public static bool IsUnprojected(FadeProblem problem, DistributionOptions options) =>
        options.Projection == Projection.None && RenewalEffort.UnsupportedReason(problem, Scheme.Exact) is null;

    /// <summary>Whether the grids can give an unprojected problem an estimate within about a second.</summary>
    public static bool IsQuick(FadeProblem problem, DistributionOptions options)
    {
        if (!problem.Channel.Markov.IsPlanar)
        {
            return true;
        }

        PlanarModel model = new(problem);
        BackwardSolver solver = new(model, options.Backend, options.Threads, ProgressMeter.None);
        return model.Frequency <= HighestFrequency && solver.IsQuick(isWhole: options.At is null);
    }

    public static FadeTimeDistribution Run(FadeProblem problem, DistributionOptions options, ProgressMeter meter)
    {
        bool isUnprojected = IsUnprojected(problem, options);
        bool isPlanar = isUnprojected && problem.Channel.Markov.IsPlanar;
        var power = isPlanar ? null : ProjectedPower.Of(problem, options.Projection);
        Projection used = power is { IsLossless: false } ? power.Kind : options.Projection;
        options = options with { Scheme = Scheme.Exact, Projection = used };
        IReadOnlyList<double> times = FadeTimeList.Of(problem.Window, options.At);
        double target = options.RelativeError ?? BackwardSolver.DefaultError;

        // Short fade times need a far finer basis than the others, so each kind has its own solver.
        Dictionary<bool, RenewalSolver> renewals = [];
        bool IsShort(double time) => time < problem.Horizon / ShortShare;
        RenewalSolver RenewalOf(double time)
        {
            if (!renewals.TryGetValue(IsShort(time), out RenewalSolver? renewal))
            {
                double[] alike = [.. times.Where(other => IsShort(other) == IsShort(time))];
                renewal = renewals[IsShort(time)] = new(problem, alike, RenewalEffort.For(problem, alike, options, target));
            }

            return renewal;
        }

        Estimate Fallback(double time) => RenewalOf(time).Exceeding(time, new(null, meter.Cancellation));

        // A named method keeps to its own grids for the envelope alone, so that its results stay the same to the bit.
        IBackwardModel model = power is null ? new PlanarModel(problem) : new RadialModel(problem, power);
        BackwardSolver solver = new(model, options.Backend, options.Threads, meter)
        {
            Fallback = isPlanar || (isUnprojected && options.NamedMethod is null) ? Fallback : null,
        };
        var (curve, converged) = solver.Solve(times, isWhole: options.At is null, target);

        double[] inside = [.. times.Where(time => time < problem.Horizon)];
        return new(problem, options, DistributionMethod.BackwardEquation, curve)
        {
            Converged = converged,
            Warnings =
            [
                .. CommonWarnings.Projected(problem, options),
                .. CommonWarnings.Underflow(inside, curve, BackwardSolver.Smallest),
                .. CommonWarnings.Unconverged(converged, target),
                .. CommonWarnings.RoughTail(converged && options.At is null ? inside : [], curve, target),
                .. CommonWarnings.UnusedPaths(options),
            ],
        };
    }
}
