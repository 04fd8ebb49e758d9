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

/// <summary>
/// Finds the threshold at which a channel meets a requirement. It plans once, and picks the search for that plan.
/// </summary>
internal static class MarginSearches
{
    /// <summary>
    /// The paths were counted for the target, which the last run meets only nearly. Its error may be this much more.
    /// </summary>
    private const double ErrorAllowance = 1.02;

    /// <summary>The highest x at which the search for a steep total begins: 13 dB.</summary>
    private const double HighestGuess = 1.5;

    /// <summary>A search that fails advises this many times its paths.</summary>
    private const double MorePaths = 30;

    public static Solution Find(Requirement asked, ProgressMeter meter) => asked.Options is FadeOptions options
        ? ForRate(asked.Problem, asked.FadeTime, asked.Target, options, meter)
        : ForProbability(asked.Problem, asked.FadeTime, asked.Target, (DistributionOptions)asked.Options, meter);

    private static Solution ForRate(FadeProblem problem, double fadeTime, double rate, FadeOptions options, ProgressMeter meter)
    {
        ThresholdScale scale = new(problem);
        var plan = FadeMethods.Plan(new(scale.At(scale.Start.First), options, fadeTime), meter.Cancellation);
        Solution found = new MarginSearch<FadeOptions, ExceedanceRates>(plan, rates => rates.All[0].Rate, rate, meter).Sampled();
        Require.That(
            found.IsFound,
            "meanTimeBetween",
            "No threshold within 350 dB of the RMS gives it. At the nearest, such fades came "
            + $"{Require.Show(1 / found.There.Estimate.Value, 3)} apart.");
        return found;
    }

    private static Solution ForProbability(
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
