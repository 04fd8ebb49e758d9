using FastFade.Core.Catalogue;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Estimators.RareEvents.Subsets;
using FastFade.Estimators.Reporting;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Tallies;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>The rate of the fades of a Gaussian link that last longer than one time, by subset simulation.</summary>
/// <remarks>
/// A long fade can end in a window only if the window holds a long run. So the mean number of such endings is the chance of that
/// event, which subset simulation gives, times their mean number among the windows at which it arrives.
/// </remarks>
internal static class SubsetRates
{
    /// <summary>A window has a run's length of places at which a fade can end, and at least this many.</summary>
    private const int MinPlaces = 8;

    /// <summary>
    /// A short window is drawn exactly. To stay that short it may have fewer places, down to this share of the run's length.
    /// </summary>
    private const double MinShareOfRun = 0.25;

    /// <summary>Near a window's chance of 1 a rate has its peak, which only the longer search gets round.</summary>
    private const double MaxPilotedChance = 1e-3;

    /// <summary>A pilot takes this many more stages than it expects to need, since each may keep more than it aims at.</summary>
    private const int SpareStages = 1;

    /// <summary>A pilot's levels stay above this share of the mean power, where the gains are lost in rounding.</summary>
    private const double LowestPower = 1e-24;

    public static Offer<ExceedanceRates> OfferFor(Request<FadeOptions> request)
    {
        FadeProblem problem = request.Problem;
        if (problem.Steps is null)
        {
            return new UnsupportedReason("samplePeriod", "it counts fades in slots, so it needs a sample period");
        }

        long minRun = problem.RunToExceed(request.FadeTime!.Value);
        UnsupportedReason tooLong = new("fadeTime", $"a fade of {minRun} samples is too long for it, so ask about a shorter one");
        if (2 * minRun > ProblemSettings.MaxWalkedSteps)
        {
            return tooLong;
        }

        int samples = (int)minRun + Places(minRun, problem);
        FadeProblem window = problem.AtBaseband.WithWindow(samples * problem.SamplePeriod, samples);
        TailOptions longest = new() { Method = TailMethod.Subset, Quantity = FadeQuantity.Longest };
        Request<TailOptions> ofTail = request.Asking(longest, request.FadeTime) with { Problem = window };
        Offer<TailEstimate> offer = TailMethods.OfferFor(ofTail);
        ExceedanceRates Run(ProgressMeter meter) =>
            Estimate(request.Afforded(offer.WorkPerPath), ofTail.Afforded(offer.WorkPerPath), (int)minRun, meter);
        Offer<ExceedanceRates> ofRate = new(offer.Work, Run)
        {
            WorkPerPath = offer.WorkPerPath,
            Locate = (rate, cancellation) => Locate(rate, ofTail, (int)minRun, cancellation),
        };
        return offer.IsSupported ? ofRate : tooLong;
    }

    /// <summary>A pilot for the threshold that has some rate. Null where that is no rare event in a window.</summary>
    private static SubsetPilot? Locate(double rate, Request<TailOptions> ofTail, int minRun, CancellationToken cancellation)
    {
        FadeProblem window = ofTail.Problem;
        int places = window.Slots - minRun;
        double endingsInWindow = rate * places * window.SamplePeriod;
        if (endingsInWindow > MaxPilotedChance)
        {
            return null;
        }

        Backend backend = ofTail.Options.Backend;
        GaussianEvent rare = new(window, minRun, backend, cancellation);
        double stages = SubsetLevels.StagesFor(endingsInWindow) + SpareStages;
        double lowest = LowestPower * window.Channel.MeanPower;
        var (levels, chains) = SubsetSetUp.Descend(rare, ofTail.Options, lowest, stages, cancellation);
        LongRunCounter counter = new(minRun, SubsetChains.Chains, backend);
        ILevelPaths windows = chains.Load(index: 0);
        windows.WriteThresholds(Portable.Exp(levels.Passed[^1].LogLevel), counter.Thresholds);
        var (_, endings) = counter.Count(windows, window.Slots);
        return endings > 0 ? SubsetPilot.Of(levels, endingsInWindow / endings) : null;
    }

    /// <summary>The places at which a fade can end, in the window for a run of some samples.</summary>
    private static int Places(long minRun, FadeProblem problem)
    {
        long usual = Math.Max(MinPlaces, minRun);
        long room = LinkSources.MaxWindowSamples - minRun;
        int places = (int)(room >= MinShareOfRun * minRun ? Math.Min(usual, room) : usual);

        // Each phase of any hops must count alike.
        return Backends.Padded(places, problem.Channel.Link.Tries.Cycle);
    }

    private static ExceedanceRates Estimate(
        Request<FadeOptions> request, Request<TailOptions> ofTail, int minRun, ProgressMeter meter)
    {
        FadeProblem problem = request.Problem;
        TailOptions options = ofTail.Options;
        int places = Places(minRun, problem);
        GaussianEvent rare = new(ofTail.Problem, minRun, options.Backend, meter.Cancellation);
        var (newSampler, islandPaths, pilotPaths) = SubsetSetUp.For(rare, options, meter.Cancellation);
        RateSampling.Sampler NewSampler()
        {
            SubsetSampler sampler = newSampler();
            LongRunCounter counter = new(minRun, SubsetChains.Chains, options.Backend);
            return batch =>
            {
                double logEvent = sampler.Descend(batch, meter.Cancellation);
                ILevelPaths windows = sampler.Chains.Load(index: 0);
                windows.WriteThresholds(problem.PowerThreshold, counter.Thresholds);
                var (longRuns, endings) = counter.Count(windows, minRun + places);

                // A run can end at one more sample than those at which it can be followed by a clear one.
                double ending = endings / places;
                double outage = (longRuns / (places + 1)) + ((minRun - 1) * ending);
                return (logEvent + Math.Log(ending), logEvent + Math.Log(outage));
            };
        }

        RateSampling sampling = new(NewSampler, islandPaths, request, meter)
        {
            IsResolved = rare.IsAboveNoise,
            PilotPaths = pilotPaths,
        };
        sampling.Run(ofTail.PathBudget);

        // Islands that all miss bound nothing.
        static Estimate ChanceOf(WeightTally tally) => tally.Probability is { Value: > 0 } chance ? chance : new(0, 1, 0, 1);
        ExceedanceRate exceedance = new(ChanceOf(sampling.Endings).Times(1 / problem.SamplePeriod), ChanceOf(sampling.Outages));
        ExceedanceRates found = sampling.Result(FadeMethod.Subset, exceedance);
        string[] approximations = CommonWarnings.LongWindow(rare.CorrelationError);
        found.IsApproximate = approximations.Length > 0;
        found.Warnings = [.. approximations, .. found.Warnings];
        return found;
    }
}
