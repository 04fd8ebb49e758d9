namespace FastFade.Simd.Lanes;

/// <summary>Multiplies each of some values by its own factor.</summary>
internal readonly struct Products(AlignedBuffer values, AlignedBuffer factors) : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> value = values.As<V>(values.Length);
        Span<V> factor = factors.As<V>(values.Length);
        for (int n = 0; n < value.Length; n++)
        {
            value[n] *= factor[n];
        }
    }
}
