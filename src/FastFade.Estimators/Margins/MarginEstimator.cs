using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Estimators.RareEvents.Subsets;
using FastFade.Estimators.Reporting;

namespace FastFade.Estimators.Margins;

using Plan = Plan<DistributionOptions, FadeTimeDistribution>;

/// <summary>The two kinds of margin. Each checks its requirement, plans once, searches, and words what it found.</summary>
internal static class MarginEstimator
{
    /// <summary>
    /// The rarest target stays ten decades clear of underflow, and the commonest leaves digits to its complement.
    /// </summary>
    private const double MinProbability = 1e-290, MaxProbability = 1 - 1e-6;

    /// <summary>
    /// The paths were counted for the target, which the last run meets only nearly. Its error may be this much more.
    /// </summary>
    private const double ErrorAllowance = 1.02;

    /// <summary>The highest x at which the search for a steep total begins: 13 dB.</summary>
    private const double HighestGuess = 1.5;

    /// <summary>A search that fails advises this many times its paths.</summary>
    private const double MorePaths = 30;

    public static Margin ForProbability(
        FadeProblem problem, double fadeTime, double probability, DistributionOptions options, ProgressMeter meter)
    {
        Require.InRange(probability, MinProbability, MaxProbability, "The probability");
        ThresholdScale scale = Checked(problem, fadeTime, options.At);
        Require.That(
            fadeTime < problem.Horizon && (problem.Steps is not { } steps || problem.SamplesToExceed(fadeTime) <= steps),
            nameof(fadeTime),
            "No fade time exceeds the horizon. Give one below it.");
        Solution Find(FadeProblem of, DistributionOptions by, ProgressMeter own) => Search(of, fadeTime, probability, by, own);
        Solution found = Find(problem, options, FitSpread.MeterOfMargin(problem, meter));
        var there = (FadeTimeDistribution)found.There.Result;

        // Only a default effort comes to the bound by itself, and a fit's replicates must be bounded alike.
        var alike = there.Method == DistributionMethod.RateBound ? options with { Method = there.Method } : options;
        var spread = FitSpread.Of(problem, found, alike, Find, eventsPerTime: probability / problem.Horizon, meter);
        var (envelope, decibels) = scale.Estimates(found.There.X, spread.Error, spread.Reach);
        return new(options, there)
        {
            Threshold = envelope,
            ThresholdDb = decibels,
            FitErrorDb = spread.FitErrorDb,
            Paths = found.Paths + spread.Paths,
            Converged = found.Converged,
            IsApproximate = there.IsApproximate,
            Warnings = [.. found.Warnings, .. spread.Warnings],
        };
    }

    public static FadeRateMargin ForMeanTime(
        FadeProblem problem, double fadeTime, double meanTimeBetween, FadeOptions options, ProgressMeter meter)
    {
        Require.Positive(meanTimeBetween, "The mean time between fades");
        ThresholdScale scale = Checked(problem, fadeTime, options.At);
        Require.That(meanTimeBetween > fadeTime, nameof(meanTimeBetween), "It must exceed the fade time. Give both in one unit.");
        Solution Find(FadeProblem of, FadeOptions by, ProgressMeter own)
        {
            ThresholdScale ownScale = new(of);
            var plan = FadeMethods.Plan(new(ownScale.At(ownScale.Start.First), by, fadeTime), own.Cancellation);
            var found = new MarginSearch<FadeOptions, ExceedanceRates>(
                plan, rates => rates.All[0].Rate, 1 / meanTimeBetween, own).Sampled();
            Require.That(
                found.IsFound,
                nameof(meanTimeBetween),
                "No threshold within 350 dB of the RMS gives it. At the nearest, such fades came "
                + $"{Require.Show(1 / found.There.Estimate.Value, 3)} apart.");
            return found;
        }

        Solution found = Find(problem, options, FitSpread.MeterOfMargin(problem, meter));
        var rates = (ExceedanceRates)found.There.Result;
        Request<FadeOptions> atMargin = new(scale.At(found.There.X), options, fadeTime);
        FadeStatistics there = FadeEstimator.Around(atMargin, rates, meter.Cancellation);
        Computation judged = FadeEstimator.IsAllFadesARemark(atMargin) ? rates : there;
        string[] ofSlots = CommonWarnings.JustBelowASlot(problem.Window, [fadeTime], hasWindow: false);
        var spread = FitSpread.Of(problem, found, options, Find, eventsPerTime: 1 / meanTimeBetween, meter);
        var (envelope, decibels) = scale.Estimates(found.There.X, spread.Error, spread.Reach);
        return new(options, there)
        {
            Threshold = envelope,
            ThresholdDb = decibels!.Value,
            FitErrorDb = spread.FitErrorDb,
            Paths = found.Paths + (there.Paths - rates.Paths) + spread.Paths,
            Converged = found.Converged && judged.Converged,
            IsApproximate = there.IsApproximate,
            Warnings = [.. found.Warnings.Union(ofSlots).Union(judged.Warnings), .. spread.Warnings],
        };
    }

    private static ThresholdScale Checked(FadeProblem problem, double fadeTime, IReadOnlyList<double>? listed)
    {
        Require.That(listed is null, "At", "A margin has one fade time, which is not among its options.");
        Require.NonNegative(fadeTime, "A fade time");
        ThresholdScale scale = new(problem);
        Require.That(scale.HasNoise, "beta1", "A channel with no noise has no probabilities to meet.");
        return scale;
    }

    private static Solution Search(
        FadeProblem problem, double fadeTime, double probability, DistributionOptions options, ProgressMeter meter)
    {
        ThresholdScale scale = new(problem);
        Request<DistributionOptions> request = new(scale.At(scale.Start.First), options with { At = [fadeTime] })
        {
            TargetProbability = probability,
        };
        Plan plan = DistributionMethods.Plan(request, meter.Cancellation);
        MarginSearch<DistributionOptions, FadeTimeDistribution> SearchBy(Plan own) =>
            new(own, result => result.Exceeding(fadeTime), probability, meter);

        if (plan.Method is DistributionMethod.Exact or DistributionMethod.BackwardEquation)
        {
            // A total of many fades hardly varies. Its curve is a steep step, near where the mean fade time is w.
            bool scouts = MarkovOffers.Renews(request);
            double fades = MarkovOffers.CorrelationTimes(problem, fadeTime);
            bool isSteep = scouts && options.Quantity == FadeQuantity.Total && fades > 1;
            var start = isSteep ? scale.StartAt(scale.OfOutage(fadeTime / problem.Horizon, HighestGuess), fades) : scale.Start;
            return NotingJump(SearchBy(plan).Repeatable(start, scouts));
        }

        if (plan.Method is DistributionMethod.MonteCarlo && problem.Channel.IsMarkov)
        {
            var onePathSet = request.Options with { Paths = EventRarity.PathsOfMargin(request), RelativeError = null };
            Solution found = SearchBy(plan.For(request with { Options = onePathSet })).Repeatable(scale.Start, scouts: false);
            bool hasPaths = !(found.There.Estimate.RelativeError > ErrorAllowance * options.RelativeError);
            string[] warnings = [.. found.Warnings, .. CommonWarnings.OutOfPaths(hasPaths, options, found.There.Paths)];
            return NotingJump(found with { Converged = found.Converged && hasPaths, Warnings = warnings });
        }

        if (plan.Method is DistributionMethod.Subset && options.HasDefaultEffort && plan.Offer.Locate is null)
        {
            SubsetSetUp.RequireAffordable(problem, SubsetLevels.StagesFor(probability));
        }

        return SearchBy(plan).Sampled() is { IsFound: true } sampled ? sampled : throw NotFound(plan);
    }

    private static Solution NotingJump(Solution found)
    {
        string[] ofJump = Warning.When(
            !found.IsFound,
            $"No threshold gives this probability: the one shown gives {Require.Show(found.There.Estimate.Value, 4)}. The "
            + "probability jumps where the threshold passes a fixed start, and the search ends 350 dB from the RMS.");
        return found with { Warnings = [.. found.Warnings, .. ofJump] };
    }

    /// <summary>
    /// Advises subset simulation after a tilt, since more paths do not help a tilt that does not suit its event.
    /// </summary>
    private static ArgumentException NotFound(Plan plan)
    {
        string cause = $"The method {plan.Method.Word()} found no threshold for the probability.";
        double spent = plan.Request.Options.Paths ?? (Work.DefaultEffort / plan.Offer.WorkPerPath);
        double paths = Math.Min(RunOptions.MaxPaths, MorePaths * spent);
        bool suitsSubset =
            plan.Method is DistributionMethod.GaussianTilt
                && plan.Planner.OfferOf(DistributionMethod.Subset, plan.Request).IsSupported;
        return suitsSubset
            ? Require.Refusal("Method", $"{cause} Use subset.")
            : Require.Refusal("Paths", $"{cause} Give it {Require.Show(paths, 1)} paths.");
    }
}
