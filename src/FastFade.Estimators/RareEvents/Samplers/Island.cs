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

    /// <summary>Each path's weight plus those before it.</summary>
    private readonly double[] summed;
    private readonly ForcedFadeProposal? forcing;
    private readonly IPathStatistics? statistics;

    public Island(RareEvent rare, GuidedControl control, int size, IPathStatistics? statistics = null)
    {
        this.rare = rare;
        this.control = control;
        Paths = new(rare, size);
        weights = new(size);
        parents = new int[size];
        summed = new double[size];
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

    [MethodImpl(Backends.HotLoop)]
    private static void Inherit(ReadOnlySpan<double> values, ReadOnlySpan<int> parents, Span<double> children)
    {
        children = children[..parents.Length];
        for (int child = 0; child < parents.Length; child++)
        {
            children[child] = values[parents[child]];
        }
    }

    /// <summary>Sets each weight to weight × v over the largest. The sums go in path order, the same at every width.</summary>
    [MethodImpl(Backends.HotLoop)]
    private (double LogLargest, double Sum, double Effective) Weigh()
    {
        double top = 0;
        Paths.Block.Backend.Run(new RelativeWeights(Paths, weights, ref top));
        double sum = 0;
        double squares = 0;
        int n = 0;
        Span<double> running = summed;
        foreach (double each in weights.Span)
        {
            running[n++] = sum += each;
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
        FindParents(sum / parents.Length, uniform);
        foreach (AlignedBuffer buffer in inherited)
        {
            Span<double> values = buffer.Span[..weight.Length];
            values.CopyTo(weight);
            Inherit(weight, parents, values);
        }

        Span<double> logWeight = Paths.LogWeight.Span;
        Span<double> logValue = Paths.Adjustment.LogValue.Span;
        for (int n = 0; n < weight.Length; n++)
        {
            logWeight[n] = -logValue[n];
        }
    }

    /// <summary>Child c lies at (c + uniform)·spacing. Its parent is the first path whose summed weight is above that.</summary>
    /// <remarks>Walking both sequences together would mispredict a branch at nearly every path.</remarks>
    [MethodImpl(Backends.HotLoop)]
    private void FindParents(double spacing, double uniform)
    {
        Span<int> parentOf = parents;
        parentOf.Clear();
        double density = 1 / spacing;

        // Each path but the last with any weight marks the first child that lies past it.
        foreach (double reached in summed.AsSpan(0, weights.Span.LastIndexOfAnyExcept(0.0)))
        {
            double child = Math.Ceiling((reached * density) - uniform);

            // Rounding can put that estimate off by one.
            if (reached > (child + uniform) * spacing)
            {
                child++;
            }
            else if (reached <= (child - 1 + uniform) * spacing)
            {
                child--;
            }

            int first = Math.Max(0, double.ConvertToIntegerNative<int>(child));
            if (first < parentOf.Length)
            {
                parentOf[first]++;
            }
        }

        int passed = 0;
        foreach (ref int parent in parentOf)
        {
            parent = passed += parent;
        }
    }

    /// <summary>Writes each weight × v over the largest, and gives the logarithm of that largest.</summary>
    private readonly ref struct RelativeWeights(WeightedPaths paths, AlignedBuffer weights, ref double logLargest) : IKernel
    {
        private readonly ref double logLargest = ref logLargest;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            // Dropping a smaller weight changes no sum, and keeps its square from turning subnormal.
            const double MinLogarithm = -300;
            Span<V> weight = weights.As<V>(weights.Length);
            Span<V> logWeight = paths.LogWeight.As<V>(weights.Length)[..weight.Length];
            Span<V> logValue = paths.Adjustment.LogValue.As<V>(weights.Length)[..weight.Length];
            V largest = double.NegativeInfinity;
            for (int n = 0; n < weight.Length; n++)
            {
                largest = V.Max(largest, weight[n] = logWeight[n] + logValue[n]);
            }

            V offset = logLargest = VectorMath.LargestLane(largest);
            for (int n = 0; n < weight.Length; n++)
            {
                V logarithm = weight[n] - offset;
                weight[n] = VectorMath.Exp(logarithm) & V.Less(MinLogarithm, logarithm);
            }
        }
    }
}
