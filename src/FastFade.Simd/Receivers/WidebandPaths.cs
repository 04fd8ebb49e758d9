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
    private readonly MessageLevel<SubcarrierGains.Source> receiver;
    private readonly LocalMeans? shadowing;
    private readonly AlignedBuffer levels;

    /// <summary>The thresholds on the powers of all transmitters together. It is empty where true levels are wanted.</summary>
    private readonly AlignedBuffer onlyThresholds;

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

        // The signal and the interferer have the same modes, unless the branches' gains tell them apart.
        bool sharesModes = link.InterfererDb is null || !link.Arrays.HasGains;
        receiver = new(block.Link, new(new(block, keepsAntennas: !(link.AddsBranches && sharesModes))));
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

    private readonly struct Kernel(WidebandPaths owner, AlignedBuffer wanted) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = owner.Paths / V.Count;
            Span<V> thresholds = owner.onlyThresholds.As<V>(owner.onlyThresholds.Length);
            Span<V> levels = wanted.As<V>(wanted.Length);
            for (int at = 0; at < levels.Length; at++)
            {
                var (message, vector) = Math.DivRem(at, perRow);
                levels[at] = owner.receiver.Of<V>(message, vector, thresholds);
            }
        }
    }
}
