using FastFade.Simd.Lanes;

namespace FastFade.Pde.Banded;

/// <summary>A whole solve. Each group of columns goes back at once, while it is still in the cache.</summary>
internal readonly ref struct BothSubstitutions(ForwardSubstitution forward, BackSubstitution back) : IColumnWork
{
    private readonly ForwardSubstitution forward = forward;
    private readonly BackSubstitution back = back;

    public int Columns => back.Columns;

    [MethodImpl(AggressiveInlining)]
    public void Run<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        forward.Run<G>(first);
        back.Run<G>(first);
    }
}
