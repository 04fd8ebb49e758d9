using FastFade.Simd.Lanes;

namespace FastFade.Pde.Exact;

/// <summary>Counts the faded sample at each disc node: its values move up by one count, through the block's edges.</summary>
internal readonly ref struct CountShift(Span<CountRow> disc, Span<double> edges, bool overlaps) : IKernel
{
    private readonly Span<CountRow> disc = disc;
    private readonly Span<double> edges = edges;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        double counted = overlaps ? 1 : 0;
        for (int node = 0; node < disc.Length; node++)
        {
            // The first vector would read before the row, so it is moved one lane on and lane 0 is done alone.
            ref CountRow row = ref disc[node];
            V lowest = V.Fma(-counted, CountRow.At<V>(row, 1), CountRow.At<V>(row, 0));
            double first = edges[node] - (counted * row[0]);
            edges[node] = row[^1];
            for (int lane = CountRow.Width - V.Count; lane > 0; lane -= V.Count)
            {
                CountRow.At<V>(row, lane) = V.Fma(-counted, CountRow.At<V>(row, lane), CountRow.At<V>(row, lane - 1));
            }

            CountRow.At<V>(row, 1) = lowest;
            row[0] = first;
        }
    }
}
