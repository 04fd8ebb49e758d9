using FastFade.Core.Special;

namespace FastFade.Core.ClosedForms;

/// <summary>E[Z] from the outage probability alone: its sum over the samples, or its integral over the window.</summary>
internal static class MeanFadeTime
{
    /// <summary>The relative error of one outage probability.</summary>
    public const double Rounding = 1e-10;

    /// <summary>The absolute error of a probability that is near the end of the range of a double.</summary>
    public const double Underflow = 1e-300;

    /// <summary>The integral's relative tolerance: ten times the integrand's own error, which limits it.</summary>
    private const double Tolerance = 1e-9;

    /// <summary>A long window sums this many samples. After them the law changes by under 1e-3 of itself in a step.</summary>
    private const int LeadingSamples = 4096;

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

        if (problem.Steps is not { } steps)
        {
            return Quadrature.FromZero(at, problem.Horizon, Tolerance);
        }

        double period = problem.SamplePeriod;
        double AtSample(int n) => at(n * period);
        if (!problem.IsLong)
        {
            return (period * Enumerable.Range(0, steps).Sum(AtSample), 0);
        }

        // The later samples are a midpoint rule. Euler and Maclaurin give its error from the slopes at its two ends.
        double from = (LeadingSamples - 0.5) * period;
        var (later, error) = Quadrature.FromZero(time => at(from + time), (steps - LeadingSamples) * period, Tolerance);
        double Slope(int n) => Math.Abs(AtSample(n) - AtSample(n - 1));
        double ofRule = period * (Slope(LeadingSamples) + Slope(steps)) / 24;
        return ((period * Enumerable.Range(0, LeadingSamples).Sum(AtSample)) + later, error + ofRule);
    }
}
