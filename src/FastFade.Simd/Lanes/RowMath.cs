using System.Numerics;

namespace FastFade.Simd.Lanes;

/// <summary>Arithmetic on rows of any length, for work that is too small to choose a back end for.</summary>
internal static class RowMath
{
    /// <summary>Adds a multiple of the first values to some sums. The product is rounded before it is added.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static void AddMultiple(Span<double> sums, double factor, ReadOnlySpan<double> values)
    {
        int n = 0;
        for (; n + Vector<double>.Count <= sums.Length; n += Vector<double>.Count)
        {
            (new Vector<double>(sums[n..]) + (factor * new Vector<double>(values[n..]))).CopyTo(sums[n..]);
        }

        for (; n < sums.Length; n++)
        {
            sums[n] += factor * values[n];
        }
    }
}
