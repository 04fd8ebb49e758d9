using FastFade.Simd.Lanes;

namespace FastFade.Pde.Banded;

/// <summary>Solves some rows of L·Y = B, after any row exchanges, with one right-hand side in each lane.</summary>
/// <remarks>All its ways round alike, so a column's bits do not depend on the width or on the other columns.</remarks>
/// <param name="factors">The matrix.</param>
/// <param name="given">B.</param>
/// <param name="solved">Y. The rows before these must be solved already.</param>
/// <param name="start">The first of the rows.</param>
/// <param name="end">The row after the last.</param>
internal readonly ref struct ForwardSubstitution(
    BandedFactors factors, ReadOnlySpan<double> given, Span<double> solved, int start, int end) : IColumnWork
{
    private readonly ReadOnlySpan<double> given = given;
    private readonly Span<double> solved = solved;

    public int Columns { get; } = given.Length / factors.Size;

    [MethodImpl(AggressiveInlining)]
    public void Run<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        if (factors.IsTridiagonal)
        {
            Tridiagonal<G>(first);
        }
        else if (!factors.HasExchanges)
        {
            InOrder<G>(first);
        }
        else if (end == factors.Size)
        {
            // An exchange reaches ahead, so all the rows wait for the last ones.
            WithExchanges<G>(first);
        }
    }

    /// <summary>The fast case, which carries the row before in registers.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Tridiagonal<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        Strip<G> from = new(ref Unsafe.AsRef(in given[first]), Columns);
        Strip<G> to = new(ref solved[first], Columns);
        ReadOnlySpan<TridiagonalRow> rows = factors.TridiagonalRows[..end];
        G carried = default;
        if (start > 0)
        {
            carried = G.Times(1, to[start - 1]);
        }

        for (int row = start; row < rows.Length; row++)
        {
            carried = G.Fma(-rows[row].Multiplier, carried, from[row]);
            carried.CopyTo(ref to[row]);
        }
    }

    /// <summary>Any band with no row exchanges. Each row is summed in registers.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void InOrder<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        Strip<G> from = new(ref Unsafe.AsRef(in given[first]), Columns);
        Strip<G> to = new(ref solved[first], Columns);
        BandedFactors matrix = factors;
        for (int row = start; row < end; row++)
        {
            int left = Math.Max(0, row - matrix.Lower);
            to.Eliminate(row, from[row], scale: 1, matrix.Of(row, left, row), left);
        }
    }

    [MethodImpl(Backends.HotLoop)]
    private void WithExchanges<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        Strip<G> from = new(ref Unsafe.AsRef(in given[first]), Columns);
        Strip<G> to = new(ref solved[first], Columns);
        for (int row = 0; row < factors.Size; row++)
        {
            from[row].CopyTo(ref to[row]);
        }

        for (int k = 0; k < factors.Size; k++)
        {
            G pivot = to[factors.PivotRows[k]];
            to[k].CopyTo(ref to[factors.PivotRows[k]]);
            pivot.CopyTo(ref to[k]);
            for (int row = k + 1; row <= Math.Min(factors.Size - 1, k + factors.Lower); row++)
            {
                G.Fma(-factors[row, k], pivot, to[row]).CopyTo(ref to[row]);
            }
        }
    }
}
