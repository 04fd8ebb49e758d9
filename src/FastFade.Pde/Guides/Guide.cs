using System.Runtime.Intrinsics;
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
        bool isOnRows = FindRows(lookups, remaining);
        Read(lookups, isOnRows);
        foreach (ref GuideLookup<V> at in lookups)
        {
            // A path that has succeeded, or no longer can, gets zeros: no steering.
            V isSteered = IsSteered(at.Needed, remaining);
            V isFirstNode = V.Less(at.Node, 1.0);
            at.Middle.Mend(isFirstNode, isSteered);
            if (lattice.Nodes < nodes)
            {
                at.Low.Mend(isFirstNode, isSteered);
                at.High.Mend(isFirstNode, isSteered);
            }
        }

        lattice.Interpolate(lookups);
        foreach (ref GuideLookup<V> at in lookups)
        {
            at.Value = V.Select(V.Less(remaining, at.Needed), double.NegativeInfinity, at.Value);
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V IsSteered<V>(V needed, V remaining)
        where V : unmanaged, ILanes<V> => V.Select(V.Less(remaining, needed), default, V.Less(0.0, needed));

    /// <summary>Finds where each path reads the table, and tells whether all lie on its rows, and none between them.</summary>
    [MethodImpl(Backends.HotLoop)]
    private bool FindRows<V>(Span<GuideLookup<V>> lookups, double remaining)
        where V : unmanaged, ILanes<V>
    {
        V samples = remaining, density = rowsPerSample, perRow = nodes, perBlock = perNeeded;
        V largestShare = default;
        foreach (ref GuideLookup<V> at in lookups)
        {
            V isSteered = IsSteered(at.Needed, samples);
            V across = ((at.Needed - 1.0) * density) & isSteered;
            V along = ((samples - at.Needed) * density) & isSteered;
            V rowAcross = V.Floor(across);
            V rowAlong = V.Floor(along);
            at.ShareAcross = across - rowAcross;
            at.ShareAlong = along - rowAlong;
            V firstNode = V.Max(at.Node - 1.0, 0.0);
            at.Entry = VectorMath.ToWord(V.Fma(V.Max(rowAcross, 0.0), perBlock, V.Fma(rowAlong, perRow, firstNode)));
            largestShare = V.Max(largestShare, at.ShareAcross + at.ShareAlong);
        }

        return !V.Any(V.Less(0.0, largestShare));
    }

    /// <summary>Reads the table around each path. The lane types have no gather, so this is scalar.</summary>
    [MethodImpl(Backends.HotLoop)]
    private void Read<V>(Span<GuideLookup<V>> lookups, bool isOnRows)
        where V : unmanaged, ILanes<V>
    {
        ReadOnlySpan<float> entries = table;
        int perLine = lattice.Nodes;
        foreach (ref GuideLookup<V> at in lookups)
        {
            if (isOnRows && perLine == nodes)
            {
                for (int lane = 0; lane < V.Count; lane++)
                {
                    at.Middle.Set(lane, Vector128.Create(entries.Slice(VectorMath.WordOf(ref at.Entry, lane), 4)));
                }

                continue;
            }

            for (int lane = 0; lane < V.Count; lane++)
            {
                TableInterpolation values = new(
                    entries[VectorMath.WordOf(ref at.Entry, lane)..],
                    perNeeded,
                    nodes,
                    (float)VectorMath.Lane(ref at.ShareAcross, lane),
                    (float)VectorMath.Lane(ref at.ShareAlong, lane));
                int line = perLine == nodes ? 0 : double.ConvertToIntegerNative<int>(VectorMath.Lane(ref at.Line, lane));
                at.Middle.Set(lane, values.From(line * perLine));
                if (perLine < nodes)
                {
                    at.Low.Set(lane, values.From(Math.Max(0, line - 1) * perLine));
                    at.High.Set(lane, values.From((line + 1) * perLine));
                }
            }
        }
    }
}
