using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Receivers;

/// <summary>The frozen shadowing of a block of paths: one factor on the power of each. No member allocates.</summary>
internal sealed class LocalMeans
{
    /// <summary>Mixed into the seed, so that the shadowing has streams of its own and leaves the fading as it was.</summary>
    private const ulong OwnStreams = 0x5AD0;

    private readonly Link link;
    private readonly Backend backend;
    private readonly RandomStreams random;

    private LocalMeans(Link link, int paths, Backend backend)
    {
        this.link = link;
        this.backend = backend;
        random = new(paths, backend);
        Normals = new(2 * paths);
    }

    /// <summary>The first row has each path's standard normal. The second is spare, as normals come in pairs.</summary>
    public AlignedBuffer Normals { get; }

    /// <summary>The local means of some paths, padded to the widest vector. Null unless the link has frozen shadowing.</summary>
    public static LocalMeans? For(Link link, int paths, Backend backend) =>
        link is { IsShadowed: true, Motion: null } ? new(link, paths, backend) : null;

    /// <summary>The seed of the local mean, frozen or moving, for that of a run.</summary>
    public static ulong SeedOf(ulong seed) => SplitMix.Output(~seed, OwnStreams);

    public void Draw(ulong seed, PathSet firstPath)
    {
        random.Seed(SeedOf(seed), firstPath, Normals.Length / 2);
        random.DrawRows(Normals);
    }

    /// <summary>Writes value × (local mean)^exponent for each path. An exponent of −1 moves shadowing into a threshold.</summary>
    public void Apply(double value, double exponent, AlignedBuffer results) =>
        LocalMeanFactors.Write(link, backend, Normals, value, exponent, results);
}
