using FastFade.Core.Special;
using FastFade.Estimators.Batching;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>
/// One thread's workspace for the batches of a <see cref="MessageSetUp"/>. Each batch is one unbiased estimate.
/// </summary>
/// <remarks>
/// A batch depends on the seed and its index alone. It allocates nothing, once its phase of the hops has been met.
/// </remarks>
internal sealed class MessageSampler
{
    private const int Chains = MessageChains.Chains;

    private const ulong FirstScaling = 8;

    /// <summary>The moves take these shares of the pilot's stride in turn, since one may not suit every way to fade.</summary>
    private static readonly double[] StrideFactors = [1, 0.5, 1, 2];

    private readonly MessageSetUp setUp;
    private readonly MessageEvent rare;
    private readonly MessageChains chains;
    private readonly RunFollower? follower;

    /// <summary>The batch's estimates of the chances that the event holds and that it then ends, over the pilot's.</summary>
    private double holding, ending;

    /// <summary>The batch's seed, and the next index of its uniform numbers. The first few seed its streams.</summary>
    private ulong key, scalings;

    public MessageSampler(MessageSetUp setUp)
    {
        this.setUp = setUp;
        rare = setUp.Event;
        chains = setUp.Pilot.NewChains(rare, setUp.ChainLength, setUp.Options.Backend);
        follower = setUp.Conditioning is { } conditioning ? new(setUp, conditioning, chains.Scoring) : null;
    }

    /// <summary>
    /// The logarithms of the chances that a long fade ends at a message, and that a message lies in such a fade.
    /// </summary>
    public (double LogEnding, double LogOutage) OfRate(long batch, CancellationToken cancellation)
    {
        Run(batch, RandomPhase(batch, rare.Phases), cancellation);

        // A long fade holds a run at every place but the last few, which are one less than the run.
        return (LogOf(ending), LogOf(holding + ((rare.Span - 1) * ending)));
    }

    /// <summary>The logarithm of the event's chance in the window.</summary>
    /// <remarks>
    /// A window with long runs has exactly one last run. That lies at the window's last place, or else it ends, and no other
    /// comes in the time left. By stationarity, one path that begins with a run stands for all places of its phase of the hops.
    /// </remarks>
    public double InWindow(long batch, CancellationToken cancellation)
    {
        int phases = Math.Clamp(rare.Places, 1, rare.Phases);
        int phase = RandomPhase(batch, phases);
        Run(batch, phase, cancellation);
        double fromEarlier = phases * (follower?.WeightedPlaces(chains.Axes, cancellation) ?? ending);
        if (rare.DrawsLastPlaceApart)
        {
            Run(~batch, rare.Places % rare.Phases, cancellation);
        }

        return LogOf(holding + fromEarlier);
    }

    private double LogOf(double relative) => setUp.Pilot.LogChance + Math.Log(relative);

    private ulong KeyOf(long batch) => Seeds.Derive(setUp.Options.Seed, SeedPurpose.MessageBatch, batch);

    private int RandomPhase(long batch, int phases) => (int)(phases * SplitMix.Uniform(~KeyOf(batch), 0));

    /// <summary>Draws runs that begin at a phase of the hops. The complement of a batch gives it a second set.</summary>
    private void Run(long batch, int phase, CancellationToken cancellation)
    {
        key = KeyOf(batch);
        chains.Reset(key, setUp.Pilot.AxesAt(phase));
        follower?.Reset(key);
        scalings = FirstScaling;
        holding = 0;
        ending = 0;
        DrawFromTilt(cancellation);

        // The turn of the batches that descend comes from the seed, so that any number of batches is unbiased.
        double turn = SplitMix.Uniform(Seeds.Derive(setUp.Options.Seed, SeedPurpose.SubsetIslands), 0);
        bool isInTurn = Math.Max(batch, ~batch) % setUp.BatchesPerDescent == (int)(turn * setUp.BatchesPerDescent);
        if (setUp.Stages.Length > 0 && isInTurn)
        {
            Descend(cancellation);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void DrawFromTilt(CancellationToken cancellation)
    {
        double logBound = setUp.LogWeightBound;
        double logChance = setUp.Pilot.LogChance;
        chains.Use(setUp.Pilot.Last.Tilt, scoresEnding: true);
        for (int done = 0; done < setUp.Draws; done += Chains)
        {
            cancellation.ThrowIfCancellationRequested();
            chains.Draw(index: 0);
            for (int at = 0; at < Chains; at++)
            {
                double logWeight = Math.Min(logBound, chains.LogWeight(at, rare.LogThreshold));
                double weight = Portable.Exp(logWeight - logChance) / setUp.Draws;
                holding += weight;
                if (setUp.ScalingRange > 0)
                {
                    AddScaledEnding(at, logBound);
                }
                else
                {
                    AddEnding(at, weight);
                }
            }
        }
    }

    /// <summary>Counts a draw at the scales at which its run ends.</summary>
    /// <remarks>
    /// A slow fade ends at few draws. But the levels grow as the square of the signal's normals, so a draw also stands for each
    /// of its multiples, with a weight that is known. This averages over an even range of ln c², and picks one from where the run
    /// ends.
    /// </remarks>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddScaledEnding(int path, double logBound)
    {
        double lowest = Math.Max(-setUp.ScalingRange, rare.LogThreshold - chains.LastLevels[path]);
        double highest = Math.Min(setUp.ScalingRange, rare.LogThreshold - chains.Scores[path]);
        if (lowest >= highest)
        {
            return;
        }

        double logSquaredScale = lowest + ((highest - lowest) * SplitMix.Uniform(key, scalings++));
        var (asDrawn, underTilt) = chains.LogWeightsOfScaled(path, logSquaredScale);
        double share = (highest - lowest) / (2 * setUp.ScalingRange);
        double weight = share * Portable.Exp(asDrawn + Math.Min(0, logBound - underTilt) - setUp.Pilot.LogChance) / setUp.Draws;
        ending += weight;
        if (follower?.Keeps(chains.State(0), path, weight) == true)
        {
            follower.Scale(path, Portable.Exp(logSquaredScale / 2));
        }
    }

    /// <summary>
    /// One subset simulation. Each state in the event counts for the share of its weight that the bound cuts off.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    private void Descend(CancellationToken cancellation)
    {
        double logEstimate = -setUp.Pilot.LogChance;
        for (int stage = 0; stage < setUp.Stages.Length; stage++)
        {
            var (threshold, tilt, stride) = setUp.Stages[stage];
            bool isLast = stage == setUp.Stages.Length - 1;
            chains.Use(tilt, scoresEnding: isLast);
            if (stage == 0)
            {
                chains.Draw(index: 0);
            }
            else if (chains.Descend(threshold, SplitMix.Uniform(~key, (ulong)stage)) is > 0 and var share)
            {
                logEstimate += Portable.Log(share);
            }
            else
            {
                return;
            }

            if (isLast)
            {
                chains.Rescore();
            }

            for (int index = 1; index < chains.Length; index++)
            {
                cancellation.ThrowIfCancellationRequested();
                chains.Move(index, stage == 0 ? 1 : Math.Min(1, stride * StrideFactors[index % StrideFactors.Length]));
            }
        }

        double logBound = setUp.LogWeightBound;
        double ofEachState = Portable.Exp(logEstimate) * setUp.BatchesPerDescent / chains.States;
        for (int at = 0; at < chains.States; at++)
        {
            double weight = ofEachState * (1 - Portable.Exp(Math.Min(0, logBound - chains.LogWeight(at, rare.LogThreshold))));
            holding += weight;
            AddEnding(at, weight);
        }
    }

    /// <summary>
    /// Counts a state at the local means at which its run ends: those that lose the span, and not the message after.
    /// </summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private void AddEnding(int at, double weight)
    {
        if (weight == 0 || !rare.HasEnding || chains.LastLevels[at] <= chains.Scores[at])
        {
            return;
        }

        double logLosesSpan = setUp.Pilot.LocalMean.LogChanceBelow(rare.LogThreshold - chains.Scores[at]);
        double logLosesAll = setUp.Pilot.LocalMean.LogChanceBelow(rare.LogThreshold - chains.LastLevels[at]);
        double endingShare = logLosesAll < logLosesSpan ? 1 - Portable.Exp(logLosesAll - logLosesSpan) : 0;
        ending += weight * endingShare;
        if (follower?.Keeps(chains.State(at / Chains), at % Chains, weight * endingShare) == true)
        {
            follower.DrawLocalMean(at % Chains, logLosesSpan, endingShare);
        }
    }
}
