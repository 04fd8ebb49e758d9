using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Estimators.RareEvents.Subsets;
using FastFade.Estimators.Simulation;

namespace FastFade.Estimators.RareEvents;

/// <summary>Sets up a subset simulation: the size of its islands, and its levels.</summary>
internal static class SubsetSetUp
{
    /// <summary>A move of a chain costs about this many plain windows.</summary>
    public const double WindowsPerMove = 1.5;

    /// <summary>The fewest paths that pay for enough islands at a probability of 1e-5, and for one at any probability.</summary>
    public const long MinPaths = 500_000;

    /// <summary>
    /// The first level is set so high that nearly all samples lie below it: this many times the mean power, under a local mean
    /// this many deviations up.
    /// </summary>
    private const double HighPower = 100, HighShadow = 4;

    /// <summary>The states of a long chain depend less on where it began, so only a costly window gets a shorter one.</summary>
    private const int LongestChain = 64, ShortestChain = 16;

    /// <summary>Chains are shortened until the reserve pays for this many stages: 50 islands at a probability of 1e-8.</summary>
    private const double AmpleStages = 600;

    /// <summary>With fewer islands than this, too few have a large weight for their spread to be trusted.</summary>
    private const double MinIslands = 36;

    /// <summary>
    /// A refusal advises this many islands. After dozens of stages, their effective number is only about a quarter of that.
    /// </summary>
    private const double IslandsOfAdvice = 200;

    /// <summary>
    /// The pilot goes on to this many times the stages that can be afforded, so that a refusal's advice rests on the true number.
    /// That takes up to a third of the default effort.
    /// </summary>
    private const double PilotReach = 4;

    /// <summary>Refuses an event of some stages for which the default effort is too little.</summary>
    /// <param name="problem">The window.</param>
    /// <param name="stages">The stages that the event needs.</param>
    /// <param name="roughBound">A probability that a pilot found the event's to be below, if one ran.</param>
    public static void RequireAffordable(FadeProblem problem, double stages, double? roughBound = null)
    {
        double paths = Math.Max(2 * MinPaths, IslandsOfAdvice * stages * SubsetChains.Chains * ChainLength(problem));
        string rarity = roughBound is { } bound ? $": its probability is below about {Require.Show(bound, 1)}" : "";
        Require.That(
            stages <= MaxStages(problem),
            "Paths",
            $"The default effort is too little for so rare an event in so many samples{rarity}. "
                + $"Give it {Require.Show(paths, 1)} paths for a rough estimate.");
    }

    public static TailSetUp For(TailCase tail, CancellationToken cancellation)
    {
        var (newSampler, islandPaths, pilotPaths) = For(tail.Gaussian, tail.Options, cancellation);
        return new(newSampler, islandPaths, new(HasIslands: true, PilotPaths: pilotPaths));
    }

    /// <summary>Runs the pilot. It gives what makes a thread's sampler, the paths of an island, and those of the pilot.</summary>
    public static (Func<SubsetSampler> NewSampler, int IslandPaths, long PilotPaths) For(
        GaussianEvent rare, TailOptions options, CancellationToken cancellation)
    {
        FadeProblem problem = rare.Problem;
        double maxStages = options.HasDefaultEffort ? PilotReach * MaxStages(problem) : double.PositiveInfinity;
        var (levels, pilot) = Descend(rare, options, problem.PowerThreshold, maxStages, cancellation);
        if (options.HasDefaultEffort)
        {
            RequireAffordable(problem, levels.ExpectedStages, levels.RoughBound);
        }

        ulong seed = Seeds.Derive(options.Seed, SeedPurpose.SubsetIslands);
        SubsetSampler NewSampler() => new(NewChains(rare, options), levels, seed);
        return (NewSampler, levels.Stages.Count * pilot.States, levels.PilotPaths);
    }

    /// <summary>Runs a pilot down to a threshold on the power, or through some stages if those end first.</summary>
    public static (SubsetLevels Levels, SubsetChains Chains) Descend(
        GaussianEvent rare, TailOptions options, double target, double maxStages, CancellationToken cancellation)
    {
        Link link = rare.Problem.Channel.Link;
        double strongest = Portable.FromDecibels(link.Arrays.GainsDb.DefaultIfEmpty().Max());
        double highest = HighPower * link.Branches * link.Tries.Count * strongest * rare.Problem.Channel.MeanPower
            * Portable.Exp(link.LogLocalMean(HighShadow));
        SubsetChains chains = NewChains(rare, options);
        ulong seed = Seeds.Derive(options.Seed, SeedPurpose.SubsetPilot);
        return (new(chains, target, highest, maxStages, seed, cancellation), chains);
    }

    private static SubsetChains NewChains(GaussianEvent rare, TailOptions options)
    {
        int length = ChainLength(rare.Problem);
        return new(rare.NewPaths(options.Backend), rare.Problem.Samples, rare.Count, options.Quantity, length, options.Backend);
    }

    /// <summary>The stages of one island, where the reserve is to pay for enough islands.</summary>
    private static double MaxStages(FadeProblem problem) => AffordedStages(problem, ChainLength(problem)) / MinIslands;

    private static int ChainLength(FadeProblem problem)
    {
        int length = LongestChain;
        while (length > ShortestChain && AffordedStages(problem, length) < AmpleStages)
        {
            length /= 2;
        }

        return length;
    }

    /// <summary>The stages of all islands together that the default effort and its reserve pay for.</summary>
    private static double AffordedStages(FadeProblem problem, int length)
    {
        double perMove = Work.OfPath(problem, WindowsPerMove * PathPlan.PlainStepsFromNormals(problem));
        return SequentialSampling.Reserve * Work.DefaultEffort / (perMove * SubsetChains.Chains * length);
    }
}
