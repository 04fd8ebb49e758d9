namespace FastFade.Simd.Lanes;

/// <summary>A complex number in each lane.</summary>
internal readonly record struct ComplexLanes<V>(V Real, V Imaginary)
    where V : unmanaged, ILanes<V>
{
    /// <summary>A sum plus its squared magnitude.</summary>
    [MethodImpl(AggressiveInlining)]
    public V AddPowerTo(V sum) => V.Fma(Imaginary, Imaginary, V.Fma(Real, Real, sum));
}
