namespace FastFade;

/// <summary>Values on a lattice, interpolated between the two by two rows of a table that surround a point.</summary>
internal readonly ref struct Blend(ReadOnlySpan<float> rows, int across, int along, float shareAcross, float shareAlong)
{
    private readonly ReadOnlySpan<float> rows = rows;

    public double this[int node]
    {
        [MethodImpl(AggressiveInlining)]
        get => shareAcross == 0 ? Along(node) : Mix(Along(node), Along(node + across), shareAcross);
    }

    [MethodImpl(AggressiveInlining)]
    private static float Mix(float from, float to, float share) => from + (share * (to - from));

    [MethodImpl(AggressiveInlining)]
    private float Along(int node) => shareAlong == 0 ? rows[node] : Mix(rows[node], rows[node + along], shareAlong);
}
