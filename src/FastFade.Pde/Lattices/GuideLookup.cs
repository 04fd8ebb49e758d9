using FastFade.Simd.Lanes;

namespace FastFade.Pde.Lattices;

/// <summary>The inputs, intermediate values and results of a guide's lookup, for one vector of paths.</summary>
/// <remarks>A lookup is a long dependency chain, so it runs as several short loops. Only reading the table is scalar.</remarks>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential)]
internal struct GuideLookup<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The state, and the fades that the samples after it must hold.</summary>
    public V I, Q, Needed;

    /// <summary>The nearest node within its line and that line's number, and the state's offsets from them.</summary>
    public V Node, Line, NodeOffset, LineOffset;

    /// <summary>The envelope, where the lattice needs it.</summary>
    public V Radius;

    /// <summary>The first entry to read, as a word, and how far the path lies towards the next row in each direction.</summary>
    public V Entry, ShareAcross, ShareAlong;

    /// <summary>The values on the previous, nearest and next lines. A lattice of one line uses only the middle.</summary>
    public Parabola<V> Low, Middle, High;

    /// <summary>log v, and its gradient and Hessian in (I, Q).</summary>
    public V Value, SlopeI, SlopeQ, CurvatureII, CurvatureIQ, CurvatureQQ;
}
