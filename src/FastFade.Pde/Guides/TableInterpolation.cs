using System.Runtime.Intrinsics;

namespace FastFade.Pde.Guides;

/// <summary>Values on a lattice, interpolated between the two by two rows of a table that surround a point.</summary>
/// <remarks>
/// Paths lie at scattered points, so the vectors here hold one path's neighbouring nodes, whatever the back end.
/// </remarks>
internal readonly ref struct TableInterpolation(
    ReadOnlySpan<float> rows, int across, int along, float shareAcross, float shareAlong)
{
    /// <summary>A read takes this many entries past the last one that it uses, at most.</summary>
    public const int Overrun = 2;

    private readonly ReadOnlySpan<float> rows = rows;
    private readonly bool isOnRow = shareAcross + shareAlong == 0;

    /// <summary>The values at a node and at those after it.</summary>
    [MethodImpl(AggressiveInlining)]
    public Vector128<float> From(int first) =>
        isOnRow ? Read(first) : Mix(Along(first), Along(first + Step(across, shareAcross)), shareAcross);

    [MethodImpl(AggressiveInlining)]
    private static int Step(int stride, float share) => share == 0 ? 0 : stride;

    [MethodImpl(AggressiveInlining)]
    private static Vector128<float> Mix(Vector128<float> from, Vector128<float> to, float share) => from + (share * (to - from));

    [MethodImpl(AggressiveInlining)]
    private Vector128<float> Along(int first) => Mix(Read(first), Read(first + Step(along, shareAlong)), shareAlong);

    [MethodImpl(AggressiveInlining)]
    private Vector128<float> Read(int first) => Vector128.Create(rows.Slice(first, 4));
}
