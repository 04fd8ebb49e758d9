namespace FastFade;

/// <summary>Two independent standard normals from one random word: a radius times a direction.</summary>
/// <remarks>
/// The radius reads the word from its top byte down, and the direction from its bottom byte up. So each is uniform to
/// 52 bits, and the digits that they share are the last ones of either. As in Hammersley's point set, the pair is
/// exactly uniform on boxes of area 2^−54: for each k, on the first 8k bits of one by the first 54 − 8k of the other.
/// </remarks>
internal static class BoxMuller
{
    /// <summary>A uniform number above 0 and at most 1, on a grid of 2^−52, from the high bits of a word.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Uniform<V>(V word)
        where V : unmanaged, ILanes<V> => (V)2.0 - ((word >>> 12) | 1.0);

    /// <summary>√(−2 log U), which is at most 8.49.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Radius<V>(V word)
        where V : unmanaged, ILanes<V> => V.Sqrt(new Logarithm<V>(Uniform(word)).TimesMinusTwo());

    /// <summary>A point on the unit circle, in a uniform direction.</summary>
    /// <remarks>
    /// 52 bits give an angle within an eighth of a turn of the x axis, which needs no range reduction.
    /// Two more move it to one of the four axes.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static void Direction<V>(V word, out V x, out V y)
        where V : unmanaged, ILanes<V>
    {
        V bits = V.ReverseBytes(word);
        VectorMath.SinCosQuarterTurns(((bits & V.FromBits(VectorMath.MantissaBits)) | 1.0) - 1.5, out V sin, out V cos);
        cos ^= bits & V.FromBits(VectorMath.SignBit);
        V swap = V.AddBits(bits, bits);
        x = V.SelectBySign(swap, sin, cos);
        y = V.SelectBySign(swap, cos, sin);
    }
}
