using FastFade.Core.ClosedForms;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Rates;

namespace FastFade.Estimators.Moments;

/// <summary>The long-run figures of a problem's channel at its threshold. Each is null where the problem has none.</summary>
internal readonly record struct FadeRates(Estimate? Outage, Estimate? CrossingRate, Estimate? FadeLength)
{
    /// <summary>Below this, a chance has lost its digits to underflow.</summary>
    private const double Smallest = 1e-290;

    /// <summary>Those of a Markov channel.</summary>
    public static FadeRates Of(FadeProblem problem, CancellationToken cancellation)
    {
        Channel channel = problem.Channel;
        if (!double.IsFinite(channel.MeanPower))
        {
            return default;
        }

        Estimate outage = LevelCrossings.Outage(channel, problem.Threshold);
        if (problem.Steps is null || !channel.Markov.HasNoise)
        {
            return new(outage, null, null);
        }

        double period = problem.SamplePeriod;
        Estimate entering = LevelCrossings.Entering(channel.Markov, problem.Threshold, period, cancellation);
        double length = period * outage.Value / entering.Value;
        double error = outage.RelativeError + entering.RelativeError;
        return new(
            outage, entering.Times(1 / period), entering.Value > Smallest ? Estimate.Around(length, error * length) : null);
    }

    /// <summary>Those of any other channel, and how they were found.</summary>
    public static (FadeRates Rates, ExceedanceRates Found) OfLink(FadeProblem problem, RunOptions options, ProgressMeter meter)
    {
        bool hasRate =
            problem.Channel.Branch.HasNoise && (problem.Steps is not null || problem.Channel.Link.Spectrum is not null);
        if (!hasRate && AllFades.Outage(problem, meter) is { } closed)
        {
            return (new(closed, null, null), new(options, FadeMethod.Exact));
        }

        // A rough channel's outage is that of any one sample. The variance's paths have the caller's own seed.
        FadeProblem observed = hasRate ? problem : problem.WithWindow(problem.Horizon, steps: 1);
        RunOptions own = options with { Seed = Seeds.Derive(options.Seed, SeedPurpose.AllFades), Paths = null };
        ExceedanceRates found = AllFades.Of(observed, own, meter);
        string[] ofPaths = Warning.When(
            found.Paths > options.Paths,
            $"The outage and the crossing rate took {found.Paths} paths of their own, beside those that were given.");
        found.Warnings = [.. found.Warnings, .. ofPaths];
        var (rate, outage) = found.All[0];
        return (hasRate ? new(outage, rate, rate.Value > Smallest ? outage.Over(rate) : null) : new(outage, null, null), found);
    }
}
