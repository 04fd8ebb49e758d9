using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.Samplers;

/// <summary>
/// Steered paths that are resampled on weight × v as they go. The product of the mean weights is unbiased for any positive
/// v (Del Moral, 2004). An island's paths depend on each other, so the island as a whole is one estimate.
/// </summary>
internal sealed class Island : ITailSampler
{
    /// <summary>The paths are resampled when their effective share falls below this.</summary>
    private const double MinEffectiveShare = 0.8;

    private readonly RareEvent rare;
    private readonly GuidedControl control;
    private readonly AlignedBuffer weights;
    private readonly AlignedBuffer[] inherited;
    private readonly int[] parents;
    private readonly ForcedFadeProposal? forcing;
    private readonly IPathStatistics? statistics;

    public Island(RareEvent rare, GuidedControl control, int size, IPathStatistics? statistics = null)
    {
        this.rare = rare;
        this.control = control;
        Paths = new(rare, size);
        weights = new(size);
        parents = new int[size];
        this.statistics = statistics;
        forcing = ForcedFadeProposal.Suits(rare, control.Guide) ? new(rare, control.Guide, size) : null;
        inherited = [.. Paths.Block.State, Paths.Block.Faded, .. Paths.Adjustment.Buffers, .. statistics?.Buffers ?? []];
    }

    public WeightedPaths Paths { get; }

    /// <summary>Where set, it is told each sample's states and parents.</summary>
    public Genealogy? Genealogy { get; init; }

    public void Run(long batch, long maxPaths, WeightTally tally, CancellationToken cancellation) =>
        tally.Add([LogEstimate(batch, cancellation)], parents.Length);

    /// <summary>
    /// Simulates an island. It ends with a resampling, so its paths then are equally weighted and in the event.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    public double LogEstimate(long island, CancellationToken cancellation)
    {
        ulong key = Seeds.Derive(rare.Options.Seed, SeedPurpose.Resampling, island);
        ulong forcingKey = Seeds.Derive(rare.Options.Seed, SeedPurpose.ForcedFades, island);
        double logEstimate = 0;
        Paths.Enter(rare.Options.Seed, island * parents.Length, parents.Length, control.Entry);
        statistics?.Enter(Paths.Block);
        for (int sample = 0; ; sample++)
        {
            cancellation.ThrowIfCancellationRequested();
            control.Steer(Paths, sample);
            var (top, sum, effective) = Weigh();
            if (top == double.NegativeInfinity)
            {
                return top;
            }

            bool isLast = sample == rare.Samples - 1;
            bool resamples = isLast || effective < MinEffectiveShare * parents.Length;
            if (resamples)
            {
                logEstimate += top + Math.Log(sum / parents.Length);
                Resample(sum, SplitMix.Uniform(key, (ulong)sample));
            }

            Genealogy?.Record(sample, Paths.Block, resamples ? parents : []);
            if (isLast)
            {
                return logEstimate;
            }

            forcing?.Assign(Paths, sample, SplitMix.Uniform(forcingKey, (ulong)sample));
            Paths.Draw(sample);
            forcing?.Narrow(Paths);
            statistics?.Step(Paths.Block, sample);
            rare.Stepper.Move(Paths.Block, sample);
            forcing?.DropMismatched(Paths);
        }
    }

    /// <summary>Sets each weight to weight × v over the largest. The sums go in path order, the same at every width.</summary>
    [MethodImpl(Backends.HotLoop)]
    private (double LogLargest, double Sum, double Effective) Weigh()
    {
        Span<double> weight = weights.Span;
        Span<double> logWeight = Paths.LogWeight.Span;
        Span<double> logValue = Paths.Adjustment.LogValue.Span;
        double top = double.NegativeInfinity;
        double sum = 0;
        double squares = 0;
        for (int n = 0; n < weight.Length; n++)
        {
            weight[n] = logWeight[n] + logValue[n];
            top = double.MaxNative(top, weight[n]);
        }

        Paths.Block.Backend.Run(new Exponentials(weights, top));
        foreach (double each in weight)
        {
            sum += each;
            squares += each * each;
        }

        return (top, sum, sum * sum / squares);
    }

    /// <summary>
    /// Systematic resampling: the parents lie at even steps through the summed weights, from one uniform offset.
    /// </summary>
    [MethodImpl(Backends.HotLoop)]
    private void Resample(double sum, double uniform)
    {
        Span<double> weight = weights.Span;
        int last = weight.LastIndexOfAnyExcept(0.0);
        int parent = 0;
        double spacing = sum / parents.Length;
        double reached = weight[0];
        for (int child = 0; child < parents.Length; child++)
        {
            while (reached <= (child + uniform) * spacing && parent < last)
            {
                parent++;
                reached += weight[parent];
            }

            parents[child] = parent;
        }

        foreach (AlignedBuffer buffer in inherited)
        {
            Span<double> values = buffer.Span;
            values[..weight.Length].CopyTo(weight);
            for (int child = 0; child < parents.Length; child++)
            {
                values[child] = weight[parents[child]];
            }
        }

        Span<double> logWeight = Paths.LogWeight.Span;
        Span<double> logValue = Paths.Adjustment.LogValue.Span;
        for (int n = 0; n < weight.Length; n++)
        {
            logWeight[n] = -logValue[n];
        }
    }

    private readonly struct Exponentials(AlignedBuffer values, double offset) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            // Dropping a smaller weight changes no sum, and keeps its square from turning subnormal.
            const double MinLogarithm = -300;
            Span<V> lanes = values.As<V>(values.Length);
            for (int n = 0; n < lanes.Length; n++)
            {
                V logarithm = lanes[n] - offset;
                lanes[n] = VectorMath.Exp(logarithm) & V.Less(MinLogarithm, logarithm);
            }
        }
    }
}
