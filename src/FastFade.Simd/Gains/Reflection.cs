using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>
/// Householder's reflection that swaps the first axis with the diagonal, along which all branches are equal. It turns the gains
/// of the eigenmodes into those of the antennas, and needs only the first mode and the sum of the others.
/// </summary>
internal readonly struct Reflection<V>
    where V : unmanaged, ILanes<V>
{
    private readonly V ofFirst, ofOthers;

    [MethodImpl(AggressiveInlining)]
    public Reflection(int branches)
    {
        ofFirst = 1 / Math.Sqrt(branches);
        ofOthers = -1 / (branches - Math.Sqrt(branches));
    }

    /// <summary>The first antenna's gain.</summary>
    [MethodImpl(AggressiveInlining)]
    public V First(V first, V others) => ofFirst * (first + others);

    /// <summary>What each other antenna adds to its own mode.</summary>
    [MethodImpl(AggressiveInlining)]
    public V Shift(V first, V others) => V.Fma(ofOthers, others, ofFirst * first);
}
