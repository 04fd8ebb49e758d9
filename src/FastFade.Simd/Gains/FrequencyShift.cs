using FastFade.Core.Special;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Gains;

/// <summary>Multiplies some samples of a complex gain by e^(2πi·f·t).</summary>
/// <param name="inPhase">I, with a row for each sample and an entry for each path.</param>
/// <param name="quadrature">Q, in the same form.</param>
/// <param name="paths">The length of a row.</param>
/// <param name="firstSample">The sample of the first row.</param>
/// <param name="cyclesPerSample">f·Δt.</param>
internal readonly struct FrequencyShift(
    AlignedBuffer inPhase, AlignedBuffer quadrature, int paths, long firstSample, double cyclesPerSample) : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> i = inPhase.As<V>(inPhase.Length);
        Span<V> q = quadrature.As<V>(inPhase.Length);
        int perRow = paths / V.Count;
        for (int row = 0; row * perRow < i.Length; row++)
        {
            var (sin, cos) = Portable.SinCosTurns(cyclesPerSample * (firstSample + row));
            for (int at = row * perRow; at < (row + 1) * perRow; at++)
            {
                V turnedI = V.Fma(cos, i[at], -sin * q[at]);
                q[at] = V.Fma(sin, i[at], cos * q[at]);
                i[at] = turnedI;
            }
        }
    }
}
