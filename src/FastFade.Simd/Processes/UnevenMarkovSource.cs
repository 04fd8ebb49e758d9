using FastFade.Simd.Lanes;

namespace FastFade.Simd.Processes;

/// <summary>A process with an exponential correlation, at times whose gaps repeat, as those of a message's tries do.</summary>
/// <param name="correlations">ρ between each sample of the pattern and the one before it.</param>
/// <param name="chunkSamples">The samples of a chunk: an even number, and a multiple of the pattern's.</param>
internal sealed class UnevenMarkovSource(double[] correlations, int chunkSamples) : ProcessSource
{
    public override int ChunkSamples => chunkSamples;

    public override double Noise => 0;

    public override int NormalsFor(int samples) => Backends.Padded(samples, 2);

    public override IProcessStream NewStream(NormalFeed normals, Backend backend) => new Stream(correlations, normals, backend);

    private sealed class Stream(double[] correlations, NormalFeed feed, Backend backend) : IProcessStream
    {
        private readonly AlignedBuffer latest = new(feed.Paths);
        private bool isAtStart;

        public void Restart()
        {
            feed.Restart();
            isAtStart = true;
        }

        [MethodImpl(Backends.HotLoop)]
        public void Next(AlignedBuffer samples)
        {
            feed.Fill(samples);
            backend.Run(new Steps(correlations, latest, samples, isAtStart));
            isAtStart = false;
        }
    }

    /// <summary>Turns rows of normals into samples, in place.</summary>
    private readonly struct Steps(double[] correlations, AlignedBuffer latest, AlignedBuffer samples, bool isAtStart) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            Span<V> before = latest.As<V>(latest.Length);
            Span<V> rows = samples.As<V>(samples.Length);
            for (int row = 0; row * before.Length < rows.Length; row++)
            {
                double rho = isAtStart && row == 0 ? 0 : correlations[row % correlations.Length];
                V novelty = Math.Sqrt((1 - rho) * (1 + rho));
                Span<V> sample = rows.Slice(row * before.Length, before.Length);
                for (int n = 0; n < before.Length; n++)
                {
                    sample[n] = V.Fma(novelty, sample[n], before[n] * rho);
                    before[n] = sample[n];
                }
            }
        }
    }
}
