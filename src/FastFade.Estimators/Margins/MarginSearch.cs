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
        Solution first = SampledSearch.Run(Sample, scale.Start) with { Paths = paths };
        if (first.Converged || !first.IsFound || plan.Fallback is not { } fallback)
        {
            return first;
        }

        Solution second = new MarginSearch<TOptions, TResult>(fallback, estimateOf, target, meter).Sampled();
        return (second.Converged ? second : first) with { Paths = first.Paths + second.Paths };
    }

    private Trial Sample(double x, double? noise, bool isFinal)
    {
        TOptions given = request.Options;
        if (plan.Offer.WorkPerPath == 0)
        {
            return Measure(x, request);
        }

        double work = (isFinal ? 1 : ShareOfEarlyRun) * Work.DefaultEffort;
        long? afforded = given.HasDefaultEffort ? Work.PathsWithin(work, plan.Offer.WorkPerPath) : null;
        double errorPerNoise = IsProbability ? 1 - target : 1;
        RunOptions own = (RunOptions)given with
        {
            Seed = Seeds.Derive(given.Seed, SeedPurpose.Run, runs),
            Paths = noise is null ? Math.Min(CheapPaths, afforded ?? given.Paths ?? CheapPaths) : given.Paths,
            RelativeError = isFinal && !given.HasDefaultEffort ? given.RelativeError : noise * errorPerNoise,
        };
        return Measure(x, request with { Options = (TOptions)own, AffordedPaths = afforded, Stage = SearchStage.Sampling });
    }

    private Trial Measure(double x, Request<TOptions> own)
    {
        TResult result = plan.For(own with { Problem = scale.At(x) }).Run(meter.OfUnknownMany(runs++));
        paths += result.Paths;
        Estimate estimate = estimateOf(result);
        double value = estimate.Value;
        double residual = IsProbability ? Elementary.LogOdds(value) - Elementary.LogOdds(target) : Math.Log(value / target);
        double noise = estimate.Error / (IsProbability ? value * (1 - value) : value);
        return new(x, residual, double.IsFinite(residual) ? noise : 0, estimate, result);
    }
}
