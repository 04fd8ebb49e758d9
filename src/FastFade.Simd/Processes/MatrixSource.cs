using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;

namespace FastFade.Simd.Processes;

/// <summary>A few samples of a process as a given matrix times its normals, such as those of its principal axes.</summary>
/// <param name="matrix">A row for each sample of one component after another, and an even number of columns.</param>
/// <param name="components">1, or 2 where ρ is complex.</param>
/// <param name="noise">The variance that the matrix leaves out.</param>
internal sealed class MatrixSource(TiledMatrix matrix, int components, double noise) : ProcessSource
{
    public override int ChunkSamples => matrix.Rows / components;

    public override double Noise => noise;

    public override int NormalsFor(int samples) => matrix.Columns;

    public override IProcessStream NewStream(NormalFeed normals, Backend backend) => new Stream(matrix, normals, backend);

    private sealed class Stream(TiledMatrix matrix, NormalFeed feed, Backend backend) : IProcessStream
    {
        private readonly AlignedBuffer normals = new(matrix.Columns * feed.Paths);

        public void Restart() => feed.Restart();

        [MethodImpl(Backends.HotLoop)]
        public void Next(AlignedBuffer samples)
        {
            feed.Fill(normals);
            matrix.Multiply(backend, normals, samples, feed.Paths);
        }
    }
}
