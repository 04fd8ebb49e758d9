using System.Collections.Concurrent;
using System.Numerics;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;

namespace FastFade.Simd.Streams;

/// <summary>The matrices that draw the knots of one shape of spectrum, a block at a time. All its streams share them.</summary>
/// <remarks>Knots lie four to a cycle of the spectrum's edge, so the matrices are the same at every Doppler frequency.</remarks>
internal sealed class KnotTables
{
    /// <summary>The knots of a block: four of the widest vectors, whose sums for I and Q keep the multipliers busy.</summary>
    public const int BlockKnots = 4 * Backends.WidestLanes;

    /// <summary>A matrix is stored as two tiles, column by column, so that a pass of 256-bit vectors reads straight on.</summary>
    private const int TileKnots = BlockKnots / 2;

    /// <summary>One entry for each of Clarke's, the flat and the Gaussian spectrum.</summary>
    private static readonly ConcurrentDictionary<Spectrum, KnotTables> OfShapes = new();

    private static readonly ConditionalWeakTable<Spectrum, KnotTables> OfTables = [];

    /// <summary>The first blocks have fewer knots behind them, and the last serves all later ones.</summary>
    private readonly (AlignedBuffer Real, AlignedBuffer? Imaginary)[] blocks;

    private KnotTables(Spectrum centred)
    {
        Complex Across(int lag) => centred.Correlation(lag / (FarrowFilter.KnotsPerCycle * centred.EdgeHz));
        var (process, error) = LinkSources.EndlessKnots(Across, centred.IsAsymmetric ? 2 : 1);
        Order = process.Order;
        CorrelationError = error;
        blocks = [.. process.BlockWeights(BlockKnots).Select(weights => (
            ByColumn(weights, weight => weight.Real),
            centred.IsAsymmetric ? ByColumn(weights, weight => weight.Imaginary) : (AlignedBuffer?)null))];
    }

    /// <summary>The earlier knots on which each depends.</summary>
    public int Order { get; }

    public double CorrelationError { get; }

    /// <summary>The tables of a spectrum, once it is shifted to have its middle at 0 Hz.</summary>
    public static KnotTables Of(Spectrum spectrum) => spectrum.IsTable
        ? OfTables.GetValue(spectrum, table => new(table.Centred))
        : OfShapes.GetOrAdd(spectrum.WithFrequency(1), shape => new(shape));

    /// <summary>Draws a block.</summary>
    /// <param name="backend">The vector width.</param>
    /// <param name="block">Its number.</param>
    /// <param name="i">I of the latest <see cref="Order"/> knots, and then the block's normals.</param>
    /// <param name="q">The same for Q.</param>
    /// <param name="knots">Takes the block's I and then its Q. It has room for as many again.</param>
    [MethodImpl(Backends.HotLoop)]
    public void Draw(Backend backend, long block, ReadOnlySpan<double> i, ReadOnlySpan<double> q, AlignedBuffer knots)
    {
        var (real, imaginary) = blocks[(int)Math.Min(block, blocks.Length - 1)];
        int columns = real.Length / BlockKnots;
        backend.Run(new Product(real, i[^columns..], q[^columns..], knots));
        if (imaginary is not { } crossing)
        {
            return;
        }

        backend.Run(new Product(crossing, i[^columns..], q[^columns..], knots.From(2 * BlockKnots)));
        Span<double> sums = knots.Span;
        for (int knot = 0; knot < BlockKnots; knot++)
        {
            sums[knot] -= sums[(3 * BlockKnots) + knot];
            sums[BlockKnots + knot] += sums[(2 * BlockKnots) + knot];
        }
    }

    private static AlignedBuffer ByColumn(Complex[][] weights, Func<Complex, double> part)
    {
        AlignedBuffer matrix = new(BlockKnots * weights[0].Length);
        for (int at = 0; at < matrix.Length; at++)
        {
            var (tile, within) = Math.DivRem(at, TileKnots * weights[0].Length);
            matrix.Span[at] = part(weights[(tile * TileKnots) + (within % TileKnots)][within / TileKnots]);
        }

        return matrix;
    }

    /// <summary>A matrix times two columns of numbers, with the lanes along its rows.</summary>
    private readonly ref struct Product(AlignedBuffer matrix, ReadOnlySpan<double> i, ReadOnlySpan<double> q, AlignedBuffer sums)
        : IKernel
    {
        private readonly ReadOnlySpan<double> i = i, q = q;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perColumn = BlockKnots / V.Count, perTile = TileKnots / V.Count;
            ReadOnlySpan<double> ofI = i, ofQ = q[..i.Length];
            Span<V> weights = matrix.As<V>(BlockKnots * ofI.Length);
            Span<V> results = sums.As<V>(2 * BlockKnots);
            for (int top = 0; top < perColumn; top += 4)
            {
                V i0 = default, i1 = default, i2 = default, i3 = default, q0 = default, q1 = default, q2 = default, q3 = default;
                ref V upper = ref weights[(top / perTile * perTile * ofI.Length) + (top % perTile)];
                ref V lower = ref weights[((top + 2) / perTile * perTile * ofI.Length) + ((top + 2) % perTile)];
                nint at = 0;
                for (int column = 0; column < ofI.Length; column++, at += perTile)
                {
                    V x = ofI[column], y = ofQ[column];
                    V w0 = Unsafe.Add(ref upper, at), w1 = Unsafe.Add(ref upper, at + 1);
                    V w2 = Unsafe.Add(ref lower, at), w3 = Unsafe.Add(ref lower, at + 1);
                    i0 = V.Fma(w0, x, i0);
                    q0 = V.Fma(w0, y, q0);
                    i1 = V.Fma(w1, x, i1);
                    q1 = V.Fma(w1, y, q1);
                    i2 = V.Fma(w2, x, i2);
                    q2 = V.Fma(w2, y, q2);
                    i3 = V.Fma(w3, x, i3);
                    q3 = V.Fma(w3, y, q3);
                }

                Store(results[top..], i0, i1, i2, i3);
                Store(results[(perColumn + top)..], q0, q1, q2, q3);
            }
        }

        [MethodImpl(AggressiveInlining)]
        private static void Store<V>(Span<V> sums, V s0, V s1, V s2, V s3)
        {
            sums[3] = s3;
            sums[2] = s2;
            sums[1] = s1;
            sums[0] = s0;
        }
    }
}
