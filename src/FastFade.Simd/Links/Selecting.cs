using FastFade.Simd.Lanes;

namespace FastFade.Simd.Links;

/// <summary>Keeps the larger of two powers, as selection combining does.</summary>
internal readonly struct Selecting(AlignedBuffer strongest, AlignedBuffer other) : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> power = other.As<V>(other.Length);
        Span<V> best = strongest.As<V>(other.Length)[..power.Length];
        for (int n = 0; n < power.Length; n++)
        {
            best[n] = VectorMath.AtLeast(power[n], best[n]);
        }
    }
}
