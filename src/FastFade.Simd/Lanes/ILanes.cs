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

    static abstract V Floor(V a);

    /// <summary>The smaller of two numbers. Neither may be NaN, and a 0 may come with either sign.</summary>
    static abstract V Min(V a, V b);

    /// <summary>The larger, likewise.</summary>
    static abstract V Max(V a, V b);

    /// <summary>The larger of the two, and <paramref name="floor"/> where <paramref name="x"/> is NaN.</summary>
    /// <remarks>This is exactly what the instruction of x86 does.</remarks>
    [MethodImpl(AggressiveInlining)]
    static virtual V AtLeast(V x, V floor) => V.Select(V.Less(floor, x), x, floor);

    /// <summary>The smaller of the two, and <paramref name="ceiling"/> where <paramref name="x"/> is NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual V AtMost(V x, V ceiling) => V.Select(V.Less(x, ceiling), x, ceiling);

    /// <summary>Broadcasts 64 bits: a double to each lane, or two floats to each pair of lanes.</summary>
    static abstract V Repeat(double bits);

    /// <summary>In each lane, the value of the lane that <see cref="VectorMath.PicksOf"/> names for it.</summary>
    static abstract V Permute(V values, V picks);

    /// <summary>⌊log₂ a⌋ of a positive normal number.</summary>
    static abstract V Exponent(V a);

    /// <summary>The mask of a &lt; b. It does not hold where either is NaN.</summary>
    static abstract V Less(V a, V b);

    static abstract V Select(V mask, V then, V otherwise);

    /// <summary>Selects by the top bit of each lane of <paramref name="sign"/> alone.</summary>
    static abstract V SelectBySign(V sign, V then, V otherwise);

    /// <summary>Adds 1 to a count where a &lt; b. AVX-512 has a shorter way to this, and to the three below.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual V CountLess(V count, V a, V b) => count + (V.Less(a, b) & 1.0);

    [MethodImpl(AggressiveInlining)]
    static virtual V Xor(V a, V b, V c) => a ^ b ^ c;

    [MethodImpl(AggressiveInlining)]
    static virtual V XorMasked(V a, V b, V mask) => a ^ (b & mask);

    /// <summary>The smaller of a and |b|, where a is not negative. Neither may be NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    static virtual V MinAbs(V a, V b) => V.Min(a, VectorMath.Abs(b));

    /// <summary>A word whose bit n is the top bit of lane n.</summary>
    static abstract uint Signs(V mask);

    [MethodImpl(AggressiveInlining)]
    static virtual bool Any(V mask) => V.Signs(mask) != 0;

    static abstract V FromBits(ulong word);

    static abstract V AddBits(V a, V b);

    static abstract V MultiplyBits(V a, V b);

    /// <summary>The bytes of each word in the opposite order.</summary>
    static abstract V ReverseBytes(V a);

    static abstract V RotateBits(V a, [System.Diagnostics.CodeAnalysis.ConstantExpected] byte left);
}
