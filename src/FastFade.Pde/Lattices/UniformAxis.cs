using FastFade.Simd.Lanes;

namespace FastFade.Pde.Lattices;

/// <summary>Equally spaced points, the first of them half a spacing above <paramref name="Min"/>.</summary>
/// <param name="Min">Where the line begins.</param>
/// <param name="Spacing">The distance between points.</param>
/// <param name="Count">The points, at least three.</param>
/// <param name="IsMirrored">Whether values are symmetric about the line's beginning.</param>
internal readonly record struct UniformAxis(double Min, double Spacing, int Count, bool IsMirrored)
{
    public double PerUnit { get; } = 1 / Spacing;

    /// <summary>The middle of the three points around x, and x's offset from it in spacings. It clamps x to the line.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Locate<V>(V x, out V middle, out V offset)
        where V : unmanaged, ILanes<V>
    {
        // Adding this and taking it away again rounds to a whole number.
        const double Rounder = 3L << 51;
        V position = VectorMath.AtMost(VectorMath.AtLeast(V.Fma(x - Min, PerUnit, -0.5), -0.5), Count - 0.5);
        middle = VectorMath.AtMost(VectorMath.AtLeast(position + Rounder - Rounder, IsMirrored ? 0.0 : 1.0), Count - 2);
        offset = position - middle;
    }
}
