using FastFade.Core.Catalogue;
using FastFade.Core.ClosedForms;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.Moments;

/// <summary>The moments of the fade time of a channel that is not Markov.</summary>
/// <remarks>
/// Such a channel is stationary, so its mean is the horizon times its outage. The variance comes by quadrature where the power is
/// a sum of like squares, and from Monte Carlo elsewhere.
/// </remarks>
internal static class LinkMoments
{
    /// <summary>The variance's relative error where none is asked for.</summary>
    private const double DefaultError = 1e-3;

    /// <summary>
    /// A continuous window is sampled this many times in a mean fade, and in a cycle. That leaves a bias near 0.2%.
    /// </summary>
    private const double SamplesPerFade = 8, SamplesPerCycle = 16;

    /// <summary>
    /// The samples that the default simulates, in about a second, and the fewest paths that give a usable variance.
    /// </summary>
    private const long DefaultSamples = 200_000_000, MinPaths = 1000;

    /// <summary>Whether quadrature gives all that can be had: the variance too, or the mean where no method has more.</summary>
    public static bool SuitsQuadrature(FadeProblem problem)
    {
        LinkCrossings link = new(problem.Channel);
        return link.Law is not null && (link.Centred is not null || IsRough(problem) || problem.IsLong);
    }

    public static FadeTimeMoments ByQuadrature(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        LinkCrossings link = new(problem.Channel);
        double target = options.RelativeError ?? DefaultError;
        var (rates, ofRates) = FadeRates.OfLink(problem, options, meter.Within(0, 0.1));
        Estimate? variance = link.Centred is null ? null : Variance(problem, link, target, meter.Within(0.1, 0.9));
        Estimate mean = rates.Outage!.Value.Times(problem.Horizon);
        bool converged = (variance ?? mean).RelativeError <= target || mean.Value == 0 || mean.Upper == problem.Horizon;
        return new(options, MomentMethod.Quadrature, mean)
        {
            Variance = variance,
            Rates = rates,
            Paths = ofRates.Paths,
            Converged = converged && ofRates.Converged,
            Warnings = [.. OnlyMean(variance is null), .. ofRates.Warnings, .. CommonWarnings.Unconverged(converged, target)],
        };
    }

    public static FadeTimeMoments BySampling(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        var (rates, ofRates) = FadeRates.OfLink(problem, options, meter.Within(0, 0.1));
        Estimate mean = rates.Outage!.Value.Times(problem.Horizon);

        // A grid for a continuous window follows from the length of its fades.
        bool hasGrid = problem.Steps is not null || rates.CrossingRate is not null;
        bool isUnasked = options is { HasDefaultEffort: true, Method: MomentMethod.Auto };
        bool IsTooLong() => (problem.Steps ?? GridOf(problem, rates)) * MinPaths > DefaultSamples;
        FadeTimeMoments? sampled = !hasGrid || problem.IsLong || (isUnasked && IsTooLong())
            ? null
            : Sample(problem, rates, options, meter.Within(0.1, 0.9));
        bool showsSampledMean = sampled is not null && options.Method == MomentMethod.MonteCarlo;
        return new(options, MomentMethod.MonteCarlo, showsSampledMean ? sampled!.Mean : mean)
        {
            Variance = problem.Steps is null && sampled?.Variance is { } onGrid
                ? WithGridError(problem, rates, onGrid)
                : sampled?.Variance,
            Rates = rates,
            Paths = ofRates.Paths + (sampled?.Paths ?? 0),
            Converged = ofRates.Converged && sampled?.Converged != false,
            IsApproximate = sampled?.IsApproximate == true,
            Warnings = [.. OnlyMean(sampled is null), .. ofRates.Warnings, .. sampled?.Warnings ?? []],
        };
    }

    /// <summary>Whether the fade time is continuous and the envelope rough, so that no grid of samples comes near it.</summary>
    private static bool IsRough(FadeProblem problem) => problem.Steps is null && problem.Channel.SpectrumOfFades is null;

    private static string[] OnlyMean(bool applies) =>
        Warning.When(applies, "Only the mean was computed. With up to a million steps, the method mc gives the variance.");

    private static Estimate Variance(FadeProblem problem, LinkCrossings link, double target, ProgressMeter meter)
    {
        (Estimate Mean, Estimate Variance) Steady(FadeProblem steady) =>
            (link.Outage(steady.Threshold).Times(steady.Horizon), new LinkVariance(steady, link, meter.Cancellation).Solve());
        return ShadowedMoments.Of(problem, Steady, target, meter).Variance;
    }

    private static FadeTimeMoments Sample(FadeProblem problem, FadeRates rates, MomentOptions options, ProgressMeter meter)
    {
        int samples = problem.Steps ?? GridOf(problem, rates);
        FadeProblem sampled = problem.WithWindow(problem.Horizon, samples);
        long? fewer = options.HasDefaultEffort
            ? Math.Clamp(DefaultSamples / samples, MinPaths, options.PathBudget(sampled.Window))
            : null;
        return MomentEstimators.BySampling(sampled, options with { Paths = fewer ?? options.Paths }, meter);
    }

    private static int GridOf(FadeProblem problem, FadeRates rates)
    {
        double perCycle = SamplesPerCycle * problem.Channel.SpectrumOfFades!.SpreadHz;
        double perFade = SamplesPerFade / rates.FadeLength?.Value ?? 0;
        double wanted = Math.Ceiling(problem.Horizon * Math.Max(perCycle, perFade));
        return (int)Math.Clamp(wanted, SamplesPerCycle, ProblemSettings.MaxWalkedSteps);
    }

    /// <summary>A grid rounds both ends of each fade, which adds Δt²/6 to the variance. The error holds twice that.</summary>
    private static Estimate WithGridError(FadeProblem problem, FadeRates rates, Estimate onGrid)
    {
        double period = problem.Horizon / GridOf(problem, rates);
        double fades = (problem.Horizon * rates.CrossingRate!.Value.Value) + rates.Outage!.Value.Value;
        return Estimate.Within(onGrid.Value, onGrid.Error + (fades * period * period / 3), problem.Horizon * problem.Horizon);
    }
}
