using System.Runtime.InteropServices;
using FastFade.Simd.Lanes;

namespace FastFade.Simd.Matrices;

/// <summary>A dense matrix that multiplies a block of paths: rows of numbers, with one entry for each path.</summary>
/// <remarks>Each sum runs over the columns in order, so every width gives the same bits.</remarks>
internal sealed class TiledMatrix
{
    /// <summary>This many sums keep both multiply-add units busy, and share each vector that is loaded.</summary>
    public const int TileRows = 8;

    private readonly TileColumn[] tiles;

    /// <summary>Each entry as two equal floats, once <see cref="InFloats"/> has made them.</summary>
    private TileColumn[]? floatTiles;

    public TiledMatrix(int rows, int columns, Func<int, int, double> entry)
    {
        Rows = rows;
        Columns = columns;
        tiles = new TileColumn[Backends.Padded(rows, TileRows) / TileRows * columns];
        for (int row = 0; row < rows; row++)
        {
            for (int column = 0; column < columns; column++)
            {
                tiles[(row / TileRows * columns) + column][row % TileRows] = entry(row, column);
            }
        }
    }

    public int Rows { get; }

    public int Columns { get; }

    public double this[int row, int column] => tiles[(row / TileRows * Columns) + column][row % TileRows];

    /// <summary>Prepares it for products in floats, and returns its infinity norm: the largest absolute row sum.</summary>
    public double InFloats()
    {
        if (floatTiles is null)
        {
            var narrowed = new TileColumn[tiles.Length];
            ReadOnlySpan<double> entries = MemoryMarshal.Cast<TileColumn, double>(tiles);
            Span<float> pairs = MemoryMarshal.Cast<TileColumn, float>(narrowed.AsSpan());
            for (int at = 0; at < pairs.Length; at++)
            {
                pairs[at] = (float)entries[at / 2];
            }

            floatTiles = narrowed;
        }

        double RowSum(int row) =>
            Enumerable.Range(row / TileRows * Columns, Columns).Sum(at => Math.Abs(tiles[at][row % TileRows]));
        return Enumerable.Range(0, Rows).Select(RowSum).DefaultIfEmpty().Max();
    }

    /// <summary>Writes the product. A matrix of one tile may overwrite its own input.</summary>
    /// <param name="backend">The vector width.</param>
    /// <param name="input">One row for each column.</param>
    /// <param name="output">One row for each row.</param>
    /// <param name="paths">The length of those rows, padded to the widest vector.</param>
    /// <param name="precision">In single precision, each double of a row holds the floats of two paths.</param>
    [MethodImpl(Backends.HotLoop)]
    public void Multiply(Backend backend, AlignedBuffer input, AlignedBuffer output, int paths, Precision precision = default) =>
        backend.Run(precision, new Product(this, input, output, paths));

    [InlineArray(TileRows)]
    private struct TileColumn
    {
        private double first;
    }

    private readonly struct Product(TiledMatrix matrix, AlignedBuffer input, AlignedBuffer output, int paths) : IKernel
    {
        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            int perRow = VectorMath.VectorsIn<V>(paths);
            TileColumn[] tiles = V.IsSingle ? matrix.floatTiles! : matrix.tiles;
            int columns = matrix.Columns;
            Span<V> values = input.As<V>(columns * paths);
            Span<V> sums = output.As<V>(matrix.Rows * paths);
            for (int top = 0; top < matrix.Rows; top += TileRows)
            {
                Tile(tiles.AsSpan(top / TileRows * columns, columns), values, sums[(top * perRow)..], perRow);
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private static void Tile<V>(ReadOnlySpan<TileColumn> columns, Span<V> values, Span<V> sums, int perRow)
            where V : unmanaged, ILanes<V>
        {
            for (int lane = 0; lane < perRow; lane++)
            {
                V s0 = default, s1 = default, s2 = default, s3 = default, s4 = default, s5 = default, s6 = default, s7 = default;
                ref V first = ref MemoryMarshal.GetReference(values);
                nint at = lane;
                foreach (ref readonly TileColumn weights in columns)
                {
                    V value = Unsafe.Add(ref first, at);
                    at += perRow;
                    s0 = V.Fma(value, V.Repeat(weights[0]), s0);
                    s1 = V.Fma(value, V.Repeat(weights[1]), s1);
                    s2 = V.Fma(value, V.Repeat(weights[2]), s2);
                    s3 = V.Fma(value, V.Repeat(weights[3]), s3);
                    s4 = V.Fma(value, V.Repeat(weights[4]), s4);
                    s5 = V.Fma(value, V.Repeat(weights[5]), s5);
                    s6 = V.Fma(value, V.Repeat(weights[6]), s6);
                    s7 = V.Fma(value, V.Repeat(weights[7]), s7);
                }

                Store(sums, lane, s0);
                Store(sums, lane + perRow, s1);
                Store(sums, lane + (2 * perRow), s2);
                Store(sums, lane + (3 * perRow), s3);
                Store(sums, lane + (4 * perRow), s4);
                Store(sums, lane + (5 * perRow), s5);
                Store(sums, lane + (6 * perRow), s6);
                Store(sums, lane + (7 * perRow), s7);
            }
        }

        /// <summary>A row past the end only pads the last tile.</summary>
        [MethodImpl(AggressiveInlining)]
        private static void Store<V>(Span<V> sums, int at, V sum)
        {
            if ((uint)at < (uint)sums.Length)
            {
                sums[at] = sum;
            }
        }
    }
}
