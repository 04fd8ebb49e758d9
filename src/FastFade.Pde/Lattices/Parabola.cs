using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Lattices;

/// <summary>The parabola through three values that lie 1 apart. Offsets are from the middle one.</summary>
[StructLayout(LayoutKind.Sequential)]
internal struct Parabola<V>(V before, V middle, V after)
    where V : unmanaged, ILanes<V>
{
    private V before = before, middle = middle, after = after;

    public readonly V First => before;

    public readonly V Highest
    {
        [MethodImpl(AggressiveInlining)]
        get => VectorMath.AtLeast(before, VectorMath.AtLeast(middle, after));
    }

    [MethodImpl(AggressiveInlining)]
    public readonly void At(V offset, out V value, out V slope, out V curvature)
    {
        V central = (after - before) * 0.5;
        curvature = V.Fma(middle, -2.0, before + after);
        slope = V.Fma(offset, curvature, central);
        value = V.Fma(offset * 0.5, slope + central, middle);
    }

    /// <summary>Gives one lane the first three elements of a vector.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Set(int lane, Vector128<float> values)
    {
        VectorMath.Lane(ref before, lane) = values[0];
        VectorMath.Lane(ref middle, lane) = values[1];
        VectorMath.Lane(ref after, lane) = values[2];
    }
}
