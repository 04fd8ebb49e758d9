using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>
/// The normals of one vector of streams, for a loop that keeps its paths in registers. Box–Muller is one long chain of
/// latencies, so each <see cref="Advance"/> finishes one pair and starts the next, and the core overlaps the two.
/// </summary>
/// <remarks>The numbers are those of <see cref="RandomStreams.DrawNormals"/>.</remarks>
internal struct NormalPipeline<V>(Xoshiro<V> stream)
    where V : unmanaged, ILanes<V>
{
    /// <summary>The calls of <see cref="Advance"/> before the first pair is ready.</summary>
    public const int Depth = 2;

    private Xoshiro<V> stream = stream;
    private Logarithm<V> logarithm;
    private V word, radius, cos, sin;

    public readonly V First => radius * cos;

    public readonly V Second => radius * sin;

    [MethodImpl(AggressiveInlining)]
    public void Advance()
    {
        BoxMuller.Direction(word, out cos, out sin);
        word = stream.Next();
        radius = V.Sqrt(logarithm.TimesMinusTwo());
        logarithm = new(BoxMuller.Uniform(word));
    }
}
