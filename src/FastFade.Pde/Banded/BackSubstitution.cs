using FastFade.Simd.Lanes;

namespace FastFade.Pde.Banded;

/// <summary>Solves U·X = Y in place, with one right-hand side in each lane.</summary>
internal readonly ref struct BackSubstitution(BandedFactors factors, Span<double> solved) : IColumnWork
{
    private readonly Span<double> solved = solved;

    public int Columns { get; } = solved.Length / factors.Size;

    [MethodImpl(AggressiveInlining)]
    public void Run<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        if (factors.IsTridiagonal)
        {
            Tridiagonal<G>(first);
        }
        else
        {
            AnyBand<G>(first);
        }
    }

    /// <summary>The fast case, which carries the row after in registers. It rounds as the other does.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Tridiagonal<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        Strip<G> values = new(ref solved[first], Columns);
        ReadOnlySpan<TridiagonalRow> rows = factors.TridiagonalRows;
        G carried = default;
        for (int row = rows.Length - 1; row >= 0; row--)
        {
            carried = G.Fma(-rows[row].Upper, carried, G.Times(rows[row].Inverse, values[row]));
            carried.CopyTo(ref values[row]);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void AnyBand<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        Strip<G> values = new(ref solved[first], Columns);
        BandedFactors matrix = factors;
        int reach = matrix.Reach;
        for (int row = matrix.Size - 1; row >= 0; row--)
        {
            ReadOnlySpan<double> upper = matrix.Of(row, row + 1, Math.Min(matrix.Size, row + 1 + reach));
            values.Eliminate(row, values[row], matrix[row, row], upper, row + 1);
        }
    }
}
