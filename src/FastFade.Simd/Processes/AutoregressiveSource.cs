using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Processes;

/// <summary>A process of any length with a knot at each sample: the exponential correlation, or a very fast spectrum.</summary>
/// <param name="process">The knots.</param>
/// <param name="chunkSamples">The samples of a chunk.</param>
/// <param name="correlationError">The process's error across the window.</param>
internal sealed class AutoregressiveSource(Autoregression process, int chunkSamples, double correlationError) : ProcessSource
{
    public override int ChunkSamples => chunkSamples;

    public override double Noise => process.Noise;

    public override double CorrelationError => correlationError;

    public override int NormalsFor(int samples) => process.NormalsFor(samples);

    /// <summary>Only the first order has a bound. A higher one magnifies rounding too much.</summary>
    public override (double Error, double Largest)? InFloats(int samples) =>
        process.FirstOrder is var (entry, step) ? RoughMarkovStream.Bound(entry, step, samples) : null;

    public override IProcessStream NewRoughStream(RoughStreams random, int samples, Backend backend)
    {
        var (entry, step) = process.FirstOrder!.Value;
        return new RoughMarkovStream(entry, step, chunkSamples, samples, random, backend);
    }

    public override IProcessStream NewStream(NormalFeed normals, Backend backend) =>
        new Stream(new(process, normals, backend, chunkSamples), chunkSamples, process.Components, normals.Paths);

    private sealed class Stream(KnotBuffer knots, int length, int components, int paths) : IProcessStream
    {
        private long next;

        public void Restart()
        {
            knots.Restart();
            next = 0;
        }

        [MethodImpl(Backends.HotLoop)]
        public void Next(AlignedBuffer samples)
        {
            Span<double> taken = knots.Take(next, length).Span;
            next += length;
            if (components == 1)
            {
                taken.CopyTo(samples.Span);
                return;
            }

            for (int row = 0; row < components * length; row++)
            {
                var (sample, component) = Math.DivRem(row, components);
                taken.Slice(row * paths, paths).CopyTo(samples.Span[(((component * length) + sample) * paths)..]);
            }
        }
    }
}
