using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Backward;

/// <summary>In some rows, replaces the value v that entered each cell by what it passes on: 2c − v, or c if damped.</summary>
/// <param name="centres">c, row by row.</param>
/// <param name="values">v, with room for the shift.</param>
/// <param name="shares">For each lane of a row, 0 if damped and else 1. They are a power of 2, and four vectors or more.</param>
/// <param name="shift">The lanes by which the results move over.</param>
internal readonly ref struct PassOn(ReadOnlySpan<double> centres, Span<double> values, ReadOnlySpan<double> shares, int shift)
    : IKernel
{
    private readonly ReadOnlySpan<double> centres = centres, shares = shares;
    private readonly Span<double> values = values;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<Four<V>> centre = MemoryMarshal.Cast<double, Four<V>>(centres);
        Span<Four<V>> entered = MemoryMarshal.Cast<double, Four<V>>(values)[..centre.Length];
        Span<Four<V>> passed = MemoryMarshal.Cast<double, Four<V>>(values[shift..])[..centre.Length];
        ReadOnlySpan<Four<V>> ofRow = MemoryMarshal.Cast<double, Four<V>>(shares);

        // Under a shift it must run backwards, to overwrite only what it has read. Forwards is a tenth faster.
        int step = shift > 0 ? -1 : 1;
        for (int n = shift > 0 ? centre.Length - 1 : 0; (uint)n < (uint)centre.Length; n += step)
        {
            ref readonly Four<V> c = ref centre[n];
            ref readonly Four<V> v = ref entered[n];
            ref readonly Four<V> share = ref ofRow[n & (ofRow.Length - 1)];
            ref Four<V> result = ref passed[n];
            result.D = Passed(c.D, v.D, share.D);
            result.C = Passed(c.C, v.C, share.C);
            result.B = Passed(c.B, v.B, share.B);
            result.A = Passed(c.A, v.A, share.A);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Passed<V>(V centre, V entered, V share)
        where V : unmanaged, ILanes<V> => V.Fma(-share, entered, V.Fma(share, centre, centre));
}
