using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Streams;

/// <summary>A sequence of pairs of standard normals, any of which follows from its index alone.</summary>
/// <remarks>
/// So the lanes can lie along time, and a stream has no generator to save or to skip. A word is an output of SplitMix64, mixed
/// once more under a second key. Without that, two sequences would be parts of one cycle, and could overlap.
/// </remarks>
internal readonly struct CountedNormals
{
    /// <summary>The sequences of a user's constants and of a delay line's noise. Those of its processes count from 0.</summary>
    public const long OfConstants = -1, FirstOfNoise = 1L << 32;

    private readonly ulong firstKey, secondKey;

    public CountedNormals(ulong seed, long user, long sequence)
    {
        firstKey = SplitMix.Output(SplitMix.Output(SplitMix.Output(seed, 0), (ulong)user), (ulong)sequence);
        secondKey = SplitMix.Output(SplitMix.Output(SplitMix.Output(seed, 1), (ulong)sequence), (ulong)user);
    }

    /// <summary>The pair of normals that one word gives.</summary>
    [MethodImpl(AggressiveInlining)]
    public static (double First, double Second) PairOf(ulong word)
    {
        var bits = ScalarLane.FromBits(word);
        var radius = ScalarLane.Sqrt(BoxMuller.SquaredRadius(bits));
        BoxMuller.Direction(bits, out ScalarLane cos, out ScalarLane sin);
        return ((radius * cos).Value, (radius * sin).Value);
    }

    [MethodImpl(AggressiveInlining)]
    public ulong Word(long index) => Words(ScalarLane.FromBits((ulong)index)).Word;

    /// <summary>Writes the pairs from some index on, into two rows that are padded to the widest vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Fill(Backend backend, long firstIndex, AlignedBuffer first, AlignedBuffer second)
    {
        backend.Run(new WordRow(this, firstIndex, second));
        RandomStreams.WordsToNormals(backend, Precision.Double, first, second);
    }

    [MethodImpl(AggressiveInlining)]
    private V Words<V>(V indices)
        where V : unmanaged, ILanes<V> => SplitMix.Mix(SplitMix.Output(V.FromBits(firstKey), indices) ^ V.FromBits(secondKey));

    private readonly struct WordRow(CountedNormals sequence, long firstIndex, AlignedBuffer words) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            CountedNormals keys = sequence;
            V indices = V.AddBits(V.FromBits((ulong)firstIndex), V.Indices);
            foreach (ref V word in words.As<V>(words.Length))
            {
                word = keys.Words(indices);
                indices = V.AddBits(indices, V.FromBits((ulong)V.Count));
            }
        }
    }
}
