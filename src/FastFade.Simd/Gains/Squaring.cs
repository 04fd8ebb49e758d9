using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>Adds the squares of some values to a power, or begins that sum with them.</summary>
internal readonly struct Squaring(AlignedBuffer values, AlignedBuffer powers, bool beginsSum) : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> value = values.As<V>(values.Length);
        Span<V> power = powers.As<V>(values.Length)[..value.Length];
        V kept = V.FromBits(beginsSum ? 0 : ulong.MaxValue);
        for (int n = 0; n < value.Length; n++)
        {
            power[n] = V.Fma(value[n], value[n], power[n] & kept);
        }
    }
}
