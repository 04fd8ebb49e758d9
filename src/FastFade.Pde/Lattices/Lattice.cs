using FastFade.Simd.Lanes;

namespace FastFade.Pde.Lattices;

/// <summary>The points at which a guide keeps log v, in lines of nodes, and the parabolas that it reads between them.</summary>
internal abstract class Lattice(int nodes, int lines)
{
    /// <summary>A parabola across a steep drop overshoots, so values are capped at this much above the nearby nodes.</summary>
    protected const double MaxOvershoot = 0.5;

    /// <summary>The nodes of one line.</summary>
    public int Nodes => nodes;

    public int Count => nodes * lines;

    /// <summary>Finds the nearest node to each state, and its offset from that node.</summary>
    public abstract void Locate<V>(Span<GuideLookup<V>> lookups)
        where V : unmanaged, ILanes<V>;

    /// <summary>Computes log v and its derivatives from the values around that node.</summary>
    public abstract void Interpolate<V>(Span<GuideLookup<V>> lookups)
        where V : unmanaged, ILanes<V>;
}
