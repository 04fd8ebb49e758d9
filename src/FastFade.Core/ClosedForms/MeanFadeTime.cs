using FastFade.Core.Special;

namespace FastFade.Core.ClosedForms;

/// <summary>E[Z] from the outage probability alone: its sum over the samples, or its integral over the window.</summary>
internal static class MeanFadeTime
{
    /// <summary>The relative error of one outage probability.</summary>
    public const double Rounding = 1e-10;

    /// <summary>The absolute error of a probability that is near the end of the range of a double.</summary>
    public const double Underflow = 1e-300;

    /// <summary>The integral's relative error: ten times that of its integrand, which it cannot better.</summary>
    private const double Tolerance = 1e-9;

    public static Estimate Of(FadeProblem problem, CancellationToken cancellation = default)
    {
        double Outage(double time)
        {
            cancellation.ThrowIfCancellationRequested();
            return problem.Channel.LawAt(time, problem.Start).Outage(problem.Threshold);
        }

        var (mean, error) = Accumulate(problem, Outage);
        return Estimate.Within(mean, error + (Rounding * mean) + (Underflow * problem.Horizon), problem.Horizon);
    }

    /// <summary>The sum or the integral over the window of something that depends on the law at a time, and its error.</summary>
    public static (double Value, double Error) Accumulate(FadeProblem problem, Func<double, double> at)
    {
        if (problem.Start.IsStationary)
        {
            return (problem.Horizon * at(0), 0);
        }

        if (problem.Steps is { } steps)
        {
            return (problem.SamplePeriod * Enumerable.Range(0, steps).Sum(n => at(n * problem.SamplePeriod)), 0);
        }

        return Quadrature.FromZero(at, problem.Horizon, Tolerance);
    }
}
