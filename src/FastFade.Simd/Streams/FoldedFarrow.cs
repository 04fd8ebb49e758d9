using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;

namespace FastFade.Simd.Streams;

/// <summary>
/// The polynomials of <see cref="FarrowFilter"/> for consecutive intervals, with the lanes along the intervals.
/// </summary>
/// <remarks>
/// An interval's knots lie evenly about its middle. So the even powers take the sums of mirrored knots, and the odd ones their
/// differences, which halves the products.
/// </remarks>
internal static class FoldedFarrow
{
    private const int Last = FarrowFilter.Knots - 1, Terms = FarrowFilter.Terms;

    /// <summary>For each of the first half of the knots, its weight in each power.</summary>
    private static readonly double[] Weights =
    [
        .. from knot in Enumerable.Range(0, FarrowFilter.Knots / 2)
           from power in Enumerable.Range(0, Terms)
           let mirrored = FarrowFilter.Matrix[power, Last - knot]
           select (FarrowFilter.Matrix[power, knot] + (power % 2 == 0 ? mirrored : -mirrored)) / 2,
    ];

    /// <param name="knots">Those of all the intervals.</param>
    /// <param name="terms">Takes a row for each power, with an entry for each interval.</param>
    [MethodImpl(Backends.HotLoop)]
    public static void Write<V>(Span<double> knots, Span<V> terms)
        where V : unmanaged, ILanes<V>
    {
        int perRow = terms.Length / Terms;
        ref double first = ref knots[..((perRow * V.Count) + Last)][0];
        ReadOnlySpan<double> all = Weights.AsSpan(0, Terms * FarrowFilter.Knots / 2);
        for (int lane = 0; lane < perRow; lane++)
        {
            V s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
            for (int knot = 0; knot < FarrowFilter.Knots / 2; knot++)
            {
                V early = Unaligned.Load<V, double>(ref first, (lane * V.Count) + knot);
                V late = Unaligned.Load<V, double>(ref first, (lane * V.Count) + Last - knot);
                V sum = early + late, difference = early - late;
                ReadOnlySpan<double> weights = all.Slice(knot * Terms, Terms);
                s0 = V.Fma(sum, weights[0], s0);
                s1 = V.Fma(difference, weights[1], s1);
                s2 = V.Fma(sum, weights[2], s2);
                s3 = V.Fma(difference, weights[3], s3);
                s4 = V.Fma(sum, weights[4], s4);
                s5 = V.Fma(difference, weights[5], s5);
                s6 = V.Fma(sum, weights[6], s6);
                s7 = V.Fma(difference, weights[7], s7);
            }

            terms[lane] = s0;
            terms[lane + perRow] = s1;
            terms[lane + (2 * perRow)] = s2;
            terms[lane + (3 * perRow)] = s3;
            terms[lane + (4 * perRow)] = s4;
            terms[lane + (5 * perRow)] = s5;
            terms[lane + (6 * perRow)] = s6;
            terms[lane + (7 * perRow)] = s7;
        }
    }
}
