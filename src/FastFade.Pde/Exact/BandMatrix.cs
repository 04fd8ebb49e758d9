using FastFade.Simd.Lanes;

namespace FastFade.Pde.Exact;

/// <summary>
/// A matrix with no negative entries, whose rows each span a range of columns. It is packed in tiles of six rows, so
/// that a product keeps twelve vectors of sums in registers.
/// </summary>
internal sealed class BandMatrix
{
    /// <summary>Two vectors of sums for each row, and three for the inputs, fill the 16 registers of AVX2.</summary>
    private const int TileRows = 6;

    /// <summary>Smaller results become 0, before their products turn subnormal and slow.</summary>
    private const double Negligible = 1e-150;

    private readonly (int FirstColumn, Column[] Columns)[] tiles;
    private readonly int rows;

    /// <summary>Builds the matrix from each row's range of columns, and its entries by row and column.</summary>
    public BandMatrix(int rows, Func<int, (int From, int To)> range, Func<int, int, double> entry)
    {
        this.rows = rows;
        tiles = new (int, Column[])[(rows + TileRows - 1) / TileRows];
        var ranges = new (int From, int To)[TileRows];
        for (int tile = 0; tile < tiles.Length; tile++)
        {
            int top = tile * TileRows;
            int height = Math.Min(TileRows, rows - top);
            (int From, int To) span = default;
            for (int i = 0; i < height; i++)
            {
                ranges[i] = range(top + i);
                span = Union(span, ranges[i]);
            }

            var columns = new Column[span.To - span.From];
            for (int i = 0; i < height; i++)
            {
                for (int column = ranges[i].From; column < ranges[i].To; column++)
                {
                    columns[column - span.From][i] = entry(top + i, column);
                }
            }

            tiles[tile] = (span.From, columns);
            UsedColumns = Union(UsedColumns, span);
            UsedRows = Union(UsedRows, columns.Length > 0 ? (top, top + height) : default);
        }
    }

    /// <summary>A range outside which all rows are 0.</summary>
    public (int From, int To) UsedRows { get; }

    /// <summary>A range outside which all columns are 0.</summary>
    public (int From, int To) UsedColumns { get; }

    /// <summary>The smallest range that contains both. An empty range is ignored.</summary>
    public static (int From, int To) Union((int From, int To) a, (int From, int To) b)
    {
        if (b.To <= b.From)
        {
            return a;
        }

        return a.To <= a.From ? b : (Math.Min(a.From, b.From), Math.Max(a.To, b.To));
    }

    /// <summary>Writes row i of the product to entry i × <paramref name="stride"/> of the output, or adds it there.</summary>
    [MethodImpl(Backends.HotLoop)]
    public void Multiply(
        Backend backend, ReadOnlySpan<CountRow> input, Span<CountRow> output, int stride = 1, bool add = false) =>
        backend.Run(new Product(this, input, output, stride, add));

    [InlineArray(TileRows)]
    private struct Column
    {
        private double first;
    }

    private readonly ref struct Product(
        BandMatrix matrix, ReadOnlySpan<CountRow> input, Span<CountRow> output, int stride, bool add)
        : IKernel
    {
        private readonly ReadOnlySpan<CountRow> input = input;
        private readonly Span<CountRow> output = output;

        [MethodImpl(Backends.HotLoop)]
        public void Run<V>()
            where V : unmanaged, ILanes<V>
        {
            for (int tile = 0; tile < matrix.tiles.Length; tile++)
            {
                var (first, columns) = matrix.tiles[tile];
                int top = tile * TileRows;
                int height = Math.Min(TileRows, matrix.rows - top);
                Span<CountRow> sums = output.Slice(top * stride, ((height - 1) * stride) + 1);
                for (int lane = 0; lane < CountRow.Width && !(add && columns.Length == 0); lane += 2 * V.Count)
                {
                    Tile<V>(columns, input.Slice(first, columns.Length), sums, lane);
                }
            }
        }

        [MethodImpl(Backends.HotLoop)]
        private void Tile<V>(Column[] columns, ReadOnlySpan<CountRow> values, Span<CountRow> sums, nint lane)
            where V : unmanaged, ILanes<V>
        {
            V a0 = default, a1 = default, a2 = default, a3 = default, a4 = default, a5 = default;
            V b0 = default, b1 = default, b2 = default, b3 = default, b4 = default, b5 = default;
            for (int k = 0; k < columns.Length; k++)
            {
                ref Column weights = ref columns[k];
                ref V pair = ref CountRow.At<V>(values[k], lane);
                V a = pair;
                V b = Unsafe.Add(ref pair, 1);
                Accumulate(weights[0], a, b, ref a0, ref b0);
                Accumulate(weights[1], a, b, ref a1, ref b1);
                Accumulate(weights[2], a, b, ref a2, ref b2);
                Accumulate(weights[3], a, b, ref a3, ref b3);
                Accumulate(weights[4], a, b, ref a4, ref b4);
                Accumulate(weights[5], a, b, ref a5, ref b5);
            }

            Store(sums, 0, lane, a0, b0);
            Store(sums, stride, lane, a1, b1);
            Store(sums, 2 * stride, lane, a2, b2);
            Store(sums, 3 * stride, lane, a3, b3);
            Store(sums, 4 * stride, lane, a4, b4);
            Store(sums, 5 * stride, lane, a5, b5);
        }

        [MethodImpl(AggressiveInlining)]
        private static void Accumulate<V>(V weight, V a, V b, ref V sumA, ref V sumB)
            where V : unmanaged, ILanes<V>
        {
            sumA = V.Fma(weight, a, sumA);
            sumB = V.Fma(weight, b, sumB);
        }

        [MethodImpl(AggressiveInlining)]
        private void Store<V>(Span<CountRow> sums, int row, nint lane, V a, V b)
            where V : unmanaged, ILanes<V>
        {
            if ((uint)row < (uint)sums.Length)
            {
                ref V first = ref CountRow.At<V>(sums[row], lane);
                ref V second = ref Unsafe.Add(ref first, 1);
                if (add)
                {
                    a += first;
                    b += second;
                }

                first = a & V.Less(Negligible, a);
                second = b & V.Less(Negligible, b);
            }
        }
    }
}
