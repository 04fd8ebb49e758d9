using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Receivers;

/// <summary>The shadowing of a block of paths: one factor on the power of each. No member allocates.</summary>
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

    /// <summary>The local means of some paths, padded to the widest vector. Null where the link has no shadowing.</summary>
    public static LocalMeans? For(Link link, int paths, Backend backend) => link.IsShadowed ? new(link, paths, backend) : null;

    public void Draw(ulong seed, PathSet firstPath)
    {
        random.Seed(SplitMix.Output(~seed, OwnStreams), firstPath, Normals.Length / 2);
        random.DrawRows(Normals);
    }

    /// <summary>Writes value × (local mean)^exponent for each path. An exponent of −1 moves shadowing into a threshold.</summary>
    public void Apply(double value, double exponent, AlignedBuffer results)
    {
        if (link.Quantiles is null)
        {
            backend.Run(new Kernel(Normals, exponent * link.ShadowingNepers, value, results));
            return;
        }

        // A table is read lane by lane, once for each path.
        for (int path = 0; path < results.Length; path++)
        {
            results.Span[path] = link.LogLocalMean(Normals.Span[path]);
        }

        backend.Run(new Kernel(results, exponent, value, results));
    }

    private readonly struct Kernel(AlignedBuffer normals, double scale, double value, AlignedBuffer results) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> result = results.As<V>(results.Length);
            Span<V> normal = normals.As<V>(results.Length);
            for (int n = 0; n < result.Length; n++)
            {
                result[n] = VectorMath.Exp(normal[n] * scale) * value;
            }
        }
    }
}
