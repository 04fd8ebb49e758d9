using FastFade.Core.Laws;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Processes;

/// <summary>A first-order <see cref="Autoregression"/> in floats, from the same random words as in doubles.</summary>
/// <remarks>
/// The doubles take a block of knots at a time as a matrix product, on whose order of operations a seed's bits depend. The floats
/// are free to take the plain recurrence, and to leave out what lies past the window.
/// </remarks>
/// <param name="entry">What makes the first sample from 0.</param>
/// <param name="step">What makes each later one.</param>
/// <param name="chunkSamples">The samples of a chunk.</param>
/// <param name="samples">The samples of the window.</param>
/// <param name="random">The paths' streams.</param>
/// <param name="backend">The vector width.</param>
internal sealed class RoughMarkovStream(
    LinearStep entry, LinearStep step, int chunkSamples, int samples, RoughStreams random, Backend backend) : IProcessStream
{
    /// <summary>Word j of a block gives the normals of its samples j and j + 4.</summary>
    private const int WordsPerBlock = Autoregression.BlockRows / 2;

    /// <summary>The process has a variance of 1.</summary>
    private const double Peak = RoughSteps.PeakDeviations;

    private readonly LinearStep entry = entry, step = step;
    private readonly RoughStreams random = random;
    private readonly AlignedBuffer latest = new(random.HasNoOutlier.Length);
    private int done;

    /// <summary>As <see cref="ProcessSource.InFloats"/>.</summary>
    public static (double Error, double Largest) Bound(LinearStep entry, LinearStep step, int samples) =>
        (RoughSteps.LargestError(entry, step, samples, Peak), Peak);

    public void Restart()
    {
        latest.Span.Clear();
        done = 0;
    }

    [MethodImpl(Backends.HotLoop)]
    public void Next(AlignedBuffer chunk)
    {
        int rows = Math.Min(chunkSamples, samples - done);
        int drawn = Backends.Padded(rows, Autoregression.BlockRows);
        AlignedBuffer normals = random.DrawRows(drawn);
        random.Skip((Backends.Padded(chunkSamples, Autoregression.BlockRows) - drawn) / 2);
        backend.Run(Precision.Single, new Recurrence(this, normals, chunk, rows));
        done += rows;
    }

    /// <summary>It moves four vectors together, so that a step does not wait for the one before it.</summary>
    private readonly struct Recurrence(RoughMarkovStream owner, AlignedBuffer normals, AlignedBuffer chunk, int rows) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<Four<V>> latest = owner.latest.As<Four<V>>(owner.latest.Length);
            Span<Four<V>> normal = normals.As<Four<V>>(normals.Length);
            Span<Four<V>> sample = chunk.As<Four<V>>(chunk.Length);
            V decay = owner.step.Decay;
            V ofStep = owner.step.Deviation;
            for (int n = 0; n < latest.Length; n++)
            {
                V deviation = owner.done == 0 ? owner.entry.Deviation : owner.step.Deviation;
                ref Four<V> hasNoOutlier = ref owner.random.HasNoOutlier.As<Four<V>>(owner.latest.Length)[n];
                V peakA = default, peakB = default, peakC = default, peakD = default;
                V a = latest[n].A, b = latest[n].B, c = latest[n].C, d = latest[n].D;
                for (int row = 0; row < rows; row++)
                {
                    uint word = ((uint)row / Autoregression.BlockRows * WordsPerBlock) + ((uint)row % WordsPerBlock);
                    int half = (int)((uint)row / WordsPerBlock % 2);
                    ref Four<V> noise = ref normal[(half * (normal.Length / 2)) + ((int)word * latest.Length) + n];
                    ref Four<V> written = ref sample[(row * latest.Length) + n];
                    written.A = a = V.Fma(decay, a, deviation * noise.A);
                    written.B = b = V.Fma(decay, b, deviation * noise.B);
                    written.C = c = V.Fma(decay, c, deviation * noise.C);
                    written.D = d = V.Fma(decay, d, deviation * noise.D);
                    peakA = V.Max(peakA, VectorMath.Abs(a));
                    peakB = V.Max(peakB, VectorMath.Abs(b));
                    peakC = V.Max(peakC, VectorMath.Abs(c));
                    peakD = V.Max(peakD, VectorMath.Abs(d));
                    deviation = ofStep;
                }

                hasNoOutlier.A &= V.Less(peakA, Peak);
                hasNoOutlier.B &= V.Less(peakB, Peak);
                hasNoOutlier.C &= V.Less(peakC, Peak);
                hasNoOutlier.D &= V.Less(peakD, Peak);
                latest[n] = sample[((rows - 1) * latest.Length) + n];
            }
        }
    }
}
