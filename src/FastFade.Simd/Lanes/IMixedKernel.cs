namespace FastFade.Simd.Lanes;

/// <summary>A loop that takes its random words in 64-bit lanes, and does its arithmetic in floats of the same width.</summary>
internal interface IMixedKernel
{
    void Run<V, F>()
        where V : unmanaged, ILanes<V>
        where F : unmanaged, ILanes<F>, IHalfLanes<F>;
}
