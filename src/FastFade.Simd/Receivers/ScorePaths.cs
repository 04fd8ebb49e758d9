using FastFade.Core.Dynamics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Receivers;

/// <summary>A block of paths of a moving local mean's normal score. No member allocates.</summary>
/// <remarks>The level rises with the score. So where there is no fast fading, the scores serve a tally as the levels.</remarks>
internal sealed class ScorePaths : IMappedPaths
{
    private readonly Channel channel;
    private readonly LinkBlock block;
    private readonly bool hasTwoParts;

    /// <summary>The rows of the chunk that have been taken.</summary>
    private int taken;

    /// <param name="channel">A channel whose local mean moves.</param>
    /// <param name="sources">What <see cref="SourcesFor"/> gave.</param>
    /// <param name="paths">The paths, padded to the widest vector.</param>
    /// <param name="backend">The vector width.</param>
    /// <param name="mappedSamples">The samples whose normals <see cref="Load"/> sets, if any.</param>
    public ScorePaths(Channel channel, LinkSources sources, int paths, Backend backend, int mappedSamples = 0)
    {
        this.channel = channel;
        block = new(sources, paths, backend, mappedSamples > 0 ? sources.First.NormalsFor(mappedSamples) : 0);
        hasTwoParts = sources.Link.Processes > 1;
    }

    public int Paths => block.Paths;

    public int ChunkSamples => block.ChunkSamples;

    public int Normals => block.Presets.Length;

    public RandomStreams Random => block.Random;

    /// <summary>What makes some samples of a link's score. Null where its local mean does not move.</summary>
    public static LinkSources? SourcesFor(Link link, double period, long samples, CancellationToken cancellation) =>
        link.Motion is { } motion ? LinkSources.For(motion.Processes(), period, samples, cancellation) : null;

    public void Reset(ulong seed, PathSet firstPath)
    {
        block.Reset(LocalMeans.SeedOf(seed), firstPath);
        taken = ChunkSamples;
    }

    [MethodImpl(Backends.HotLoop)]
    public void Load(ReadOnlySpan<double> normals)
    {
        normals.CopyTo(block.Presets.Span);
        block.Restart();
        taken = ChunkSamples;
    }

    public void WriteThresholds(double threshold, AlignedBuffer thresholds) =>
        thresholds.Span.Fill(channel.Link.ScoreOf(VectorMath.Log<ScalarLane>(threshold / channel.MeanPower).Value));

    public AlignedBuffer NextLevels() => Take(ChunkSamples);

    /// <summary>Writes the next rows, however many.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Fill(AlignedBuffer rows)
    {
        for (int at = 0; at < rows.Length;)
        {
            Span<double> some = Take((rows.Length - at) / Paths).Span;
            some.CopyTo(rows.Span[at..]);
            at += some.Length;
        }
    }

    /// <summary>The next rows: as many as are wanted, or fewer where a chunk ends. The caller may overwrite them.</summary>
    [MethodImpl(Backends.HotLoop)]
    public AlignedBuffer Take(int wanted)
    {
        AlignedBuffer scores = block.Gains.Plane(0);
        if (taken == ChunkSamples)
        {
            block.Advance();
            taken = 0;
            if (hasTwoParts)
            {
                RowMath.AddMultiple(scores.Span, 1, block.Gains.Plane(1).Span);
            }
        }

        int rows = Math.Min(wanted, ChunkSamples - taken);
        taken += rows;
        return scores.Slice((taken - rows) * Paths, rows * Paths);
    }
}
