using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>SplitMix64 (Steele, Lea and Flood, 2014), which turns seeds and path indices into generator states.</summary>
internal static class SplitMix
{
    /// <summary>Output number <paramref name="index"/>, counted from 0, of the sequence that starts at a seed.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ulong Output(ulong seed, ulong index) => Output(ScalarLane.FromBits(seed), ScalarLane.FromBits(index)).Word;

    /// <summary>That output as a uniform number, at least 0 and below 1.</summary>
    public static double Uniform(ulong seed, ulong index) => Math.ScaleB(Output(seed, index) >> 11, -53);

    /// <inheritdoc cref="Output(ulong, ulong)"/>
    [MethodImpl(AggressiveInlining)]
    public static V Output<V>(V seed, V index)
        where V : unmanaged, ILanes<V> =>
        Mix(V.AddBits(seed, V.MultiplyBits(V.AddBits(index, V.FromBits(1)), V.FromBits(0x9E37_79B9_7F4A_7C15))));

    /// <summary>A one-to-one map of words in which every input bit affects every output bit.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Mix<V>(V z)
        where V : unmanaged, ILanes<V>
    {
        z = V.MultiplyBits(z ^ (z >>> 30), V.FromBits(0xBF58_476D_1CE4_E5B9));
        z = V.MultiplyBits(z ^ (z >>> 27), V.FromBits(0x94D0_49BB_1331_11EB));
        return z ^ (z >>> 31);
    }
}
