using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>Two independent standard normals from one random word: a radius times a direction.</summary>
/// <remarks>
/// The radius reads the word from its top byte down, and the direction from its bottom byte up. So each is uniform to
/// 52 bits, and the digits that they share are the last ones of either. As in Hammersley's point set, the pair is
/// exactly uniform on boxes of area 2^−54: for each k, on the first 8k bits of one by the first 54 − 8k of the other.
/// In floats the word has 32 bits, each has 23 or more of them, and the boxes have an area of 2^−32.
/// </remarks>
internal static class BoxMuller
{
    /// <summary>A uniform number above 0 and at most 1, on a grid of 2^−52 or 2^−23, from the high bits of a word.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Uniform<V>(V word)
        where V : unmanaged, ILanes<V> => (V)2.0 - ((V.IsSingle ? word >>> 9 : word >>> 12) | 1.0);

    /// <summary>−2 log U. Its root is the radius, which is at most 8.49, or 5.65 in floats.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V SquaredRadius<V>(V word)
        where V : unmanaged, ILanes<V> => new Logarithm<V>(Uniform(word)).TimesMinusTwo();

    /// <summary>A point on the unit circle, in a uniform direction.</summary>
    /// <remarks>
    /// A mantissa of bits gives an angle within an eighth of a turn of the x axis, which needs no range reduction.
    /// The top two move it to one of the four axes. A double can spare the bits between, and a float cannot.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static void Direction<V>(V word, out V x, out V y)
        where V : unmanaged, ILanes<V>
    {
        V bits = V.ReverseBytes(word);
        V oneToTwo = V.XorMasked(1.0, V.IsSingle ? bits >>> 7 : bits, FloatLayout<V>.Mantissa);
        VectorMath.SinCosQuarterTurns(oneToTwo - 1.5, out V sin, out V cos);
        MoveToAxis(bits, cos, sin, out x, out y);
    }

    /// <summary>Moves a point that lies beside the x axis to the axis that the top two bits pick.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void MoveToAxis<V>(V bits, V cos, V sin, out V x, out V y)
        where V : unmanaged, ILanes<V>
    {
        cos = V.XorMasked(cos, bits, -0.0);
        V swap = V.AddBits(bits, bits);
        x = V.SelectBySign(swap, sin, cos);
        y = V.SelectBySign(swap, cos, sin);
    }
}
