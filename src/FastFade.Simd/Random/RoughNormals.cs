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

    /// <summary>A uniform is a whole number below this. Its logarithm needs no division by it.</summary>
    public const double UniformSteps = 1u << UniformBits;

    /// <summary>The chance that a pair is an outlier.</summary>
    public const double OutlierShare = MinUniform + (1 - MaxUniform);

    /// <summary>√(−2 ln <see cref="MinUniform"/>), rounded up: the largest radius of a pair that is no outlier.</summary>
    public const double Largest = 4.72;

    /// <summary>
    /// The largest distance of a pair that is no outlier from its value in doubles. It occurs at the smallest uniform, from the
    /// bits that the radius and the angle lack. A test checks every case.
    /// </summary>
    public const double Error = 1.4e-5;

    /// <summary>The relative error of one rounding to a float.</summary>
    public const double Rounding = 1.0 / (1 << 24);

    private const int UniformBits = 31;

    /// <summary>Takes the next word of two vectors of streams, as the high halves and the low of one vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Split<V, F>(V one, V other, out F high, out F low)
        where V : unmanaged, ILanes<V>
        where F : unmanaged, ILanes<F>, IHalfLanes<F>
    {
        high = F.HighHalves(Unsafe.BitCast<V, F>(one), Unsafe.BitCast<V, F>(other));
        low = F.LowHalves(Unsafe.BitCast<V, F>(one), Unsafe.BitCast<V, F>(other));
    }

    /// <summary>
    /// The uniform in units of 1/<see cref="UniformSteps"/>. The double's falls as the word rises, so this takes the complement.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public static F Uniform<F>(F high)
        where F : unmanaged, ILanes<F>, IHalfLanes<F> => F.FromInteger((high ^ F.FromBits(uint.MaxValue)) >>> 1);

    /// <summary>−log₂ U. The radius is its root times √(2 ln 2), and <see cref="Direction"/> has that factor.</summary>
    /// <remarks>
    /// With P the power of 2 that is nearest to U by ratio, ln(P/U) = 2 atanh s for s = (P − U)/(P + U). A uniform of 0 gives
    /// a finite value.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static F MinusLog2<F>(F uniform)
        where F : unmanaged, ILanes<F>, IHalfLanes<F>
    {
        F nearest = F.AddBits(uniform, F.FromBits(Logarithm<F>.SingleGap)) & double.PositiveInfinity;
        F s = (nearest - uniform) / (nearest + uniform);

        // Read as an integer, a power of 2 is its exponent plus 127, times 2^23.
        F whole = F.Fma(F.FromInteger(nearest), -1.0 / (1 << 23), 127 + UniformBits);

        // This is the minimax fit for the radius, which it gives to 6.3e-6.
        F series = F.Fma(s * s, 0.98174328, 2.8852699);
        return F.Fma(s, series, whole);
    }

    /// <summary>A point at a distance of √(2 ln 2), in the direction of <see cref="BoxMuller.Direction"/>.</summary>
    /// <remarks>
    /// The low half holds the first 20 bits of the double's angle. In a float from 8 to 9 they are the whole mantissa. The
    /// polynomials are minimax fits, and their errors of 7e-7 and 3e-8 are below that of the missing bits.
    /// </remarks>
    [MethodImpl(AggressiveInlining)]
    public static void Direction<F>(F low, out F x, out F y)
        where F : unmanaged, ILanes<F>, IHalfLanes<F>
    {
        F bits = F.ReverseBytes(low);
        F quarterTurns = F.XorMasked(8.0, bits, F.FromBits((1 << 20) - 1)) - 8.5;
        F z = quarterTurns * quarterTurns;
        F sin = F.Fma(F.Fma(z, 0.09144637, -0.7602678), z, 1.849462) * quarterTurns;
        F cos = F.Fma(F.Fma(F.Fma(z, -0.024028998, 0.2985896), z, -1.4525672), z, 1.17741);
        BoxMuller.MoveToAxis(bits, cos, sin, out x, out y);
    }

    /// <summary>Makes the two normals of a word, from the <see cref="MinusLog2"/> of its uniform and from its low half.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void Pair<F>(F minusLog2, F low, out F x, out F y)
        where F : unmanaged, ILanes<F>, IHalfLanes<F>
    {
        Direction(low, out F cos, out F sin);
        F radius = F.Sqrt(minusLog2);
        x = radius * cos;
        y = radius * sin;
    }

    /// <summary>The mask of the lanes with no outlier, from their smallest and largest uniforms.</summary>
    [MethodImpl(AggressiveInlining)]
    public static F HasNoOutlier<F>(F min, F max)
        where F : unmanaged, ILanes<F>, IHalfLanes<F> =>
            F.Less(MinUniform * UniformSteps, min) & F.Less(max, MaxUniform * UniformSteps);
}
