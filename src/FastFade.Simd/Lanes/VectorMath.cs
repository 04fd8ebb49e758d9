namespace FastFade.Simd.Lanes;

/// <summary>
/// Elementary functions from exactly rounded operations alone, so that every width gives the same bits.
/// The coefficients are Chebyshev fits on the reduced range.
/// </summary>
internal static class VectorMath
{
    public const double Ln2 = 0.6931471805599453;

    /// <summary>What ln 2 exceeds its double by.</summary>
    private const double Ln2Remainder = 2.3190468138462996e-17;

    /// <summary>Just above the logarithms of the smallest normal double and float.</summary>
    private const double MinDoubleExponent = -708, MinSingleExponent = -86.5;

    /// <summary>One lane of a vector of doubles in memory. The index is not checked.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref double Lane<V>(ref V vector, int lane)
        where V : unmanaged, ILanes<V> => ref Unsafe.Add(ref Unsafe.As<V, double>(ref vector), lane);

    /// <summary>Such a lane as an index, where <see cref="ToWord"/> has made it one.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int WordOf<V>(ref V vector, int lane)
        where V : unmanaged, ILanes<V> => (int)Unsafe.Add(ref Unsafe.As<V, long>(ref vector), lane);

    /// <summary>The largest double of a vector, none of which may be NaN.</summary>
    [MethodImpl(AggressiveInlining)]
    public static double LargestLane<V>(V vector)
        where V : unmanaged, ILanes<V>
    {
        double largest = Lane(ref vector, 0);
        for (int lane = 1; lane < V.Count; lane++)
        {
            largest = double.MaxNative(largest, Lane(ref vector, lane));
        }

        return largest;
    }

    /// <summary>Copies one lane between vectors in memory, in either precision. The indices are not checked.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void CopyLane<V>(ref V source, uint from, ref V target, uint to)
        where V : unmanaged, ILanes<V>
    {
        if (V.IsSingle)
        {
            Unsafe.Add(ref Unsafe.As<V, uint>(ref target), to) = Unsafe.Add(ref Unsafe.As<V, uint>(ref source), from);
        }
        else
        {
            Unsafe.Add(ref Unsafe.As<V, ulong>(ref target), to) = Unsafe.Add(ref Unsafe.As<V, ulong>(ref source), from);
        }
    }

    /// <summary>The vectors in a row that takes the room of some doubles.</summary>
    [MethodImpl(AggressiveInlining)]
    public static int VectorsIn<V>(int doubles)
        where V : unmanaged, ILanes<V> => doubles / (Unsafe.SizeOf<V>() / sizeof(double));

    /// <summary>|x|, exactly, for any x.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V Abs<V>(V x)
        where V : unmanaged, ILanes<V> => x & V.FromBits(V.IsSingle ? int.MaxValue : (ulong)long.MaxValue);

    /// <summary>A whole number from 0 to below <see cref="FloatLayout{V}.Whole"/>, as a word.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V ToWord<V>(V whole)
        where V : unmanaged, ILanes<V> => (whole + FloatLayout<V>.Whole) & FloatLayout<V>.Mantissa;

    /// <summary>Turns whole numbers of lanes into the picks of a permutation. One past the last lane picks any value.</summary>
    /// <remarks>AVX2 can only permute 32-bit words by a variable, so a double is picked as its two halves.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static V PicksOf<V>(V lanes)
        where V : unmanaged, ILanes<V>
    {
        V words = ToWord(lanes);
        return V.IsSingle ? words : (words << 1) | (words << 33) | V.FromBits(1UL << 32);
    }

    /// <summary>The numbers 0, 1, 2, … in lane order.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V LaneNumbers<V>()
        where V : unmanaged, ILanes<V> => (V.Indices | FloatLayout<V>.Whole) - FloatLayout<V>.Whole;

    /// <inheritdoc cref="ILanes{V}.AtLeast"/>
    [MethodImpl(AggressiveInlining)]
    public static V AtLeast<V>(V x, V floor)
        where V : unmanaged, ILanes<V> => V.AtLeast(x, floor);

    /// <inheritdoc cref="ILanes{V}.AtMost"/>
    [MethodImpl(AggressiveInlining)]
    public static V AtMost<V>(V x, V ceiling)
        where V : unmanaged, ILanes<V> => V.AtMost(x, ceiling);

    /// <summary><see cref="ILanes{V}.Exponent"/> for CPUs with no instruction for it.</summary>
    /// <remarks>Range: positive normal numbers. It is exact.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static V ExponentFromBits<V>(V x)
        where V : unmanaged, ILanes<V> =>
        ((V.IsSingle ? x >>> 23 : x >>> 52) | FloatLayout<V>.Whole) - (FloatLayout<V>.Whole + (V.IsSingle ? 127 : 1023));

    /// <summary>The natural logarithm.</summary>
    /// <remarks>Range: positive normal numbers below 2^1023, or 2^127 in floats. Error: at most 2 ulp.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static V Log<V>(V x)
        where V : unmanaged, ILanes<V> => new Logarithm<V>(x).TimesMinusTwo() * -0.5;

    /// <summary>e^x. It is 0 for NaN, and below its range, where the result would be nearly subnormal.</summary>
    /// <remarks>Range: −708 to 709, or −86.5 to 88 in floats. Error: at most 2 ulp.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static V Exp<V>(V x)
        where V : unmanaged, ILanes<V>
    {
        // x = n ln 2 + r. Adding the rounder makes n a whole number and leaves it in the low bits.
        V rounder = 1.5 * FloatLayout<V>.Whole;
        V rounded = V.Fma(x, 1 / Ln2, rounder);
        V n = rounded - rounder;
        V r = V.Fma(n, V.IsSingle ? (float)Ln2 - Ln2 : -Ln2Remainder, V.Fma(n, -Ln2, x));
        V p = V.Fma(r, 2.5100375843159697e-08, 2.762007588016947e-07);
        p = V.Fma(p, r, 2.755726848028461e-06);
        p = V.Fma(p, r, 2.4801521322368302e-05);
        p = V.Fma(p, r, 0.00019841269863040564);
        p = V.Fma(p, r, 0.0013888888917196719);
        p = V.Fma(p, r, 0.008333333333330065);
        p = V.Fma(p, r, 0.041666666666624164);
        p = V.Fma(p, r, 0.16666666666666669);
        p = V.Fma(p, r, 0.5000000000000001);
        p = V.Fma(V.Fma(p, r, 1.0), r, 1.0);
        V isNormal = V.Less(V.IsSingle ? MinSingleExponent : MinDoubleExponent, x);
        return V.AddBits(p, V.IsSingle ? rounded << 23 : rounded << 52) & isNormal;
    }

    /// <summary>
    /// sin(πx/2) and cos(πx/2). The steps of their polynomials alternate, so that each runs while the other waits.
    /// </summary>
    /// <remarks>Range: −½ to ½. Error: at most 2 ulp.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static void SinCosQuarterTurns<V>(V x, out V sin, out V cos)
        where V : unmanaged, ILanes<V>
    {
        V z = x * x;
        V c;
        V s;
        if (V.IsSingle)
        {
            c = V.Fma(z, 0.0009067399, -0.020861528);
            s = V.Fma(z, -0.0046219667, 0.079687031);
            c = V.Fma(c, z, 0.25366941);
            s = V.Fma(s, z, -0.64596402);
            c = V.Fma(c, z, -1.23370055);
        }
        else
        {
            c = V.Fma(z, 4.6560038286692175e-07, -2.5200192418903964e-05);
            s = V.Fma(z, 5.633933781537854e-08, -3.59864335298231e-06);
            c = V.Fma(c, z, 0.000919259967759526);
            s = V.Fma(s, z, 0.0001604411507421909);
            c = V.Fma(c, z, -0.0208634807375739);
            s = V.Fma(s, z, -0.004681754132340976);
            c = V.Fma(c, z, 0.25366950790005294);
            s = V.Fma(s, z, 0.07969262624604301);
            c = V.Fma(c, z, -1.233700550136157);
            s = V.Fma(s, z, -0.6459640975062443);
        }

        cos = V.Fma(c, z, 1.0);
        sin = V.Fma(s, z, Math.PI / 2) * x;
    }

    /// <summary>The sine and cosine of an angle in whole turns, in doubles.</summary>
    /// <remarks>Range: below 2^49 in size. Error: at most 2 ulp, since the reduction is exact.</remarks>
    [MethodImpl(AggressiveInlining)]
    public static void SinCosTurns<V>(V turns, out V sin, out V cos)
        where V : unmanaged, ILanes<V>
    {
        // Adding the rounder leaves the nearest number of quarter turns in the low bits.
        V rounder = 1.5 * FloatLayout<V>.Whole;
        V quarters = turns * 4.0;
        V rounded = quarters + rounder;
        SinCosQuarterTurns(quarters - (rounded - rounder), out V nearSin, out V nearCos);
        V isOdd = rounded << 63;
        V isOpposite = rounded << 62;
        sin = V.XorMasked(V.SelectBySign(isOdd, nearCos, nearSin), isOpposite, -0.0);
        cos = V.XorMasked(V.SelectBySign(isOdd, -nearSin, nearCos), isOpposite, -0.0);
    }

    /// <summary>Adds (a + ib)·(c + id) to a complex sum. Each part is rounded twice.</summary>
    [MethodImpl(AggressiveInlining)]
    public static void AddProduct<V>(V a, V b, V c, V d, ref V real, ref V imaginary)
        where V : unmanaged, ILanes<V>
    {
        real = V.Fma(-b, d, V.Fma(a, c, real));
        imaginary = V.Fma(b, c, V.Fma(a, d, imaginary));
    }
}
