namespace FastFade;

/// <summary>Runs the method for the moments that was named, or picks one.</summary>
internal static class MomentRun
{
    /// <summary>After a fixed start, chaos needs the coefficients at every sample.</summary>
    private const int MostChaosSamples = 20_000, MostChaosSamplesByDefault = 1000;

    public static FadeTimeMoments Run(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        FadeTimeMoments result = OfWindow(problem, options, meter);
        result.Rates = FadeRates.Of(problem, meter.Cancellation);
        return result;
    }

    private static FadeTimeMoments OfWindow(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        int chaosSamples = problem.Start.IsStationary ? 1 : problem.Steps ?? 1;
        MomentMethod method = options.Method != MomentMethod.Auto ? options.Method
            : options.Paths is not null || options.SchemeInUse != Scheme.Exact || options.Precision == Precision.Single
                ? MomentMethod.MonteCarlo
            : problem.Channel is IqChannel && chaosSamples <= MostChaosSamplesByDefault ? MomentMethod.Chaos
            : MomentMethod.Quadrature;
        if (method == MomentMethod.MonteCarlo)
        {
            return Sample(problem, options, meter);
        }

        options.RequireDouble();
        options.RequireTrueLaw();
        Require.That(
            method == MomentMethod.Quadrature || problem.Channel is IqChannel,
            nameof(options.Method),
            "This method works on I and Q, which Nakagami lacks. Use quadrature or Monte Carlo (mc).");
        if (method == MomentMethod.Bridge)
        {
            return BridgeSampler.Run(problem, options, meter);
        }

        options.RequireNoPaths();
        Estimate mean = MeanFadeTime.Of(problem, meter.Cancellation);
        if (method == MomentMethod.Quadrature)
        {
            bool isMet = mean.RelativeError <= (options.RelativeError ?? double.PositiveInfinity);
            return new(options, method, mean)
            {
                Converged = isMet,
                Warnings =
                [
                    .. Cautions.When(
                        options.Method == MomentMethod.Auto, "Only the mean was computed. The distribution has the variance."),
                    .. Cautions.Unconverged(isMet, options.RelativeError ?? 0),
                ],
            };
        }

        Require.Count(chaosSamples, 1, MostChaosSamples, "For chaos after a fixed start, the number of steps", "steps");
        double target = options.RelativeError ?? ChaosVariance.DefaultError;
        Estimate variance = new ChaosVariance(problem, options.Threads, meter).Solve(target);

        // A channel that is always faded has a variance of 0, and only rounding is left of it.
        bool converged = variance.RelativeError <= target
            || (mean.Upper == problem.Horizon && variance.Upper < 1e-14 * problem.Horizon * problem.Horizon);
        return new(options, method, mean)
        {
            Variance = variance,
            Converged = converged,
            Warnings = Cautions.Unconverged(converged, target),
        };
    }

    private static FadeTimeMoments Sample(FadeProblem problem, MomentOptions options, ProgressMeter meter)
    {
        Require.That(
            problem.Steps is not null,
            "steps",
            "Monte Carlo needs a number of steps. For the continuous fade time, give the bridge some.");
        DistributionOptions sampling = new()
        {
            Seed = options.Seed,
            Backend = options.Backend,
            Scheme = options.Scheme,
            Projection = options.Projection,
            Precision = options.Precision,
            Threads = options.Threads,
            Paths = options.Paths,
            RelativeError = options.RelativeError,
        };
        FadeTimeDistribution result = new MonteCarloRun(problem, sampling, meter) { IsForMoments = true }.Run(reason: null);
        return new(options, MomentMethod.MonteCarlo, result.Mean)
        {
            Variance = result.Variance,
            Paths = result.Paths,
            Converged = result.Converged,
            IsApproximate = result.IsApproximate,
            Warnings = result.Warnings,
        };
    }
}
