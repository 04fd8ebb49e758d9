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
        // Scalar conversions would each wait for the one before, since they keep the rest of their register.
        var (first, last) = Vector128.Widen(values);
        VectorMath.Lane(ref before, lane) = first[0];
        VectorMath.Lane(ref middle, lane) = first[1];
        VectorMath.Lane(ref after, lane) = last[0];
    }

    /// <summary>
    /// The first node of a line is its own predecessor, so the values that were read from it on move up by one. The lanes that
    /// are not kept become 0.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public void Mend(V isFirstNode, V isKept)
    {
        after = V.Select(isFirstNode, middle, after) & isKept;
        middle = V.Select(isFirstNode, before, middle) & isKept;
        before &= isKept;
    }
}
