using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents.Messages;

/// <summary>
/// Turns fresh normals η into a move from each of some states: y → √(1 − s²)·y + s·η, where y is a row in the units of a tilt.
/// That keeps the tilt's law, and a stride s of 1 is an independent draw from it.
/// </summary>
/// <param name="law">The tilt's mean and deviation in each row.</param>
/// <param name="stride">s.</param>
/// <param name="before">The states.</param>
/// <param name="proposed">The normals, which become the moved states.</param>
/// <param name="sums">
/// Two rows, for the states and for the moved ones. Each gets Σ y² − z², which is twice the logarithm of the normals' own density
/// over the tilt's, but for a constant.
/// </param>
internal readonly struct TiltedMoves(
    (double Mean, double Deviation)[] law, double stride, AlignedBuffer before, AlignedBuffer proposed, AlignedBuffer sums)
    : IKernel
{
    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        Span<V> all = sums.As<V>(sums.Length);
        all.Clear();
        Span<V> ofBefore = all[..(all.Length / 2)];
        Span<V> ofProposed = all.Slice(ofBefore.Length, ofBefore.Length);
        V memory = Math.Sqrt((1 - stride) * (1 + stride));
        V novelty = stride;
        Span<V> from = before.As<V>(before.Length);
        Span<V> to = proposed.As<V>(proposed.Length);
        for (int row = 0; row < law.Length; row++)
        {
            V mean = law[row].Mean;
            V deviation = law[row].Deviation;
            V precision = 1 / law[row].Deviation;
            Span<V> old = from.Slice(row * ofBefore.Length, ofBefore.Length);
            Span<V> moved = to.Slice(row * ofBefore.Length, ofBefore.Length);
            for (int n = 0; n < ofBefore.Length; n++)
            {
                V y = (old[n] - mean) * precision;
                ofBefore[n] = V.Fma(y - old[n], y + old[n], ofBefore[n]);
                y = V.Fma(novelty, moved[n], memory * y);
                V z = V.Fma(deviation, y, mean);
                ofProposed[n] = V.Fma(y - z, y + z, ofProposed[n]);
                moved[n] = z;
            }
        }
    }
}
