using FastFade.Pde.Banded;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Backward;

/// <summary>
/// <see cref="PassOn"/> with no damping and then <see cref="ForwardSubstitution"/>, in one pass through a tridiagonal system.
/// </summary>
/// <remarks>Each row waits for the one before, and the passing on fills that wait. The bits are the same.</remarks>
/// <param name="factors">The matrix.</param>
/// <param name="centres">The centres of the diagonal before, and then the substituted rows.</param>
/// <param name="values">The values that entered that diagonal, and then those that enter this one.</param>
/// <param name="start">The first row. Those before it must be substituted already.</param>
internal readonly ref struct PassOnAndEliminate(BandedFactors factors, Span<double> centres, Span<double> values, int start)
    : IColumnWork
{
    private readonly Span<double> centres = centres, values = values;

    public int Columns { get; } = centres.Length / factors.Size;

    [MethodImpl(Backends.HotLoop)]
    public void Run<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        Strip<G> centre = new(ref centres[first], Columns);
        Strip<G> value = new(ref values[first], Columns);
        ReadOnlySpan<TridiagonalRow> rows = factors.TridiagonalRows;
        G carried = default;
        if (start > 0)
        {
            carried = G.Times(1, centre[start - 1]);
        }

        for (int row = start; row < rows.Length; row++)
        {
            G passed = G.Fma(-1, value[row], G.Times(2, centre[row]));
            passed.CopyTo(ref value[row]);
            carried = G.Fma(-rows[row].Multiplier, carried, passed);
            carried.CopyTo(ref centre[row]);
        }
    }
}
