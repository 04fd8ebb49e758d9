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

        // The loop is bound by its loads, and a constant step would be loaded afresh in each round.
        V step = firstTimes + V.Count - firstTimes;
        ref float first = ref signal.First;
        ref float i = ref sums.Floats[0];
        ref float q = ref sums.Floats[sums.Length];
        for (int tap = 0; tap < delays.Length; tap++)
        {
            FractionalDelay delay = delays[tap];
            V ofEarly = delay.Early.Weight, ofLate = delay.Late.Weight;
            var (start, slope) = lines[tap];
            V startI = delay.Scale * start.Real, startQ = delay.Scale * start.Imaginary;
            V slopeI = delay.Scale * slope.Real, slopeQ = delay.Scale * slope.Imaginary;
            ref float early = ref Unsafe.Add(ref first, signal.OffsetOf(delay.Early));
            ref float middle = ref Unsafe.Add(ref first, signal.OffsetOf(delay.Middle));
            ref float late = ref Unsafe.Add(ref first, signal.OffsetOf(delay.Late));
            V times = firstTimes;
            for (nint n = 0, inQ = signal.PlaneLength, end = length; n < end; n += V.Count, inQ += V.Count)
            {
                V x = Delayed(ref early, ref middle, ref late, n, ofEarly, ofLate);
                V y = Delayed(ref early, ref middle, ref late, inQ, ofEarly, ofLate);
                V gainI = V.Fma(slopeI, times, startI);
                V gainQ = V.Fma(slopeQ, times, startQ);
                V sumI = Unaligned.Load<V, float>(ref i, n), sumQ = Unaligned.Load<V, float>(ref q, n);
                Unaligned.Store(ref i, n, V.Fma(gainI, x, sumI) - (gainQ * y));
                Unaligned.Store(ref q, n, V.Fma(gainQ, x, V.Fma(gainI, y, sumQ)));
                times += step;
            }
        }
    }

    [MethodImpl(AggressiveInlining)]
    private static V Delayed<V>(ref float early, ref float middle, ref float late, nint at, V ofEarly, V ofLate)
        where V : unmanaged, ILanes<V>
    {
        V sum = V.Fma(Unaligned.Load<V, float>(ref early, at), ofEarly, Unaligned.Load<V, float>(ref middle, at));
        return V.Fma(Unaligned.Load<V, float>(ref late, at), ofLate, sum);
    }
}
