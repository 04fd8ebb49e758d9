namespace FastFade.Simd.Lanes;

/// <summary>
/// A vector of doubles or floats of some width. Kernels are written once against this interface. Every operation is
/// exactly rounded or bitwise, so all widths give the same bits.
/// </summary>
/// <remarks>A mask has all bits set in the lanes where it holds. "Bits" operations see each lane as a word of its size.</remarks>
internal interface ILanes<V>
    where V : unmanaged, ILanes<V>
{
    static abstract int Count { get; }

    /// <summary>Whether the lanes are floats. The compiler folds it, so a branch on it costs nothing.</summary>
    static abstract bool IsSingle { get; }

    /// <summary>The words 0, 1, 2, … in lane order.</summary>
    static abstract V Indices { get; }

    static abstract implicit operator V(double value);

    static abstract V operator +(V a, V b);

    static abstract V operator -(V a, V b);

    static abstract V operator *(V a, V b);

    static abstract V operator /(V a, V b);

    static abstract V operator -(V a);

    static abstract V operator &(V a, V b);

    static abstract V operator |(V a, V b);

    static abstract V operator ^(V a, V b);

    static abstract V operator <<(V a, int count);

    static abstract V operator >>>(V a, int count);

    /// <summary>a·b + c, rounded once.</summary>
    static abstract V Fma(V a, V b, V c);

    static abstract V Sqrt(V a);

    /// <summary>The smaller of two numbers. Neither may be NaN, and a 0 may come with either sign.</summary>
    static abstract V Min(V a, V b);

    /// <summary>The larger, likewise.</summary>
    static abstract V Max(V a, V b);

    /// <summary>Broadcasts 64 bits: a double to each lane, or two floats to each pair of lanes.</summary>
    static abstract V Repeat(double bits);

    /// <summary>⌊log₂ a⌋ of a positive normal number.</summary>
    static abstract V Exponent(V a);

    /// <summary>The mask of a &lt; b. It does not hold where either is NaN.</summary>
    static abstract V Less(V a, V b);

    static abstract V Select(V mask, V then, V otherwise);

    /// <summary>Selects by the top bit of each lane of <paramref name="sign"/> alone.</summary>
    static abstract V SelectBySign(V sign, V then, V otherwise);

    /// <summary>Adds 1 to a count where a &lt; b. AVX-512 has a shorter way to this, and to the next two.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual V CountLess(V count, V a, V b) => count + (V.Less(a, b) & 1.0);

    [MethodImpl(AggressiveInlining)]
    static virtual V Xor(V a, V b, V c) => a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    static virtual V XorMasked(V a, V b, V mask) => a ^ (b & mask);

    static abstract bool Any(V mask);

    static abstract V FromBits(ulong word);

    static abstract V AddBits(V a, V b);

    static abstract V MultiplyBits(V a, V b);

    /// <summary>The bytes of each word in the opposite order.</summary>
    static abstract V ReverseBytes(V a);

    static abstract V RotateBits(V a, [System.Diagnostics.CodeAnalysis.ConstantExpected] byte left);
}
