using FastFade.Simd.Lanes;

namespace FastFade.Pde.Lattices;

/// <summary>
/// One vector of paths on its way through a guide: the question, the lattice's points around it, and the answer.
/// </summary>
/// <remarks>
/// A lookup is a long chain of latencies. As three short loops over these, only the reading of the table is scalar.
/// </remarks>
[System.Runtime.InteropServices.StructLayout(System.Runtime.InteropServices.LayoutKind.Sequential)]
internal struct GuideLookup<V>
    where V : unmanaged, ILanes<V>
{
    /// <summary>The state, and the fades that the samples after it must hold.</summary>
    public V I, Q, Needed;

    /// <summary>The nearest node within its line and that line's number, and the state's offsets from them.</summary>
    public V Node, Line, NodeOffset, LineOffset;

    /// <summary>
    /// The values on the line before, that line, and the one after. A lattice of one line has the middle alone.
    /// </summary>
    public Parabola<V> Low, Middle, High;

    /// <summary>log v, and its gradient and Hessian in (I, Q).</summary>
    public V Value, SlopeI, SlopeQ, BendII, BendIQ, BendQQ;
}
