using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Links;

/// <summary>The shadowing of a block of paths: one lognormal factor on the power of each. No member allocates.</summary>
/// <param name="nepers">The deviation of the factor's natural logarithm.</param>
/// <param name="paths">The paths, padded to the widest vector.</param>
/// <param name="backend">The vector width.</param>
internal sealed class LocalMeans(double nepers, int paths, Backend backend)
{
    /// <summary>Mixed into the seed, so that the shadowing has streams of its own and leaves the fading as it was.</summary>
    private const ulong OwnStreams = 0x5AD0;

    private readonly RandomStreams random = new(paths, backend);

    /// <summary>The first row has each path's standard normal. The second is spare, as normals come in pairs.</summary>
    public AlignedBuffer Normals { get; } = new(2 * paths);

    public void Draw(ulong seed, PathSet firstPath)
    {
        if (nepers > 0)
        {
            random.Seed(SplitMix.Output(~seed, OwnStreams), firstPath, paths);
            random.DrawRows(Normals);
        }
    }

    /// <summary>Writes a value times some power of each path's local mean. A threshold on the steady power takes −1.</summary>
    public void Apply(double value, double exponent, AlignedBuffer results) =>
        backend.Run(new Kernel(Normals, exponent * nepers, value, results));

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
                result[n] = scale == 0 ? value : VectorMath.Exp(normal[n] * scale) * value;
            }
        }
    }
}
