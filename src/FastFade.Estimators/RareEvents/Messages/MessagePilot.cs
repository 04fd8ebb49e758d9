using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>One stage of a subset simulation: the logarithm of its threshold on the power, and how its chains move.</summary>
internal readonly record struct MessageStage(double Threshold, AxisTilt Tilt, double Stride);

/// <summary>
/// One adaptive subset simulation of an event. It fixes the stages of later ones, fits a tilt to the event, and shows how much of
/// the event that tilt covers. Threads can share it.
/// </summary>
/// <remarks>
/// The estimates take all this as fixed, so they are unbiased. Its arithmetic has the same bits on every system.
/// </remarks>
internal sealed class MessagePilot : ISetUp
{
    /// <summary>The share of one stage that the next keeps. The cost is flat from 0.1 to 0.3.</summary>
    private const double KeptShare = 0.2;

    /// <summary>The share of the moves to keep, and the gain with which the stride follows each move's share.</summary>
    private const double WantedAcceptance = 0.3, Adaptation = 0.7;

    /// <summary>
    /// The most stages reach a chance of 1e-300. A costly link stops where its pilot has taken a sixth of the default effort, but
    /// not before the fewest, which reach 1e-21.
    /// </summary>
    private const double MaxStages = 430, MinStages = 30;

    /// <summary>A weight counts as bounded up to this many times the event's chance.</summary>
    private const double WeightBound = 1000;

    /// <summary>The stages serve any threshold at which the chance is within this many nats of the pilot's.</summary>
    private const double Reach = 4;

    /// <summary>A pilot that misses its target by more nats than this moves its threshold, up to so many times.</summary>
    private const double MaxMiss = 1.5, MaxRounds = 4;

    /// <summary>It moves down by at most this many nats at a time, which leaves some states to start from.</summary>
    private const double MaxFall = 2.5;

    /// <summary>A pilot's last stage keeps at most this share, since a rate of fades has its peak near that chance.</summary>
    private const double MaxShare = 0.5;

    /// <summary>Thresholds are placed to this share of the power.</summary>
    private const double Precision = 1e-7;

    private readonly List<MessageStage> stages = [];
    private readonly Lazy<PowerAxes>[] phases;

    /// <param name="rare">The event.</param>
    /// <param name="target">The chance or the rate whose threshold is sought, or null for the event's own threshold.</param>
    /// <param name="options">The seed and the back end.</param>
    /// <param name="cancellation">Stops it.</param>
    public MessagePilot(MessageEvent rare, double? target, WorkOptions options, CancellationToken cancellation)
    {
        LocalMean = rare.Problem.Channel.Link.NewLocalMeanLaw();
        Time = new(rare, rare.NewSources(cancellation), options.Backend);
        phases = [.. Enumerable.Range(0, rare.Phases).Select(phase => new Lazy<PowerAxes>(() => new(rare, Time, phase)))];
        MessageChains chains = NewChains(rare, rare.PilotDraws / MessageChains.Chains, options.Backend);
        ulong seed = Seeds.Derive(options.Seed, SeedPurpose.SubsetPilot);
        chains.Reset(seed, AxesAt(0));
        chains.Use(AxisTilt.None, scoresEnding: true);
        chains.Draw(index: 0);

        double maxStages = Math.Clamp(Work.DefaultEffort / 6 / (chains.States * rare.WorkPerDraw), MinStages, MaxStages);
        MessageStage stage = new(double.PositiveInfinity, AxisTilt.None, Stride: 1);
        while (!HasArrived && stages.Count < maxStages)
        {
            stage = Explore(chains, stage, cancellation);
            stages.Add(stage);
            (double threshold, HasArrived) = NextThreshold(chains, rare, target);

            // A closer fit to so few states would hold the chains to their quirks, and put the descent off by many nats.
            stage = new(threshold, chains.Fit(threshold).OfMeanPower, stage.Stride);
            LogChance += Portable.Log(chains.Descend(threshold, SplitMix.Uniform(seed, (ulong)stages.Count)));
        }

        Last = stage;
        Paths = stages.Count * chains.States;
        for (int round = 1; HasArrived; round++)
        {
            // The tilt is fitted again to a whole stage in the event, and is then judged on states that it has not seen.
            double threshold = Last.Threshold;
            Last = Explore(chains, Last, cancellation) with { Tilt = chains.Fit(threshold) };
            chains.Descend(threshold, SplitMix.Uniform(~seed, (ulong)round));
            Last = Explore(chains, Last, cancellation);
            Slope = SlopeAt(chains, threshold);
            double answerPerEvent = rare.AnswerPerEvent(EndingShare(chains, threshold));
            double[] logWeights = [.. Enumerable.Range(0, chains.States).Select(at => chains.LogWeight(at, threshold))];
            chains.Descend(threshold, SplitMix.Uniform(~seed, 0));
            LogChance = Bridge(chains, logWeights, cancellation) ?? LogChance;
            UnboundedShare = logWeights.Average(logWeight => 1 - Portable.Exp(Math.Min(0, LogWeightBound - logWeight)));
            Paths += 3 * chains.States;

            double miss = target is { } wanted && answerPerEvent > 0 ? LogChance + Portable.Log(answerPerEvent / wanted) : 0;
            if (Math.Abs(miss) < MaxMiss || round == MaxRounds)
            {
                break;
            }

            // The chains have one more stage in which to follow the threshold, up or down.
            Explore(chains, Last, cancellation);
            double maxRise = Math.Clamp(Portable.Log(MaxShare) - LogChance, 0, Reach);
            double next = miss > 0
                ? Keeping(chains, Portable.Exp(-Math.Min(miss, MaxFall)))
                : threshold + (Math.Min(-miss, maxRise) / Slope);
            LogChance += Slope * (next - threshold);
            chains.Descend(Math.Min(next, threshold), SplitMix.Uniform(seed, 0));
            chains.Threshold = next;
            Last = Last with { Threshold = next };
            Paths += chains.States;
        }
    }

    public LocalMeanLaw LocalMean { get; }

    public MessageAxes Time { get; }

    /// <summary>The stages above the event. The first is the plain law, whose threshold is infinite.</summary>
    public IReadOnlyList<MessageStage> Stages => stages;

    /// <summary>The stage in the event, whose tilt is the one to draw from.</summary>
    public MessageStage Last { get; }

    /// <summary>False where it gave up. The event is then rarer than its last stage.</summary>
    public bool HasArrived { get; }

    public double LogThreshold => Last.Threshold;

    /// <summary>The logarithm of a rough estimate of the last stage's chance.</summary>
    public double LogChance { get; }

    public double Slope { get; }

    /// <summary>The share of the event that lies beyond the bound on the tilt's weights.</summary>
    public double UnboundedShare { get; }

    public long Paths { get; }

    /// <summary>Where the tilt leaves much of the event, a batch costs as much as the pilot, and an error needs eight.</summary>
    public long MinRunPaths => UnboundedShare > MessageSetUp.SmallRest ? 8 * Paths : Paths;

    /// <summary>The logarithm of that bound.</summary>
    public double LogWeightBound => LogChance + Portable.Log(WeightBound);

    /// <summary>About the most that the event's chance can be, where it gave up.</summary>
    /// <remarks>It gives back a quarter of the logarithm, whose error grows only as the root of the stages.</remarks>
    public double RoughBound => Portable.Exp(0.75 * LogChance);

    public PowerAxes AxesAt(int phase) => phases[phase].Value;

    /// <summary>Whether its stages and its tilt serve another threshold.</summary>
    public bool Serves(double logThreshold) => HasArrived && Math.Abs(Slope * (logThreshold - LogThreshold)) <= Reach;

    public MessageChains NewChains(MessageEvent rare, int length, Backend backend) =>
        new(new(rare, Time, AxesAt(0), backend), AxesAt(0), LocalMean, length, backend);

    /// <summary>Runs the chains through a stage, and gives it with the stride that they settled on.</summary>
    private static MessageStage Explore(MessageChains chains, MessageStage stage, CancellationToken cancellation)
    {
        chains.Use(stage.Tilt, scoresEnding: true);
        chains.Rescore();
        double stride = stage.Stride;
        for (int index = 1; index < chains.Length; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            double acceptance = chains.Move(index, stride);
            stride = Math.Min(1, stride * (1 + (Adaptation * (acceptance - WantedAcceptance))));
        }

        return stage with { Stride = stride };
    }

    /// <summary>
    /// The logarithm of the chance by bridge sampling (Meng and Wong, 1996), or null where too few of the tilt's draws hit.
    /// </summary>
    /// <remarks>
    /// An adaptive descent with few states can be off by several nats. But for any c, the chance is the tilt's mean of min(w, c)
    /// over the event's mean of min(1, c/w). Both are bounded, and the median weight makes the second at least ½.
    /// </remarks>
    private double? Bridge(MessageChains chains, double[] logWeights, CancellationToken cancellation)
    {
        const double MinHits = 3;
        double logMedian = logWeights.Order().ElementAt(logWeights.Length / 2);
        double ofEvent = logWeights.Average(logWeight => Portable.Exp(Math.Min(0, logMedian - logWeight)));
        double sum = 0;
        double squares = 0;
        for (int block = 0; block < chains.Length; block++)
        {
            cancellation.ThrowIfCancellationRequested();
            chains.Draw(index: 1);
            for (int at = MessageChains.Chains; at < 2 * MessageChains.Chains; at++)
            {
                double weight = Portable.Exp(Math.Min(0, chains.LogWeight(at, Last.Threshold) - logMedian));
                sum += weight;
                squares += weight * weight;
            }
        }

        return sum * sum > MinHits * squares ? logMedian + Portable.Log(sum / chains.States / ofEvent) : null;
    }

    /// <summary>The lowest threshold that keeps some share of the chains' stage.</summary>
    private double Keeping(MessageChains chains, double share)
    {
        double[] scores = [.. chains.Scores];
        double lowest = scores.Min() + LocalMean.Range.Low;
        double highest = Math.Min(chains.Threshold, scores.Max() + LocalMean.Range.High + 1);
        return Bisection.Narrow(lowest, highest, at => chains.ShareBelow(at) < share, (low, high) => high - low < Precision).High;
    }

    /// <summary>The derivative of the logarithm of the chance in that of the threshold, from a secant just below one.</summary>
    private double SlopeAt(MessageChains chains, double threshold)
    {
        const double Fall = 0.3;
        return -Portable.Log(Fall) / Math.Max(Precision, threshold - Keeping(chains, Fall * chains.ShareBelow(threshold)));
    }

    /// <summary>The share of the runs at a threshold that a clear message follows.</summary>
    /// <remarks>
    /// Slow fades seldom end, so this does not count them. It takes each run's shape, and the chance that its depth leaves the
    /// last message above the threshold.
    /// </remarks>
    private double EndingShare(MessageChains chains, double threshold)
    {
        double slope = SlopeAt(chains, threshold);
        double passing = chains.ShareBelow(threshold);
        double Ending(int at) => 1 - Portable.Exp(slope * Math.Min(0, chains.Scores[at] - chains.LastLevels[at]));
        double Weighted(int at) => chains.Shares[at] > 0 ? chains.Shares[at] * Ending(at) : 0;
        return Enumerable.Range(0, chains.States).Average(Weighted) / passing;
    }

    /// <summary>The threshold that keeps the usual share of a stage, or the last one if that keeps more.</summary>
    private (double Threshold, bool IsLast) NextThreshold(MessageChains chains, MessageEvent rare, double? target)
    {
        double usual = Keeping(chains, KeptShare);
        if (target is not { } wanted)
        {
            return (Math.Max(usual, rare.LogThreshold), rare.LogThreshold >= usual);
        }

        double atUsual = Portable.Exp(LogChance) * KeptShare * rare.AnswerPerEvent(EndingShare(chains, usual));
        return atUsual > wanted ? (usual, false) : (Keeping(chains, Math.Min(MaxShare, KeptShare * wanted / atUsual)), true);
    }
}
