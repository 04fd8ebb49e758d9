namespace FastFade;

/// <summary>Two independent standard normals from two random words: a direction, drawn first, times a radius.</summary>
internal static class BoxMuller
{
    /// <summary>A uniform number above 0 and at most 1, on a grid of 2^−52, from the low bits of a word.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Uniform<V>(V bits)
        where V : unmanaged, ILanes<V> => (V)2.0 - OneToTwo(bits);

    /// <summary>√(−2 log U), which is at most 8.49.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Radius<V>(V bits)
        where V : unmanaged, ILanes<V> => V.Sqrt(new Logarithm<V>(Uniform(bits)).TimesMinusTwo());

    /// <summary>A point on the unit circle, in a uniform direction.</summary>
    /// <remarks>
    /// The low 52 bits give an angle within an eighth of a turn of the x axis, which needs no range reduction.
    /// The top two bits move it to one of the four axes.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static void Direction<V>(V bits, out V x, out V y)
        where V : unmanaged, ILanes<V>
    {
        V angle = OneToTwo(bits) - 1.5;
        V cos = VectorMath.CosQuarterTurns(angle) ^ (bits & V.FromBits(VectorMath.SignBit));
        V sin = VectorMath.SinQuarterTurns(angle), swap = V.HasSign(bits << 1);
        x = V.Select(swap, sin, cos);
        y = V.Select(swap, cos, sin);
    }

    [MethodImpl(AggressiveInlining)]
    private static V OneToTwo<V>(V bits)
        where V : unmanaged, ILanes<V> => (bits & V.FromBits(VectorMath.MantissaBits)) | 1.0;
}
