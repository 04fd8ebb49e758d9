using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Pde.Guides;
using FastFade.Simd.Lanes;
using FastFade.Simd.Paths;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.Comparison;

/// <summary>
/// Adaptive multilevel splitting on the true dynamics, scored by the best log v that a path has reached. Each round removes
/// the lower half of the replicas and all that tie with it, which keeps it unbiased (Bréhier et al., 2016). Each is replaced
/// by a branch from where a survivor first passed their level. A run of replicas is one estimate.
/// </summary>
internal sealed class MultilevelSplitting(RareEvent rare, GuidedControl control) : ITailSampler
{
    /// <summary>A block that stays in the first-level cache.</summary>
    public const int Replicas = 256;

    /// <summary>Every replica's path is kept, at 8 KB a sample.</summary>
    public const int MaxSamples = 10_000;

    private readonly WeightedPaths weighted = new(rare, Replicas);
    private readonly State[] states = new State[Replicas * rare.Samples];
    private readonly double[] scores = new double[Replicas];
    private readonly double[] sorted = new double[Replicas];
    private readonly int[] bornAt = new int[Replicas];
    private readonly int[] order = new int[Replicas];

    public void Run(long batch, long maxPaths, WeightTally tally, CancellationToken cancellation)
    {
        ulong key = Seeds.Derive(rare.Options.Seed, SeedPurpose.Splitting, batch);
        ulong draws = 0;
        for (int replica = 0; replica < Replicas; replica++)
        {
            order[replica] = replica;
            bornAt[replica] = 0;
        }

        Simulate(SplitMix.Output(key, draws++), Replicas, isBranching: false);
        double logWeight = 0;
        long paths = Replicas;
        while (logWeight > Guide.MinLogValue)
        {
            int removed = SortOut(out double level);
            if (removed is 0 or Replicas)
            {
                break;
            }

            cancellation.ThrowIfCancellationRequested();
            for (int n = 0; n < removed; n++)
            {
                int survivor = removed + (int)(SplitMix.Uniform(key, draws++) * (Replicas - removed));
                Branch(order[n], order[survivor], level);
            }

            Simulate(SplitMix.Output(key, draws++), removed, isBranching: true);
            logWeight += Math.Log(1 - ((double)removed / Replicas));
            paths += removed;
        }

        tally.Add([logWeight + Math.Log((double)scores.AsSpan().Count(double.PositiveInfinity) / Replicas)], paths);
    }

    /// <summary>Puts the replicas to remove first in the order, and counts them. It is none once half are in the event.</summary>
    private int SortOut(out double level)
    {
        scores.CopyTo(sorted, 0);
        Array.Sort(sorted);
        level = sorted[(Replicas / 2) - 1];
        int removed = 0;
        for (int replica = 0, last = Replicas; replica < Replicas; replica++)
        {
            if (scores[replica] <= level)
            {
                order[removed++] = replica;
            }
            else
            {
                order[--last] = replica;
            }
        }

        return level == double.PositiveInfinity ? 0 : removed;
    }

    private void Branch(int replica, int parent, double level)
    {
        int sample = bornAt[parent];
        while (StateOf(parent, sample).Score <= level)
        {
            sample++;
        }

        bornAt[replica] = sample;
        StateOf(replica, sample) = StateOf(parent, sample);
    }

    /// <summary>
    /// Steps the first replicas of the order together. Each lane takes up its branch when the block gets there.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    private void Simulate(ulong seed, int count, bool isBranching)
    {
        PathBlock block = weighted.Block;
        Span<double> logValue = weighted.Adjustment.LogValue.Span;
        Span<double> first = block.State[0].Span;
        Span<double> second = block.State[1].Span;
        Span<double> faded = block.Faded.Span;
        int earliest = rare.Samples;
        foreach (int replica in order.AsSpan(0, count))
        {
            earliest = Math.Min(earliest, bornAt[replica]);
            scores[replica] = double.NegativeInfinity;
        }

        // Starting on an even sample suits the steppers that draw their noise in pairs.
        weighted.Enter(seed, 0, count, tilt: null);
        for (int sample = earliest & ~1; sample < rare.Samples; sample++)
        {
            control.Steer(weighted, sample);
            for (int lane = 0; lane < count; lane++)
            {
                int replica = order[lane];
                if (sample >= bornAt[replica])
                {
                    ref State state = ref StateOf(replica, sample);
                    double score = faded[lane] >= rare.Count ? double.PositiveInfinity : logValue[lane];
                    bool takesUpBranch = isBranching && sample == bornAt[replica];
                    if (!takesUpBranch)
                    {
                        state = new(first[lane], second[lane], faded[lane], score);
                    }

                    first[lane] = state.First;
                    second[lane] = state.Second;
                    faded[lane] = state.Faded;
                    scores[replica] = Math.Max(scores[replica], state.Score);
                }
            }

            rare.Stepper.Advance(block, sample);
        }
    }

    private ref State StateOf(int replica, int sample) => ref states[(sample * Replicas) + replica];

    private readonly record struct State(double First, double Second, double Faded, double Score);
}
