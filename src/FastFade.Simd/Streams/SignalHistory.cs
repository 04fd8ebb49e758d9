using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Streams;

/// <summary>One antenna's latest samples and three points between each two, as floats. No member allocates.</summary>
internal sealed class SignalHistory
{
    /// <summary>The floats of the widest vector. A kernel may read and write up to this many past a piece.</summary>
    public const int Slack = 2 * Backends.WidestLanes;

    /// <summary>
    /// For each pair of mirrored samples, from the outermost: the weight of their sum in the midpoint, and those of their sum and
    /// their difference in the first point. The last point mirrors the first.
    /// </summary>
    private static readonly (double Middle, double Even, double Odd)[] Folded =
        Fold(FractionalDelay.OfPhase(1), FractionalDelay.OfPhase(0));

    private readonly int kept, planeLength;
    private readonly bool needsPoints;
    private readonly Backend backend;

    /// <summary>I and Q of the samples, and then of each phase. A point is stored with the sample that completes it.</summary>
    private readonly AlignedBuffer planes;

    /// <summary>Where the latest piece begins in each plane, and where it ends.</summary>
    private int first, end;

    /// <param name="delays">The taps that will read it.</param>
    /// <param name="maxPiece">The most samples of a piece.</param>
    /// <param name="backend">The vector width.</param>
    public SignalHistory(FractionalDelay[] delays, int maxPiece, Backend backend)
    {
        this.backend = backend;
        needsPoints = !delays.All(delay => delay.IsWhole);
        int maxBack = delays.Max(delay => delay.Early.Back);
        kept = Backends.Padded(Math.Max(maxBack, FractionalDelay.LongTaps), Slack);

        // With room for as many again, each sample is moved once at most.
        planeLength = (2 * kept) + maxPiece + Slack;
        planes = new((needsPoints ? 1 + FractionalDelay.Phases : 1) * planeLength);
        end = kept;
    }

    /// <summary>The floats from I to Q.</summary>
    public int PlaneLength => planeLength;

    /// <summary>I of the latest piece's first sample.</summary>
    public ref float First => ref planes.Floats[first];

    /// <summary>The floats from there to I of a tap's point.</summary>
    [MethodImpl(AggressiveInlining)]
    public int OffsetOf(FractionalDelay.Point point) => (2 * point.Row * planeLength) - point.Back;

    /// <summary>Takes a piece.</summary>
    /// <param name="signal">I and Q of the first sample, and all that follows them.</param>
    /// <param name="numbers">The numbers from one sample to the next.</param>
    /// <param name="samples">The samples.</param>
    [MethodImpl(Backends.HotLoop)]
    public void Add<T>(ReadOnlySpan<T> signal, int numbers, int samples)
        where T : unmanaged, IFloatingPoint<T>
    {
        Span<float> all = planes.Floats;
        if (end + samples + Slack > planeLength)
        {
            for (int start = 0; start < all.Length; start += planeLength)
            {
                all.Slice(start + end - kept, kept).CopyTo(all[start..]);
            }

            end = kept;
        }

        first = end;
        end += samples;
        Interleaving.Split(signal, numbers, all.Slice(first, samples), all.Slice(planeLength + first, samples));
        if (needsPoints)
        {
            backend.Run(Precision.Single, new Interpolation(this));
        }
    }

    private static (double, double, double)[] Fold(double[] middle, double[] outer) =>
    [
        .. Enumerable.Range(0, FractionalDelay.Latency).Select(tap => (
            Twice(middle[tap]),
            Twice((outer[tap] + outer[^(tap + 1)]) / 2),
            Twice((outer[tap] - outer[^(tap + 1)]) / 2))),
    ];

    /// <summary>Two equal floats in the room of a double, which one load spreads over a vector.</summary>
    private static double Twice(double weight) => MemoryMarshal.Cast<float, double>([(float)weight, (float)weight])[0];

    /// <summary>Writes the points that the latest piece completes. I and Q go together, and so share each weight.</summary>
    private readonly struct Interpolation(SignalHistory owner) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            nint plane = owner.planeLength;
            ReadOnlySpan<(double Middle, double Even, double Odd)> folded = Folded.AsSpan(0, FractionalDelay.Latency);
            ref float first = ref owner.First;
            for (int sample = 0, samples = owner.end - owner.first; sample < samples; sample += V.Count)
            {
                ref float i = ref Unsafe.Add(ref first, sample);
                ref float q = ref Unsafe.Add(ref i, plane);
                Sums<V> ofI = default, ofQ = default;

                // The ten pairs are written out, so that each load has a constant offset. A loop takes a tenth longer.
                AddPair(0, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(1, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(2, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(3, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(4, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(5, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(6, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(7, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(8, folded, ref i, ref q, ref ofI, ref ofQ);
                AddPair(9, folded, ref i, ref q, ref ofI, ref ofQ);
                Unaligned.Store(ref i, 2 * plane, ofI.Even + ofI.Odd);
                Unaligned.Store(ref q, 2 * plane, ofQ.Even + ofQ.Odd);
                Unaligned.Store(ref i, 4 * plane, ofI.Middle);
                Unaligned.Store(ref q, 4 * plane, ofQ.Middle);
                Unaligned.Store(ref i, 6 * plane, ofI.Even - ofI.Odd);
                Unaligned.Store(ref q, 6 * plane, ofQ.Even - ofQ.Odd);
            }
        }

        /// <summary>Adds a pair of mirrored samples, counted from the outermost, to the sums that end at the newest.</summary>
        [MethodImpl(AggressiveInlining)]
        private static void AddPair<V>(
            int pair,
            ReadOnlySpan<(double Middle, double Even, double Odd)> folded,
            ref float newestI,
            ref float newestQ,
            ref Sums<V> ofI,
            ref Sums<V> ofQ)
            where V : unmanaged, ILanes<V>
        {
            nint early = pair + 1 - FractionalDelay.LongTaps, late = -pair;
            V middle = V.Repeat(folded[pair].Middle), even = V.Repeat(folded[pair].Even), odd = V.Repeat(folded[pair].Odd);
            ofI.Add(Unaligned.Load<V, float>(ref newestI, early), Unaligned.Load<V, float>(ref newestI, late), middle, even, odd);
            ofQ.Add(Unaligned.Load<V, float>(ref newestQ, early), Unaligned.Load<V, float>(ref newestQ, late), middle, even, odd);
        }
    }

    private struct Sums<V>
        where V : unmanaged, ILanes<V>
    {
        public V Middle, Even, Odd;

        [MethodImpl(AggressiveInlining)]
        public void Add(V early, V late, V ofMiddle, V ofEven, V ofOdd)
        {
            V sum = early + late;
            Middle = V.Fma(ofMiddle, sum, Middle);
            Even = V.Fma(ofEven, sum, Even);
            Odd = V.Fma(ofOdd, early - late, Odd);
        }
    }
}
