namespace FastFade.Simd.Lanes;

/// <summary>A vector of floats that can take halves of the 64-bit words of two vectors of its width.</summary>
/// <remarks>The order in which the words land is the CPU's own, and the same for both halves.</remarks>
internal interface IHalfLanes<V> : ILanes<V>
    where V : unmanaged, IHalfLanes<V>
{
    static abstract V HighHalves(V a, V b);

    static abstract V LowHalves(V a, V b);

    /// <summary>The nearest float to each signed 32-bit word.</summary>
    static abstract V FromInteger(V a);
}
