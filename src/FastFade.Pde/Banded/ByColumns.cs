using FastFade.Simd.Lanes;

namespace FastFade.Pde.Banded;

/// <summary>Work that is the same for each column of a matrix.</summary>
internal interface IColumnWork
{
    int Columns { get; }

    /// <summary>Does it for as many columns as <typeparamref name="G"/> holds.</summary>
    void Run<G>(int first)
        where G : unmanaged, IVectors<G>;
}

/// <summary>Runs such work on all the columns, in the widest groups that they fill.</summary>
internal readonly ref struct ByColumns<TWork>(TWork work) : IKernel
    where TWork : IColumnWork, allows ref struct
{
    private readonly TWork work = work;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        int done = InGroups<Four<V>>(first: 0);
        done = InGroups<One<V>>(done);
        done = InGroups<Four<ScalarLane>>(done);
        InGroups<One<ScalarLane>>(done);
    }

    /// <summary>Takes all the whole groups from a column on, and gives the first column that is left.</summary>
    [MethodImpl(AggressiveInlining)]
    private int InGroups<G>(int first)
        where G : unmanaged, IVectors<G>
    {
        int width = Unsafe.SizeOf<G>() / sizeof(double);
        for (; first + width <= work.Columns; first += width)
        {
            work.Run<G>(first);
        }

        return first;
    }
}
