using FastFade.Core.Checks;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Simulation;

namespace FastFade.Estimators.Distribution;

using Request = Request<DistributionOptions>;

/// <summary>
/// Whether plain Monte Carlo would see an event. A margin knows its probability, and any other request runs a pilot.
/// </summary>
internal static class EventRarity
{
    /// <summary>
    /// A pilot gets one path in this many. With fewer hits than these, the whole run would have an error over 5%.
    /// </summary>
    private const int PathsPerPilotPath = 32, MinPilotHits = 12;

    /// <summary>
    /// Given paths are spent on Monte Carlo where its pilot has this many hits, and so the whole run about 100.
    /// </summary>
    private const int MinHitsOfGivenPaths = 3;

    /// <summary>The paths on the rarer side with which Monte Carlo can place a margin at all, and can place it well.</summary>
    private const double MinHits = 10, AmpleHits = 400;

    /// <summary>Above this probability, Monte Carlo places a link's threshold to 0.05 dB within a few million paths.</summary>
    private const double MaxRare = 0.005;

    /// <summary>The default effort pays for this many of the cheap runs of a search.</summary>
    private const double CheapRunsPerEffort = 10;

    /// <summary>Whether the event is rare, and the request that is left for a rare-event method and for Monte Carlo.</summary>
    public static (bool IsRare, Request OfRare, Request OfPlain) Judge(Request request, CancellationToken cancellation)
    {
        var (problem, options, _) = request;
        if (request.TargetProbability is { } probability)
        {
            bool isSeen = probability > MaxRare || (problem.Channel.IsMarkov && TooFewHits(request) is null);
            return (!isSeen, request, request);
        }

        bool HasFewerHits(int hits, DistributionOptions ofPilot)
        {
            FadeTimeDistribution pilot = new MonteCarloEstimator(new(problem, ofPilot), new(null, cancellation)).Run();
            return options.At!.Where(problem.CanExceed).Any(time => pilot.Exceeding(time).Value * pilot.Paths < hits);
        }

        DistributionOptions fixedPaths = options with { RelativeError = null };
        long paths = MonteCarloEstimator.Afforded(new(problem, fixedPaths)).PathBudget / PathsPerPilotPath;
        if (options.Paths is { } given)
        {
            // This pilot is the start of the plain run, so that no more than the given paths are simulated. To let it choose
            // biases that run by under a tenth of its error.
            long ofEachTime = Math.Max(1, (given - paths) / options.At!.Count);
            Request rest = request with { Options = options with { Paths = ofEachTime }, PilotPaths = paths };
            return (paths > 0 && HasFewerHits(MinHitsOfGivenPaths, options with { Paths = paths }), rest, request);
        }

        // This pilot has a seed of its own, so that the choice does not bias the run that it chooses.
        ulong seed = Seeds.Derive(options.Seed, SeedPurpose.RarityPilot);
        Request counted = request with { PilotPaths = paths };
        return (HasFewerHits(MinPilotHits, fixedPaths with { Paths = paths, Seed = seed }), counted, counted);
    }

    /// <summary>Why Monte Carlo cannot place a margin. Null where it can, and for any other request.</summary>
    public static UnsupportedReason? TooFewHits(Request request)
    {
        // The runs of a search are not judged again.
        if (request is not { TargetProbability: { } probability, Stage: SearchStage.None })
        {
            return null;
        }

        // On a link the search asks each run for an error, so the paths may go up to the budget of a run that has one.
        Request toAnError = MonteCarloEstimator.Afforded(request) with { Options = request.Options with { RelativeError = 0.5 } };
        long paths = request.Problem.Channel.IsMarkov ? PathsOfMargin(request) : toAnError.PathBudget;
        string ample = Require.Show(PathsForAmpleHits(probability), 2);
        return Unsupported.When(
            paths * Math.Min(probability, 1 - probability) < MinHits,
            "Paths",
            $"it cannot see this probability in {paths} paths, and needs {ample} of them");
    }

    /// <summary>The one set of paths that places a margin well and meets any relative error, as far as the budget goes.</summary>
    public static long PathsOfMargin(Request request)
    {
        // With no relative error this is infinite, and the whole budget is spent.
        double probability = request.TargetProbability!.Value;
        double forError = (1 - probability) / probability / Math.Pow(request.Options.RelativeError ?? 0, 2);
        return (long)Math.Min(request.PathBudget, Math.Ceiling(Math.Max(PathsForAmpleHits(probability), forError)));
    }

    /// <summary>The paths with which Monte Carlo places a margin well.</summary>
    public static double PathsForAmpleHits(double probability) => AmpleHits / Math.Min(probability, 1 - probability);

    /// <summary>Whether the cheap runs of a margin by Monte Carlo would have too few hits, at the default effort.</summary>
    public static bool IsTooRareToSample(Request request) =>
        request.Afforded(PathPlan.WorkPerPath(request.Problem)).AffordedPaths
        < CheapRunsPerEffort * PathsForAmpleHits(request.TargetProbability!.Value);
}
