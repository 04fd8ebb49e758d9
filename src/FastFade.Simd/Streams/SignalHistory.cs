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
    /// their difference in the first quarter. The last quarter mirrors the first.
    /// </summary>
    private static readonly (double Middle, double Even, double Odd)[] Folded =
        Fold(FractionalDelay.OfPhase(2), FractionalDelay.OfPhase(1));

    private readonly int kept, planeLength;
    private readonly Backend backend;

    /// <summary>I and Q of the samples, and then of each phase. A point is stored with the sample that completes it.</summary>
    private readonly AlignedBuffer planes;

    /// <summary>Where the latest piece begins in each plane, and where it ends.</summary>
    private int first, end;

    /// <param name="maxBack">The samples before a piece that a tap may read.</param>
    /// <param name="maxPiece">The most samples of a piece.</param>
    /// <param name="backend">The vector width.</param>
    public SignalHistory(int maxBack, int maxPiece, Backend backend)
    {
        this.backend = backend;
        kept = Backends.Padded(Math.Max(maxBack, FractionalDelay.LongTaps), Slack);

        // With room for as many again, each sample is moved once at most.
        planeLength = (2 * kept) + maxPiece + Slack;
        planes = new(FractionalDelay.Phases * planeLength);
        end = kept;
    }

    /// <summary>The floats from I to Q.</summary>
    public int PlaneLength => planeLength;

    /// <summary>I of the latest piece's first sample.</summary>
    public ref float First => ref planes.Floats[first];

    /// <summary>
    /// The floats from there to the point that lies some quarters of a sample later, which is a negative number.
    /// </summary>
    [MethodImpl(AggressiveInlining)]
    public int OffsetOf(int quarters)
    {
        int phase = quarters & (FractionalDelay.Phases - 1);
        return (2 * phase * planeLength) + (quarters >> 2) + (phase == 0 ? 0 : FractionalDelay.Latency);
    }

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
        backend.Run(Precision.Single, new Interpolation(this));
    }

    private static (double, double, double)[] Fold(float[] middle, float[] quarter) =>
    [
        .. Enumerable.Range(0, FractionalDelay.Latency).Select(tap => (
            Twice(middle[tap]),
            Twice((quarter[tap] + quarter[^(tap + 1)]) / 2),
            Twice((quarter[tap] - quarter[^(tap + 1)]) / 2))),
    ];

    /// <summary>Two equal floats in the room of a double, which one load spreads over a vector.</summary>
    private static double Twice(float weight) => MemoryMarshal.Cast<float, double>([weight, weight])[0];

    /// <summary>Writes the points that the latest piece completes. I and Q go together, and so share each weight.</summary>
    private readonly struct Interpolation(SignalHistory owner) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            const int Last = FractionalDelay.LongTaps - 1;
            nint plane = owner.planeLength;
            ReadOnlySpan<(double Middle, double Even, double Odd)> folded = Folded.AsSpan(0, FractionalDelay.Latency);
            ref float first = ref owner.First;
            for (int sample = 0, samples = owner.end - owner.first; sample < samples; sample += V.Count)
            {
                ref float newest = ref Unsafe.Add(ref first, sample);
                ref float i = ref Unsafe.Subtract(ref newest, Last);
                ref float q = ref Unsafe.Add(ref i, plane);
                V middleI = default, middleQ = default, evenI = default, evenQ = default, oddI = default, oddQ = default;
                nint early = 0, late = Last;
                for (int tap = 0; tap < FractionalDelay.Latency; tap++)
                {
                    ref readonly var weights = ref folded[tap];
                    V earlyI = Unaligned.Load<V, float>(ref i, early), lateI = Unaligned.Load<V, float>(ref i, late);
                    V earlyQ = Unaligned.Load<V, float>(ref q, early), lateQ = Unaligned.Load<V, float>(ref q, late);
                    V middle = V.Repeat(weights.Middle), even = V.Repeat(weights.Even), odd = V.Repeat(weights.Odd);
                    V sumI = earlyI + lateI, sumQ = earlyQ + lateQ;
                    middleI = V.Fma(middle, sumI, middleI);
                    middleQ = V.Fma(middle, sumQ, middleQ);
                    evenI = V.Fma(even, sumI, evenI);
                    evenQ = V.Fma(even, sumQ, evenQ);
                    oddI = V.Fma(odd, earlyI - lateI, oddI);
                    oddQ = V.Fma(odd, earlyQ - lateQ, oddQ);
                    early++;
                    late--;
                }

                Unaligned.Store(ref newest, 2 * plane, evenI + oddI);
                Unaligned.Store(ref newest, 3 * plane, evenQ + oddQ);
                Unaligned.Store(ref newest, 4 * plane, middleI);
                Unaligned.Store(ref newest, 5 * plane, middleQ);
                Unaligned.Store(ref newest, 6 * plane, evenI - oddI);
                Unaligned.Store(ref newest, 7 * plane, evenQ - oddQ);
            }
        }
    }
}
