using System.Numerics;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;
using FastFade.Simd.Random;

namespace FastFade.Simd.Processes;

/// <summary>A whole window of any stationary process, as a matrix times fewer normals than it has samples.</summary>
/// <remarks>
/// The window's values, with any Q after I, have the same law when they are read backwards. So their parts that are even and odd
/// about the middle are independent. Each has half the values and half the rank, which halves the product. Value n is even + odd,
/// and its mirror image is even − odd.
/// </remarks>
internal sealed class WindowSource : ProcessSource
{
    /// <summary>The variance that each part may lose: −130 dB, which is still well above the rounding of ρ.</summary>
    private const double LostVariance = 1e-13;

    /// <summary>The odd part's rows come in reverse, so that each lands in the place of its mirror image.</summary>
    private readonly TiledMatrix even, odd;

    /// <param name="correlation">ρ from one sample back to an earlier one, or to itself.</param>
    /// <param name="samples">The samples of the window. Their gaps must read the same backwards.</param>
    /// <param name="components">1, or 2 where ρ is complex.</param>
    /// <param name="cancellation">Stops the factorisation.</param>
    public WindowSource(Func<int, int, Complex> correlation, int samples, int components, CancellationToken cancellation)
    {
        ChunkSamples = samples;
        double Between(int n, int m)
        {
            int first = n % samples;
            int second = m % samples;
            Complex rho = first >= second ? correlation(first, second) : Complex.Conjugate(correlation(second, first));
            return Covariance(rho, n / samples, m / samples);
        }

        int values = components * samples;
        List<double[]> Part(int size, double sign) => PivotedCholesky.Columns(
            size, (n, m) => (Between(n, m) + (sign * Between(n, values - 1 - m))) / 2, LostVariance, cancellation);
        int pairs = values / 2;
        List<double[]> ofEven = Part(values - pairs, 1);
        List<double[]> ofOdd = pairs > 0 ? Part(pairs, -1) : [];
        even = new(values - pairs, ofEven.Count, (row, column) => ofEven[column][row]);
        odd = new(pairs, ofOdd.Count, (row, column) => ofOdd[column][pairs - 1 - row]);
    }

    public override int ChunkSamples { get; }

    public override double Noise => 2 * LostVariance;

    public override int NormalsFor(int samples) => Backends.Padded(even.Columns + odd.Columns, 2);

    /// <summary>Each weight and each partial sum is rounded, and so is the sum of the two parts.</summary>
    public override (double Error, double Largest)? InFloats(int samples)
    {
        double gain = even.InFloats() + odd.InFloats();
        double largest = gain * RoughNormals.Largest;
        int roundings = Math.Max(even.Columns, odd.Columns) + 2;
        return ((gain * RoughNormals.Error) + (roundings * RoughNormals.Rounding * largest), largest);
    }

    public override IProcessStream NewStream(NormalFeed normals, Backend backend) => new Stream(this, normals, backend);

    private sealed class Stream(WindowSource source, NormalFeed feed, Backend backend) : IProcessStream
    {
        private readonly AlignedBuffer normals = new(source.NormalsFor(source.ChunkSamples) * feed.Paths);

        public void Restart() => feed.Restart();

        [MethodImpl(Backends.HotLoop)]
        public void Next(AlignedBuffer samples)
        {
            int paths = feed.Paths;
            feed.Fill(normals);
            Precision precision = feed.Precision;
            source.even.Multiply(backend, normals, samples, paths, precision);
            source.odd.Multiply(
                backend, normals.From(source.even.Columns * paths), samples.From(source.even.Rows * paths), paths, precision);
            backend.Run(precision, new Butterfly(samples, paths));
        }
    }

    private readonly struct Butterfly(AlignedBuffer samples, int paths) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = VectorMath.VectorsIn<V>(paths);
            for (Span<V> rest = samples.As<V>(samples.Length); rest.Length >= 2 * perRow; rest = rest[perRow..^perRow])
            {
                Span<V> own = rest[..perRow];
                Span<V> mirror = rest[^perRow..];
                for (int n = 0; n < own.Length; n++)
                {
                    V evenPart = own[n];
                    V oddPart = mirror[n];
                    own[n] = evenPart + oddPart;
                    mirror[n] = evenPart - oddPart;
                }
            }
        }
    }
}
