using System.Numerics;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Streams;

/// <summary>Adds a piece of one antenna's signal to a branch's sums, by way of taps whose gains run in straight lines.</summary>
/// <param name="signal">The antenna's samples.</param>
/// <param name="delays">The taps' delays.</param>
/// <param name="lines">Each tap's gain where its line begins, and the change in that from one sample to the next.</param>
/// <param name="elapsed">The samples from there to the piece.</param>
/// <param name="length">The samples of the piece, padded to the widest vector.</param>
/// <param name="sums">The floats of I and then of Q, in two halves.</param>
internal readonly ref struct TapFilter(
    SignalHistory signal,
    FractionalDelay[] delays,
    ReadOnlySpan<(Complex Start, Complex Slope)> lines,
    int elapsed,
    int length,
    AlignedBuffer sums) : IKernel
{
    private readonly ReadOnlySpan<(Complex Start, Complex Slope)> lines = lines;

    [MethodImpl(Backends.HotLoop)]
    public void Run<V>()
        where V : unmanaged, ILanes<V>
    {
        V firstTimes = VectorMath.LaneNumbers<V>() + elapsed;
        ref float first = ref signal.First;
        ref float i = ref sums.Floats[0];
        ref float q = ref sums.Floats[sums.Length];
        for (int tap = 0; tap < delays.Length; tap++)
        {
            var (point, weights) = delays[tap];
            V w0 = weights[0], w1 = weights[1], w2 = weights[2], w3 = weights[3];
            var (start, slope) = lines[tap];
            V startI = start.Real, startQ = start.Imaginary, slopeI = slope.Real, slopeQ = slope.Imaginary;
            ref float p0 = ref Unsafe.Add(ref first, signal.OffsetOf(point));
            ref float p1 = ref Unsafe.Add(ref first, signal.OffsetOf(point + 1));
            ref float p2 = ref Unsafe.Add(ref first, signal.OffsetOf(point + 2));
            ref float p3 = ref Unsafe.Add(ref first, signal.OffsetOf(point + 3));
            V times = firstTimes;
            for (nint n = 0, inQ = signal.PlaneLength, end = length; n < end; n += V.Count, inQ += V.Count)
            {
                V x = Two(ref p0, ref p1, n, w0, w1) + Two(ref p2, ref p3, n, w2, w3);
                V y = Two(ref p0, ref p1, inQ, w0, w1) + Two(ref p2, ref p3, inQ, w2, w3);
                V gainI = V.Fma(slopeI, times, startI);
                V gainQ = V.Fma(slopeQ, times, startQ);
                V sumI = Unaligned.Load<V, float>(ref i, n), sumQ = Unaligned.Load<V, float>(ref q, n);
                VectorMath.AddProduct(gainI, gainQ, x, y, ref sumI, ref sumQ);
                Unaligned.Store(ref i, n, sumI);
                Unaligned.Store(ref q, n, sumQ);
                times += V.Count;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Two<V>(ref float first, ref float second, nint at, V ofFirst, V ofSecond)
        where V : unmanaged, ILanes<V> =>
        V.Fma(Unaligned.Load<V, float>(ref second, at), ofSecond, Unaligned.Load<V, float>(ref first, at) * ofFirst);
}
