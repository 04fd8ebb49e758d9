using FastFade.Core.Dynamics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Receivers;

/// <summary>The level of each message on a block of a wideband link's paths. No member allocates.</summary>
/// <remarks>Its normals are the block's presets, and then the local mean's.</remarks>
internal sealed class WidebandPaths : IMappedPaths
{
    /// <summary>
    /// A lower threshold than this share of the mean power is raised to it, which keeps the capacity's product in range. No path
    /// can fall below either.
    /// </summary>
    private const double MinThreshold = 1e-22;

    private readonly Link link;
    private readonly Backend backend;
    private readonly SubcarrierCombiner combiner;
    private readonly EffectiveLevel mapping;
    private readonly LocalMeans? shadowing;
    private readonly AlignedBuffer powers, levels;

    /// <summary>The thresholds on the powers of all transmitters together. It is empty where true levels are wanted.</summary>
    private readonly AlignedBuffer onlyThresholds;

    /// <summary>The tries whose powers are kept apart.</summary>
    private readonly int keptTries;

    /// <param name="block">The processes.</param>
    /// <param name="backend">The vector width.</param>
    /// <param name="onlyCompares">
    /// Whether a level need only lie on the right side of the threshold that was last written, which is quicker.
    /// </param>
    public WidebandPaths(WidebandBlock block, Backend backend, bool onlyCompares = false)
    {
        Block = block;
        this.backend = backend;
        link = block.Link.Link;
        combiner = new(block);
        keptTries = link.Tries.Harq == Harq.Chase ? 1 : link.Tries.Count;
        mapping = new(link.Mapping, block.Link.Band.Subcarriers, link.Tries.Harq == Harq.Incremental ? keptTries : 1);
        powers = new(combiner.Outputs * keptTries * combiner.Rows * Backends.WidestLanes);
        levels = new(block.ChunkMessages * block.Paths);
        onlyThresholds = new(onlyCompares ? block.Paths : 0);
        shadowing = LocalMeans.For(link, block.Paths, backend);
    }

    public WidebandBlock Block { get; }

    public int Paths => Block.Paths;

    public int ChunkSamples => Block.ChunkMessages;

    public int Normals => Block.Presets.Length + (shadowing?.Normals.Length ?? 0);

    public RandomStreams Random => Block.Random;

    public void Reset(ulong seed, PathSet firstPath)
    {
        Block.Reset(seed, firstPath);
        shadowing?.Draw(seed, firstPath);
    }

    [MethodImpl(Backends.HotLoop)]
    public void Load(ReadOnlySpan<double> normals)
    {
        normals[..Block.Presets.Length].CopyTo(Block.Presets.Span);
        normals[Block.Presets.Length..].CopyTo(shadowing is null ? [] : shadowing.Normals.Span);
        Block.Restart(phase: 0);
    }

    [MethodImpl(Backends.HotLoop)]
    public void WriteThresholds(double threshold, AlignedBuffer thresholds)
    {
        thresholds.Span.Fill(threshold);
        shadowing?.Apply(threshold, exponent: -1, thresholds);
        CompareWith(thresholds);
    }

    /// <summary>Takes each path's threshold, for levels that only compare. It may raise one that no path could reach.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void CompareWith(AlignedBuffer thresholds)
    {
        for (int path = 0; path < onlyThresholds.Length; path++)
        {
            thresholds.Span[path] = Math.Max(thresholds.Span[path], MinThreshold * Block.Link.MeanPower);
            onlyThresholds.Span[path] = link.Arrays.Transmitters * thresholds.Span[path];
        }
    }

    public AlignedBuffer NextLevels() => NextLevels(ChunkSamples);

    /// <summary>The levels of the first messages of the next chunk.</summary>
    [MethodImpl(Backends.HotLoop)]
    public AlignedBuffer NextLevels(int messages)
    {
        Block.Advance();
        AlignedBuffer wanted = levels.Slice(0, messages * Paths);
        backend.Run(new Kernel(this, wanted));
        return wanted;
    }

    /// <summary>Puts each output's powers in one message into <see cref="powers"/>, one kept try after another.</summary>
    [MethodImpl(Backends.HotLoop)]
    private Span<V> PowersOf<V>(int message, int vector)
        where V : unmanaged, ILanes<V>
    {
        int rows = combiner.Rows;
        Span<V> all = powers.As<V>(powers.Length)[..(combiner.Outputs * keptTries * rows)];
        all.Clear();
        for (int attempt = 0; attempt < link.Tries.Count; attempt++)
        {
            combiner.Load<V>((message * link.Tries.Count) + attempt, vector);
            for (int output = 0; output < combiner.Outputs; output++)
            {
                Span<V> own = all.Slice(((output * keptTries) + Math.Min(attempt, keptTries - 1)) * rows, rows);
                combiner.Add(output, own);
                for (int padding = Block.Link.Band.Subcarriers; padding < rows; padding++)
                {
                    own[padding] = default;
                }
            }
        }

        return all;
    }

    /// <summary>Each branch under selection, and each try that is decoded alone, has a level. The best one counts.</summary>
    private readonly struct Kernel(WidebandPaths owner, AlignedBuffer wanted) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = owner.Paths / V.Count;
            int rowsOfLevel = owner.combiner.Rows * (owner.link.Tries.Harq == Harq.Incremental ? owner.keptTries : 1);
            V shareOfEach = 1.0 / owner.link.Arrays.Transmitters;
            Span<V> thresholds = owner.onlyThresholds.As<V>(owner.onlyThresholds.Length);
            Span<V> levels = wanted.As<V>(wanted.Length);
            for (int at = 0; at < levels.Length; at++)
            {
                var (message, vector) = Math.DivRem(at, perRow);
                V best = default;
                for (Span<V> rest = owner.PowersOf<V>(message, vector); !rest.IsEmpty; rest = rest[rowsOfLevel..])
                {
                    ReadOnlySpan<V> own = rest[..rowsOfLevel];
                    V level = thresholds.IsEmpty ? owner.mapping.Of(own) : owner.mapping.Beside(thresholds[vector], own);
                    best = VectorMath.AtLeast(level, best);
                }

                levels[at] = best * shareOfEach;
            }
        }
    }
}
