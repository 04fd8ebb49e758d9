using FastFade.Core.Checks;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents;

namespace FastFade.Estimators.Margins;

/// <summary>Evaluates one plan at the thresholds that a search asks for, and sets each estimate against a target.</summary>
/// <remarks>
/// It works on the logarithm of a rate, or the log-odds of a probability. For deep thresholds both are nearly lines in log γ.
/// </remarks>
/// <param name="plan">The plan, which was made at the search's first threshold.</param>
/// <param name="estimateOf">The probability or the rate in one of its results.</param>
/// <param name="target">The value to meet.</param>
/// <param name="meter">Is told of the progress.</param>
internal sealed class MarginSearch<TOptions, TResult>(
    Plan<TOptions, TResult> plan, Func<TResult, Estimate> estimateOf, double target, ProgressMeter meter)
    where TOptions : RunOptions
    where TResult : Computation
{
    /// <summary>The paths of a cheap run of a tilt, which is good to a few per cent.</summary>
    private const long CheapTiltedPaths = 20_000;

    /// <summary>
    /// The share of the default effort for each of the eight or so runs before the final one, which gets all of it.
    /// </summary>
    private const double ShareOfEarlyRun = 0.1;

    /// <summary>The error that a rough solve of the renewal equation is taken to have.</summary>
    private const double ScoutingError = 0.005;

    private readonly Request<TOptions> request = plan.Request;
    private readonly ThresholdScale scale = new(plan.Request.Problem);
    private int runs;
    private long paths;

    private bool IsProbability => request.TargetProbability is not null;

    private long CheapPaths => plan.Method switch
    {
        DistributionMethod.Subset or FadeMethod.Subset => SubsetSetUp.MinPaths,
        DistributionMethod.MonteCarlo => (long)Math.Min(RunOptions.MaxPaths, EventRarity.PathsForAmpleHits(target)),
        _ => CheapTiltedPaths,
    };

    /// <summary>Searches by runs that all have the plan's own options and seed.</summary>
    /// <param name="start">Where to begin.</param>
    /// <param name="scouts">Whether rough solves of the renewal equation are to find the threshold first.</param>
    public Solution Repeatable(RootSearch start, bool scouts)
    {
        TOptions rough = (TOptions)((RunOptions)request.Options with { RelativeError = ScoutingError });
        Trial Scout(double x) => Measure(x, request with { Options = rough, Stage = SearchStage.Scouting });
        Trial Fine(double x) => Measure(x, request with { Stage = scouts ? SearchStage.Settling : SearchStage.None });
        return new RepeatableSearch(target).Run(Fine, start, scouts ? Scout : null) with { Paths = paths };
    }

    /// <summary>Searches by independent runs. Where that does not converge, it searches again by any fallback.</summary>
    public Solution Sampled()
    {
        if (plan.Offer.Locate?.Invoke(target, meter.Cancellation) is { } pilot)
        {
            return AfterPilot(pilot);
        }

        Solution first = SampledSearch.Run(Sample, scale.Start) with { Paths = paths };
        if (first.Converged || !first.IsFound || plan.Fallback is not { } fallback)
        {
            return first;
        }

        Solution second = new MarginSearch<TOptions, TResult>(fallback, estimateOf, target, meter).Sampled();
        return (second.Converged ? second : first) with { Paths = first.Paths + second.Paths };
    }

    private Solution AfterPilot(ISetUp pilot)
    {
        Require.That(
            pilot.HasArrived,
            IsProbability ? "probability" : "meanTimeBetween",
            "So rare an event is beyond what can be simulated on this link.");
        Trial ToNoise(double x, int seed, double noise) =>
            Measure(x, Sampling(noise, isFinal: true, seed) with { SetUp = pilot });
        Trial OfSize(double x, int seed, long size)
        {
            RunOptions seeded = Sampling(noise: null, isFinal: false, seed).Options;
            RunOptions options = seeded with { Paths = size, RelativeError = null };
            return Measure(x, request with { Options = (TOptions)options, Stage = SearchStage.Sampling, SetUp = pilot });
        }

        // The log-odds of a probability rise faster than its logarithm, and x is the logarithm of an envelope.
        double slope = 2 * pilot.Slope / (IsProbability ? 1 - target : 1);
        PilotedSearch search = new(OfSize, ToNoise, plan.Offer.WorkPerPath);
        var (found, threshold) = search.Run(scale.OfLogPower(pilot.LogThreshold), slope, pilot.MinRunPaths);
        Trial last = found.There;
        if (found.IsFound)
        {
            // Another run at the threshold could take seconds, so the last one is carried there along the slope.
            var result = (TResult)last.Result.CarriedTo(scale.At(threshold), target / last.Estimate.Value);
            last = new(threshold, Residual: 0, last.Noise, estimateOf(result), result);
        }

        return found with { There = last, Paths = paths + pilot.Paths };
    }

    private Trial Sample(double x, double? noise, bool isFinal) =>
        Measure(x, plan.Offer.WorkPerPath == 0 ? request : Sampling(noise, isFinal, runs));

    /// <summary>The request of a run that has one of the search's seeds, and an error to reach or else a cheap size.</summary>
    private Request<TOptions> Sampling(double? noise, bool isFinal, int seed)
    {
        TOptions given = request.Options;
        double work = (isFinal ? 1 : ShareOfEarlyRun) * Work.DefaultEffort;
        long? afforded = given.HasDefaultEffort ? Work.PathsWithin(work, plan.Offer.WorkPerPath) : null;
        double errorPerNoise = IsProbability ? 1 - target : 1;
        RunOptions own = (RunOptions)given with
        {
            Seed = Seeds.Derive(given.Seed, SeedPurpose.Run, seed),
            Paths = noise is null ? Math.Min(CheapPaths, afforded ?? given.Paths ?? CheapPaths) : given.Paths,
            RelativeError = isFinal && !given.HasDefaultEffort ? given.RelativeError : noise * errorPerNoise,
        };
        return request with { Options = (TOptions)own, AffordedPaths = afforded, Stage = SearchStage.Sampling };
    }

    private Trial Measure(double x, Request<TOptions> own)
    {
        TResult result = plan.For(own with { Problem = scale.At(x) }).Run(meter.OfUnknownMany(runs++));
        paths += result.Paths;
        Estimate estimate = estimateOf(result);
        double value = estimate.Value;
        double residual = Trial.ResidualOf(value, target, IsProbability);
        double noise = estimate.Error / (IsProbability ? value * (1 - value) : value);
        return new(x, residual, double.IsFinite(residual) ? noise : 0, estimate, result);
    }
}
