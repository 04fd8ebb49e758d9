namespace FastFade.Simd.Lanes;

/// <summary>Writes value × e^(scale·x) for each x. The results may take the place of the x.</summary>
internal readonly struct Exponentials(AlignedBuffer exponents, double scale, double value, AlignedBuffer results) : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> result = results.As<V>(results.Length);
        Span<V> exponent = exponents.As<V>(results.Length);
        for (int n = 0; n < result.Length; n++)
        {
            result[n] = VectorMath.Exp(exponent[n] * scale) * value;
        }
    }
}
