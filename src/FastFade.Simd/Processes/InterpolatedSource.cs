using FastFade.Simd.Lanes;

namespace FastFade.Simd.Processes;

/// <summary>A band-limited process of any length: knots at a few times its highest frequency, and polynomials between.</summary>
/// <param name="process">The knots.</param>
/// <param name="grid">The times of the samples.</param>
/// <param name="chunkSamples">The samples of a chunk.</param>
/// <param name="correlationError">The process's error across the window.</param>
internal sealed class InterpolatedSource(
    Autoregression process, SampleGrid grid, int chunkSamples, double correlationError) : ProcessSource
{
    public override int ChunkSamples => chunkSamples;

    /// <summary>The interpolation adds about as much noise as the knots have.</summary>
    public override double Noise => 2 * process.Noise;

    public override double CorrelationError => correlationError;

    /// <summary>The knots that some first samples depend on.</summary>
    public static double KnotsFor(long samples, SampleGrid grid) => Math.Floor(Position(samples - 1, grid)) + FarrowFilter.Knots;

    public override int NormalsFor(int samples) => process.NormalsFor((int)KnotsFor(samples, grid));

    public override IProcessStream NewStream(NormalFeed normals, Backend backend) =>
        new Stream(new(process, normals, backend, FarrowFilter.Knots), grid, process.Components, normals.Paths, backend);

    /// <summary>Time 0 is the middle of an interval, so a short run of samples lies on one polynomial.</summary>
    private static double Position(long sample, SampleGrid grid) => 0.5 + grid.KnotsTo(sample);

    private sealed class Stream(KnotBuffer knots, SampleGrid grid, int components, int paths, Backend backend)
        : IProcessStream
    {
        /// <summary>A row for each power, which holds I and then any Q.</summary>
        private readonly AlignedBuffer polynomial = new(FarrowFilter.Terms * components * paths);

        private long next, interval;

        public void Restart()
        {
            knots.Restart();
            next = 0;
            interval = -1;
        }

        [MethodImpl(Backends.HotLoop)]
        public void Next(AlignedBuffer samples)
        {
            int length = samples.Length / (components * paths);
            Span<double> places = stackalloc double[length];
            for (int done = 0; done < length;)
            {
                long wanted = (long)Position(next, grid);
                if (wanted != interval)
                {
                    interval = wanted;
                    FarrowFilter.Matrix.Multiply(backend, knots.Take(wanted, FarrowFilter.Knots), polynomial, components * paths);
                }

                int count = 0;
                while (done + count < length && Position(next, grid) - interval is < 1 and var share)
                {
                    places[count++] = share - 0.5;
                    next++;
                }

                for (int component = 0; component < components; component++)
                {
                    AlignedBuffer rows = samples.Slice(((component * length) + done) * paths, count * paths);
                    backend.Run(new Horner(polynomial.From(component * paths), components * paths, places[..count], rows, paths));
                }

                done += count;
            }
        }
    }

    private readonly ref struct Horner(
        AlignedBuffer polynomial, int stride, ReadOnlySpan<double> places, AlignedBuffer rows, int paths)
        : IKernel
    {
        private readonly ReadOnlySpan<double> places = places;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = paths / V.Count;
            int perPower = stride / V.Count;
            Span<V> coefficients = polynomial.As<V>(polynomial.Length);
            Span<V> values = rows.As<V>(rows.Length);
            for (int lane = 0; lane < perRow; lane++)
            {
                V c0 = coefficients[lane];
                V c1 = coefficients[lane + perPower];
                V c2 = coefficients[lane + (2 * perPower)];
                V c3 = coefficients[lane + (3 * perPower)];
                V c4 = coefficients[lane + (4 * perPower)];
                V c5 = coefficients[lane + (5 * perPower)];
                V c6 = coefficients[lane + (6 * perPower)];
                V c7 = coefficients[lane + (7 * perPower)];
                int at = lane;
                foreach (double place in places)
                {
                    V u = place;
                    V sum = V.Fma(c7, u, c6);
                    sum = V.Fma(sum, u, c5);
                    sum = V.Fma(sum, u, c4);
                    sum = V.Fma(sum, u, c3);
                    sum = V.Fma(sum, u, c2);
                    sum = V.Fma(sum, u, c1);
                    values[at] = V.Fma(sum, u, c0);
                    at += perRow;
                }
            }
        }
    }
}
