namespace FastFade.Simd.Lanes;

/// <summary>
/// A logarithm in two halves: the constructor ends with the slow division, and <see cref="TimesMinusTwo"/> does the rest.
/// A loop can put other work between them.
/// </summary>
internal readonly struct Logarithm<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The bit pattern of 1 minus that of √½.</summary>
    public const ulong DoubleGap = 0x3FF0_0000_0000_0000 - 0x3FE6_A09E_667F_3BCD, SingleGap = 0x3F80_0000 - 0x3F35_04F3;

    private readonly V exponent, gap, ratio;

    /// <summary>Writes x = 2^e·m with m from √½ to √2, and keeps e, g = 2(1 − m) and s = (1 − m)/(1 + m).</summary>
    [MethodImpl(AggressiveInlining)]
    public Logarithm(V x)
    {
        V shifted = V.AddBits(x, V.FromBits(V.IsSingle ? SingleGap : DoubleGap));
        V twiceM = V.AddBits(shifted & FloatLayout<V>.Mantissa, MathNet.Numerics.Constants.Sqrt2);
        exponent = V.Exponent(shifted);
        gap = (V)2.0 - twiceM;
        ratio = gap / (twiceM + 2.0);
    }

    /// <summary>−2 log x, from −2 log m = 4 atanh s = g + s(g + s²P). The exact g leads, which hides the rounding of s.</summary>
    [MethodImpl(AggressiveInlining)]
    public V TimesMinusTwo()
    {
        V z = ratio * ratio;
        V p;
        if (V.IsSingle)
        {
            p = V.Fma(z, 0.59159899, 0.79977561);
            p = V.Fma(p, z, 1.3333337);
        }
        else
        {
            p = V.Fma(z, 0.2923289937008681, 0.30663443201112084);
            p = V.Fma(p, z, 0.36365778250523445);
            p = V.Fma(p, z, 0.4444442226959016);
            p = V.Fma(p, z, 0.5714285725195097);
            p = V.Fma(p, z, 0.7999999999979901);
            p = V.Fma(p, z, 1.333333333333334);
        }

        return V.Fma(exponent, -2 * VectorMath.Ln2, V.Fma(ratio, V.Fma(p, z, gap), gap));
    }
}
