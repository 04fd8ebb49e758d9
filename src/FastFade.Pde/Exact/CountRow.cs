using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Exact;

/// <summary>The values of one quadrature node, for a block of consecutive counts.</summary>
[InlineArray(Width)]
internal struct CountRow
{
    /// <summary>The matrix product works on two vectors at a time.</summary>
    public const int Width = 2 * Backends.WidestLanes;

    private double first;

    [MethodImpl(AggressiveInlining)]
    public static Span<CountRow> In(AlignedBuffer buffer) => MemoryMarshal.Cast<double, CountRow>(buffer.Span);

    /// <summary>The vector that starts at a column, which must leave room for it.</summary>
    [MethodImpl(AggressiveInlining)]
    public static ref V At<V>(in CountRow row, nint column)
        where V : unmanaged => ref Unsafe.As<double, V>(ref Unsafe.Add(ref Unsafe.AsRef(in row.first), column));
}
