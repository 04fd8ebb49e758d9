using FastFade.Core.Special;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.Subsets;

/// <summary>
/// The falling thresholds of a subset simulation, and the size of the moves at each, as a pilot run found them.
/// </summary>
/// <remarks>
/// The estimates take these as fixed, so they are unbiased. All its arithmetic has the same bits on every system.
/// </remarks>
internal sealed class SubsetLevels
{
    /// <summary>The share of one level's states that the next should keep. The cost is flat from 0.1 to 0.3.</summary>
    private const double KeptShare = 0.2;

    /// <summary>A level is good enough where its share is within this factor of that.</summary>
    private const double ShareTolerance = 1.4;

    /// <summary>
    /// The share of the moves to keep, near the best for a random walk, and the gain with which the step follows each move's
    /// share.
    /// </summary>
    private const double WantedAcceptance = 0.3, Adaptation = 0.5;

    /// <summary>
    /// So many levels reach a probability of 1e-70. The search for one level gives up after so many halvings, since chains that
    /// are stuck may leave no level with the wanted share.
    /// </summary>
    private const int MaxLevels = 100, MaxHalvings = 50;

    /// <summary>
    /// The levels fall ever more slowly, so up to this many times more stages remain than their last ratio predicts.
    /// </summary>
    private const double Slowing = 4;

    private readonly List<(double Level, double Step)> stages = [];
    private readonly List<(double LogLevel, double LogChance)> passed = [];

    /// <param name="chains">A workspace.</param>
    /// <param name="target">γ².</param>
    /// <param name="highest">A level at which nearly every window is in the event.</param>
    /// <param name="maxStages">The pilot gives up after this many.</param>
    /// <param name="seed">The pilot's seed.</param>
    /// <param name="cancellation">Stops it.</param>
    public SubsetLevels(
        SubsetChains chains, double target, double highest, double maxStages, ulong seed, CancellationToken cancellation)
    {
        Target = target;
        chains.Reset(seed);
        double level = double.PositiveInfinity;
        double step = 1;
        while (level > target && stages.Count < MaxLevels)
        {
            for (int index = 1; index < chains.Length; index++)
            {
                double acceptance = chains.Move(index, step, level, level, cancellation);
                step = Math.Min(1, step * (1 + (Adaptation * (acceptance - WantedAcceptance))));
            }

            stages.Add((level, step));
            PilotPaths += chains.States;
            level = NextLevel(chains, Math.Min(level, Math.Max(target, highest)), cancellation);
            passed.Add((Portable.Log(level), passed.LastOrDefault().LogChance + Portable.Log(chains.PassingShare)));
            chains.Reseed(SplitMix.Uniform(seed, (ulong)stages.Count));

            // The levels fall ever more slowly, so the last ratio tells how many more there are at the least.
            double fall = stages.Count > 1 ? Portable.Log(stages[^1].Level / level) : double.PositiveInfinity;
            double remaining = level > target ? Slowing * Math.Max(1, Portable.Log(level / target) / fall) : 0;
            ExpectedStages = Math.Min(MaxLevels, stages.Count + remaining);
            if (stages.Count >= maxStages)
            {
                return;
            }
        }
    }

    /// <summary>The first stage is the plain law, whose level is infinite.</summary>
    public IReadOnlyList<(double Level, double Step)> Stages => stages;

    /// <summary>Each level that the pilot reached, with its rough chance. The chains are left in the event of the last.</summary>
    public IReadOnlyList<(double LogLevel, double LogChance)> Passed => passed;

    public double Target { get; }

    public long PilotPaths { get; }

    /// <summary>The number of stages. Where the pilot gave up, it is its prediction.</summary>
    public double ExpectedStages { get; }

    /// <summary>
    /// About the most that the event's probability can be, from the levels that the pilot passed on its way there.
    /// </summary>
    public double RoughBound => Math.Pow(KeptShare * ShareTolerance, stages.Count - 1);

    /// <summary>About the stages of an event whose probability is known.</summary>
    public static double StagesFor(double probability) => Math.Ceiling(Math.Log(probability) / Math.Log(KeptShare));

    /// <summary>The level that keeps the wanted share of the chains' states, or the target if that keeps enough.</summary>
    private double NextLevel(SubsetChains chains, double high, CancellationToken cancellation)
    {
        double ShareAt(double level)
        {
            chains.Test(chains.Length, level, cancellation);
            return chains.PassingShare;
        }

        double low = Target;
        if (ShareAt(low) >= KeptShare / ShareTolerance)
        {
            return low;
        }

        // The levels tend to fall by a steady ratio, so the last ratio is the first guess.
        double guess = stages.Count > 2 ? high * high / stages[^2].Level : 0;
        for (int halving = 0; halving < MaxHalvings; halving++)
        {
            double level = halving == 0 && guess > low ? guess : Math.Sqrt(low) * Math.Sqrt(high);
            double share = ShareAt(level);
            if (share >= KeptShare / ShareTolerance && share <= KeptShare * ShareTolerance)
            {
                return level;
            }

            low = share < KeptShare ? level : low;
            high = share < KeptShare ? high : level;
        }

        ShareAt(high);
        return high;
    }
}
