namespace FastFade.Simd.Lanes;

/// <summary>Where the fields of a floating-point number lie in a lane's word.</summary>
internal static class FloatLayout<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The bits of the mantissa.</summary>
    public static int Digits
    {
        [MethodImpl(AggressiveInlining)]
        get => V.IsSingle ? 23 : 52;
    }

    /// <summary>2^<see cref="Digits"/>. From it to twice it, a number's mantissa bits are its integer offset from it.</summary>
    public static double Whole
    {
        [MethodImpl(AggressiveInlining)]
        get => V.IsSingle ? 1 << 23 : 1L << 52;
    }

    /// <summary>The mask of the mantissa.</summary>
    public static V Mantissa
    {
        [MethodImpl(AggressiveInlining)]
        get => V.FromBits(V.IsSingle ? (1UL << 23) - 1 : (1UL << 52) - 1);
    }
}
