namespace FastFade.Simd.Lanes;

/// <summary>A loop that is written once and compiled for each lane type.</summary>
/// <remarks>
/// Mark <see cref="Run"/> with <see cref="Backends.HotLoop"/>, and keep one loop in it: the JIT's inlining budget is
/// counted for each method, and runs out silently.
/// </remarks>
internal interface IKernel
{
    void Run<V>()
        where V : unmanaged, ILanes<V>;
}
