using FastFade.Pde.Lattices;
using FastFade.Simd.Lanes;

namespace FastFade.Pde.Guides;

/// <summary>
/// An approximation of log v and its derivatives, where v is the chance that a path still reaches a count of faded samples.
/// It is kept for each number of fades that are still needed, and of clear samples that can still be spared.
/// </summary>
/// <remarks>A guide only steers. Its errors cost a sampler variance, and never bias.</remarks>
internal sealed class Guide(GuideShape shape, Lattice lattice)
{
    /// <summary>Stands for the logarithm of 0, since a guide must not rule out a path that can still succeed.</summary>
    public const float MinLogValue = -800;

    private readonly float[] table = new float[(shape.NeededRows * shape.SpareRows * lattice.Count) + TableInterpolation.Overrun];
    private readonly int nodes = lattice.Count;
    private readonly int perNeeded = shape.SpareRows * lattice.Count;
    private readonly double rowsPerSample = shape.RowsPerSample;

    /// <summary>Whether v is that of a sampled fade time, and not of the continuous one.</summary>
    public bool IsOfSamples { get; init; }

    /// <summary>The lattice's values in one row of the table. Row 0 of each is one fade needed, and none to spare.</summary>
    public Span<float> Row(int needed, int spare) => table.AsSpan((needed * perNeeded) + (spare * nodes), nodes);

    /// <summary>log v at a state, given the fades that the samples after it must hold and how many samples those are.</summary>
    [MethodImpl(Backends.HotLoop)]
    public double LogValue(double i, double q, double needed, double remaining)
    {
        GuideLookup<ScalarLane> one = new() { I = i, Q = q, Needed = needed };
        Look(new Span<GuideLookup<ScalarLane>>(ref one), remaining);
        return one.Value.Value;
    }

    /// <summary>Answers lookups whose states all have the same number of samples after them.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Look<V>(Span<GuideLookup<V>> lookups, double remaining)
        where V : unmanaged, ILanes<V>
    {
        lattice.Locate(lookups);
        Gather(lookups, remaining);
        lattice.Interpolate(lookups);
        for (int n = 0; n < lookups.Length; n++)
        {
            ref GuideLookup<V> at = ref lookups[n];
            at.Value = V.Select(V.Less(remaining, at.Needed), double.NegativeInfinity, at.Value);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static int Whole(double number) => double.ConvertToIntegerNative<int>(number);

    /// <summary>Reads the table around each path. One that has succeeded or no longer can gets zeros: no steering.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Gather<V>(Span<GuideLookup<V>> lookups, double remaining)
        where V : unmanaged, ILanes<V>
    {
        int perLine = lattice.Nodes;
        for (int path = 0; path < lookups.Length * V.Count; path++)
        {
            ref GuideLookup<V> at = ref lookups[(int)((uint)path / (uint)V.Count)];
            int lane = path & (V.Count - 1);
            int node = Whole(VectorMath.Lane(ref at.Node, lane));
            double needed = VectorMath.Lane(ref at.Needed, lane);
            if (needed <= 0 || needed > remaining)
            {
                at.Low.Set(lane, default);
                at.Middle.Set(lane, default);
                at.High.Set(lane, default);
                continue;
            }

            double across = (needed - 1) * rowsPerSample;
            double along = (remaining - needed) * rowsPerSample;
            TableInterpolation values = new(
                table.AsSpan((Whole(across) * perNeeded) + (Whole(along) * nodes)),
                perNeeded,
                nodes,
                (float)(across - Math.Floor(across)),
                (float)(along - Math.Floor(along)));
            int line = perLine == nodes ? 0 : Whole(VectorMath.Lane(ref at.Line, lane));
            at.Middle.Set(lane, values.Around(line * perLine, node));
            if (perLine < nodes)
            {
                at.Low.Set(lane, values.Around(Math.Max(0, line - 1) * perLine, node));
                at.High.Set(lane, values.Around((line + 1) * perLine, node));
            }
        }
    }
}
