using FastFade.Simd.Lanes;

namespace FastFade.Pde.Banded;

/// <summary>Some neighbouring columns of a matrix that is stored row by row. No index is checked.</summary>
internal readonly ref struct Strip<G>(ref double top, int columns)
    where G : unmanaged, IVectors<G>
{
    private readonly ref double top = ref top;
    private readonly nint stride = columns;

    public ref G this[int row]
    {
        [MethodImpl(AggressiveInlining)]
        get => ref Unsafe.As<double, G>(ref Unsafe.Add(ref top, row * stride));
    }

    /// <summary>Sets a row to a multiple of its input, less some factors times the rows from another one on.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Eliminate(int row, in G input, double scale, ReadOnlySpan<double> factors, int firstOther)
    {
        G sum = G.Times(scale, input);
        nint at = firstOther * stride;
        foreach (double factor in factors)
        {
            sum = G.Fma(-factor, Unsafe.As<double, G>(ref Unsafe.Add(ref top, at)), sum);
            at += stride;
        }

        sum.CopyTo(ref this[row]);
    }
}
