using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>
/// The normals of <see cref="BoxMuller"/> in doubles, as nearly as floats give them from the same 64-bit words. The radius takes
/// the high half of a word, and the direction the low.
/// </summary>
internal static class RoughNormals
{
    /// <summary>
    /// A pair whose uniform is outside this range is an outlier: 31 bits, or a float's 24, are too few for its radius.
    /// </summary>
    public const double MinUniform = 1.0 / (1 << 16), MaxUniform = 1 - (1.0 / (1 << 17));

    /// <summary>The chance that a pair is an outlier.</summary>
    public const double OutlierShare = MinUniform + (1 - MaxUniform);

    /// <summary>√(−2 ln <see cref="MinUniform"/>), rounded up: the largest normal that is not an outlier.</summary>
    public const double Largest = 4.72;

    /// <summary>
    /// The largest error of a normal that is not an outlier. It occurs at the smallest uniform: 6.5e-6 from the bits that the
    /// radius lacks, 7.1e-6 from those that the angle lacks, and the rest from rounding. A test checks every case.
    /// </summary>
    public const double Error = 1.6e-5;

    /// <summary>The relative error of one rounding to a float.</summary>
    public const double Rounding = 1.0 / (1 << 24);

    /// <summary>Takes the next word of two vectors of streams, as the high halves and the low of one vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Split<V, F>(V one, V other, out F high, out F low)
        where V : unmanaged, ILanes<V>
        where F : unmanaged, ILanes<F>, IHalfLanes<F>
    {
        high = F.HighHalves(Unsafe.BitCast<V, F>(one), Unsafe.BitCast<V, F>(other));
        low = F.LowHalves(Unsafe.BitCast<V, F>(one), Unsafe.BitCast<V, F>(other));
    }

    /// <summary>The double's uniform falls as the word rises, so this takes the complement's first 31 bits.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F Uniform<F>(F high)
        where F : unmanaged, ILanes<F>, IHalfLanes<F> =>
            F.FromInteger((high ^ F.FromBits(uint.MaxValue)) >>> 1) * (1.0 / (1u << 31));

    /// <summary>It is finite for a uniform of 0 too.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F SquaredRadius<F>(F uniform)
        where F : unmanaged, ILanes<F>, IHalfLanes<F> => new Logarithm<F>(uniform).TimesMinusTwo();

    /// <summary>
    /// The low half holds the first 20 bits of the double's angle. In a float from 8 to 9 they are the whole mantissa.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static void Direction<F>(F low, out F x, out F y)
        where F : unmanaged, ILanes<F>, IHalfLanes<F>
    {
        F bits = F.ReverseBytes(low);
        BoxMuller.Turn(F.XorMasked(8.0, bits, F.FromBits((1 << 20) - 1)) - 8.5, bits, out x, out y);
    }

    /// <summary>The mask of the lanes with no outlier, from their smallest and largest uniforms.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F HasNoOutlier<F>(F min, F max)
        where F : unmanaged, ILanes<F>, IHalfLanes<F> => F.Less(MinUniform, min) & F.Less(max, MaxUniform);
}
