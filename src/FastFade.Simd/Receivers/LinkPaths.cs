using FastFade.Core.Dynamics;
using FastFade.Simd.Gains;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Receivers;

/// <summary>The levels of a block of a link's paths: the antennas' signals after combining, with frozen shadowing.</summary>
internal class LinkPaths(Link link, IBranchPaths antennas, Backend backend, Precision precision = Precision.Double) : ILevelPaths
{
    private readonly Receiver receiver = new(link.Combining, antennas, backend, precision);
    private readonly AlignedBuffer levels = new(antennas.ChunkSamples * antennas.Paths);

    public int Paths => antennas.Paths;

    public int ChunkSamples => antennas.ChunkSamples;

    protected LocalMeans? Shadowing { get; } = LocalMeans.For(link, antennas.Paths, backend);

    public void Reset(ulong seed, PathSet firstPath)
    {
        antennas.Reset(seed, firstPath);
        Shadowing?.Draw(seed, firstPath);
    }

    public void WriteThresholds(double threshold, AlignedBuffer thresholds)
    {
        thresholds.Span.Fill(threshold);
        Shadowing?.Apply(threshold, exponent: -1, thresholds);
    }

    [MethodImpl(Backends.HotLoop)]
    public AlignedBuffer NextLevels()
    {
        receiver.WriteNext(levels);
        return levels;
    }
}

/// <summary>A window of a flat link as a function of its normals: those of its branches, and then the local mean's.</summary>
internal sealed class MappedLinkPaths(Link link, IPresetBranches block, PowerMap? map, Backend backend)
    : LinkPaths(link, MappedBranches.Of(block, map, backend), backend), IMappedPaths
{
    private readonly IPresetBranches block = block;

    public int Normals => block.Presets.Length + (Shadowing?.Normals.Length ?? 0);

    public RandomStreams Random => block.Random;

    /// <summary>Such a window of any Gaussian link, a wideband one too.</summary>
    public static IMappedPaths For(LinkSources sources, int samples, Backend backend)
    {
        Link link = sources.Link.Link;
        int presetRows = sources.First.NormalsFor(samples * link.Tries.Count);
        if (link.IsWideband)
        {
            return new WidebandPaths(new(sources, LinkBlock.UsualPaths, backend, presetRows), backend);
        }

        LinkBlock block = new(sources, LinkBlock.UsualPaths, backend, presetRows);
        return new MappedLinkPaths(link, block, sources.Link.Map, backend);
    }

    [MethodImpl(Backends.HotLoop)]
    public void Load(ReadOnlySpan<double> normals)
    {
        normals[..block.Presets.Length].CopyTo(block.Presets.Span);
        if (Shadowing is not null)
        {
            normals[block.Presets.Length..].CopyTo(Shadowing.Normals.Span);
        }

        block.Restart();
    }
}
