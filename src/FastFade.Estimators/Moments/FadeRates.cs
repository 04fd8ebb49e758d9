using FastFade.Core.ClosedForms;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.RareEvents.Rates;

namespace FastFade.Estimators.Moments;

/// <summary>The long-run figures of a problem's channel at its threshold. Each is null where the problem has none.</summary>
internal readonly record struct FadeRates(Estimate? Outage, Estimate? CrossingRate, Estimate? FadeLength)
{
    /// <summary>Below this, a chance has lost its digits to underflow.</summary>
    private const double Smallest = 1e-290;

    /// <summary>Those of a Markov channel. Their last bits are promised with the results of a seed.</summary>
    public static FadeRates Of(FadeProblem problem, CancellationToken cancellation)
    {
        if (!double.IsFinite(problem.Channel.MeanPower))
        {
            return default;
        }

        LinkCrossings link = new(problem.Channel);
        Estimate outage = link.Outage(problem.Threshold);
        if (problem.Steps is null || !link.Markov!.HasNoise)
        {
            return new(outage, null, null);
        }

        double period = problem.SamplePeriod;
        Estimate entering = LevelCrossings.Entering(link.Markov, problem.Threshold, period, cancellation);
        double length = period * outage.Value / entering.Value;
        double error = outage.RelativeError + entering.RelativeError;
        return new(
            outage, entering.Times(1 / period), entering.Value > Smallest ? Estimate.Around(length, error * length) : null);
    }

    /// <summary>Those of any other channel, and how they were found.</summary>
    public static (FadeRates Rates, Computation Found) OfLink(FadeProblem problem, RunOptions options, ProgressMeter meter)
    {
        // The variance's paths have the caller's own seed.
        RunOptions own = options with { Seed = Seeds.Derive(options.Seed, SeedPurpose.AllFades), Paths = null };
        bool isRough = problem.Steps is null && problem.Channel.SpectrumOfFades is null;
        bool hasNoise = problem.Channel.Branch.HasNoise || !problem.Channel.HasFastFading;
        var (rates, found) = !isRough && hasNoise && AllFades.OfferFor(problem, own).Run is { } run
            ? WithRate(run(meter))
            : OutageAlone(problem, own, meter);
        string[] ofPaths = Warning.When(
            found.Paths > options.Paths,
            $"The outage and the crossing rate took {found.Paths} paths of their own, beside those that were given.");
        found.Warnings = [.. found.Warnings, .. ofPaths];
        return (rates, found);
    }

    private static (FadeRates, Computation) WithRate(ExceedanceRates found)
    {
        var (rate, outage) = found.All[0];
        return (new(outage, rate, rate.Value > Smallest ? outage.Over(rate) : null), found);
    }

    /// <summary>The outage is the chance that any one sample is faded.</summary>
    private static (FadeRates, Computation) OutageAlone(FadeProblem problem, RunOptions options, ProgressMeter meter)
    {
        if (AllFades.Outage(problem, meter) is { } closed)
        {
            return (new(closed, null, null), new ExceedanceRates(options, FadeMethod.Exact));
        }

        FadeProblem oneSample = problem.WithWindow(problem.Horizon, steps: 1);
        if (AllFades.OfferFor(oneSample, options).Run?.Invoke(meter) is { } sampled)
        {
            return (new(sampled.All[0].Outage, null, null), sampled);
        }

        var plain = DistributionMethods.Run(oneSample, options.SharedWith(new DistributionOptions { At = [0] }), meter);
        return (new(plain.Exceeding(0), null, null), plain);
    }
}
