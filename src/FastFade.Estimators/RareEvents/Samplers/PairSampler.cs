using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Pairs;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RareEvents.Samplers;

/// <summary>The chance that a window has k faded samples in all, by a tilt of two samples.</summary>
/// <remarks>
/// Such a window has two faded samples that lie k − 1 or more apart. So draw one such pair of places, tilt a plain window until
/// both are likely to be faded, and divide its weight by the number of such pairs that it has. In a slow channel the samples
/// between the two are then faded too.
/// </remarks>
internal sealed class PairSampler(GaussianEvent rare, PairTilts tilts, ulong seed, Backend backend) : ITailSampler
{
    public const int BatchPaths = Blocks * Paths;

    /// <summary>
    /// The paths of a block share their pair. Each block takes its lag from one of this many equally likely ranges.
    /// </summary>
    private const int Blocks = 8, Paths = LinkBlock.UsualPaths;

    private readonly int samples = rare.Problem.Samples;
    private readonly double level = rare.Problem.PowerThreshold;
    private readonly LinkBlock block = new(rare.Sources, Paths, backend);
    private readonly AlignedBuffer powers = new(rare.Sources.First.ChunkSamples * Paths);
    private readonly AlignedBuffer counts = new(Paths), pairs = new(Paths);

    public void Run(long batch, long maxPaths, WeightTally tally, CancellationToken cancellation)
    {
        ulong key = Seeds.Derive(seed, SeedPurpose.TiltBatch, batch);
        double sum = 0;
        for (int index = 0; index < Blocks; index++)
        {
            cancellation.ThrowIfCancellationRequested();
            int lag = tilts.LagAt((index + SplitMix.Uniform(key, (ulong)index)) / Blocks);
            int places = samples - lag;
            int first = Math.Min(places - 1, (int)(places * SplitMix.Uniform(key, (ulong)(Blocks + index))));
            block.Reset(seed, (batch * BatchPaths) + (index * Paths));
            Draw(first, lag);
            sum += Weights(first, lag);
        }

        tally.Add([tilts.LogBound + Math.Log(sum / BatchPaths)], BatchPaths);
    }

    [MethodImpl(Backends.HotLoop)]
    private void Draw(int first, int lag)
    {
        block.NextProcesses();
        for (int process = 0; process < rare.Sources.Link.Processes; process++)
        {
            backend.Run(new Pulling(block.Gains.Plane(process), tilts, process, first, lag));
        }

        block.Gains.WriteTotalPower(powers);
        backend.Run(new Counting(this, tilts.MinLag));
    }

    /// <summary>The sum of a block's weights, each as a share of their bound.</summary>
    [MethodImpl(Backends.HotLoop)]
    private double Weights(int first, int lag)
    {
        double sum = 0;
        for (int path = 0; path < Paths; path++)
        {
            double early = powers.Span[(first * Paths) + path];
            double late = powers.Span[((first + lag) * Paths) + path];
            if (early < level && late < level && counts.Span[path] >= rare.Count)
            {
                sum += Math.Exp(tilts.Strength(lag) * (early + late - (2 * level))) / pairs.Span[path];
            }
        }

        return sum;
    }

    /// <summary>
    /// Moves a pair's sum and difference to their tilted law, and every other sample by its regression on them.
    /// </summary>
    private readonly struct Pulling(AlignedBuffer plane, PairTilts tilts, int process, int first, int lag) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            var (offsetOfSum, slopeOfSum) = tilts.CoordinateOf(process, first, lag, sign: 1).Pull(tilts.Strength(lag));
            var (offsetOfGap, slopeOfGap) = tilts.CoordinateOf(process, first, lag, sign: -1).Pull(tilts.Strength(lag));
            double[] rho = tilts.Correlations;
            Span<V> x = plane.As<V>(rho.Length * Paths);
            int perRow = x.Length / rho.Length;
            V overRoot2 = Math.Sqrt(0.5);
            for (int lane = 0; lane < perRow; lane++)
            {
                V early = x[(first * perRow) + lane];
                V late = x[((first + lag) * perRow) + lane];
                V ofSum = overRoot2 * V.Fma(slopeOfSum, overRoot2 * (early + late), offsetOfSum);
                V ofGap = overRoot2 * V.Fma(slopeOfGap, overRoot2 * (early - late), offsetOfGap);
                for (int n = 0; n < rho.Length; n++)
                {
                    double withEarly = rho[Math.Abs(n - first)];
                    double withLate = rho[Math.Abs(n - first - lag)];
                    ref V value = ref x[(n * perRow) + lane];
                    value = V.Fma(ofGap, withEarly - withLate, V.Fma(ofSum, withEarly + withLate, value));
                }
            }
        }
    }

    /// <summary>Counts each path's faded samples, and their pairs that lie at least some lag apart.</summary>
    private readonly struct Counting(PairSampler owner, int minLag) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> power = owner.powers.As<V>(owner.samples * Paths);
            Span<V> counts = owner.counts.As<V>(Paths);
            Span<V> pairs = owner.pairs.As<V>(Paths);
            int back = minLag * counts.Length;
            V level = owner.level;
            V one = 1;
            for (int lane = 0; lane < counts.Length; lane++)
            {
                V count = default;
                V earlyEnough = default;
                V paired = default;
                for (int at = lane; at < power.Length; at += counts.Length)
                {
                    if (at >= back)
                    {
                        earlyEnough += V.Less(power[at - back], level) & one;
                    }

                    V isFaded = V.Less(power[at], level);
                    count += isFaded & one;
                    paired += isFaded & earlyEnough;
                }

                counts[lane] = count;
                pairs[lane] = paired;
            }
        }
    }
}
