using FastFade.Simd.Lanes;
using FastFade.Simd.Matrices;

namespace FastFade.Pde.Discs;

/// <summary>A change of basis, which takes a symmetric matrix B to C·B·Cᵀ and a vector b to C·b.</summary>
/// <param name="rows">The rows of C.</param>
/// <param name="backend">The vector width.</param>
internal sealed class BasisChange(IReadOnlyList<double[]> rows, Backend backend)
{
    /// <summary>A function is dropped if orthogonalisation leaves less than this share of its squared norm.</summary>
    private const double Dependent = 1e-9;

    private readonly TiledMatrix matrix = new(rows.Count, rows[0].Length, (row, column) => rows[row][column]);

    /// <summary>The functions of the new basis.</summary>
    public int Size => rows.Count;

    /// <summary>The change that makes some functions orthonormal in their order, from their inner products.</summary>
    [MethodImpl(AggressiveOptimization)]
    public static BasisChange Orthonormalizing(double[] gram, int count, Backend backend)
    {
        // Each new function is kept beside its inner products with all the old ones.
        List<(double[] Own, double[] Products)> made = [];
        for (int next = 0; next < count; next++)
        {
            double[] own = new double[count];
            double[] products = gram[(next * count)..((next + 1) * count)];
            own[next] = 1;
            foreach (var earlier in made)
            {
                double overlap = earlier.Products[next];
                for (int n = 0; n < count; n++)
                {
                    own[n] -= overlap * earlier.Own[n];
                    products[n] -= overlap * earlier.Products[n];
                }
            }

            if (products[next] > Dependent * gram[(next * count) + next])
            {
                double scale = 1 / Math.Sqrt(products[next]);
                made.Add((Array.ConvertAll(own, value => value * scale), Array.ConvertAll(products, value => value * scale)));
            }
        }

        return new(made.ConvertAll(each => each.Own), backend);
    }

    public double[] OfVector(double[] vector) => [.. rows.Select(row => Cholesky.Dot(row, vector))];

    /// <summary>Both matrices are stored row by row.</summary>
    public double[] OfMatrix(double[] entries) => TimesTransposed(TimesTransposed(entries, matrix.Columns), Size);

    /// <summary>C·Bᵀ, for a B of some rows.</summary>
    [MethodImpl(AggressiveOptimization)]
    private double[] TimesTransposed(double[] entries, int height)
    {
        int width = Backends.Padded(height);
        AlignedBuffer input = new(matrix.Columns * width);
        AlignedBuffer output = new(Size * width);
        for (int row = 0; row < height; row++)
        {
            for (int column = 0; column < matrix.Columns; column++)
            {
                input.Span[(column * width) + row] = entries[(row * matrix.Columns) + column];
            }
        }

        matrix.Multiply(backend, input, output, width);
        double[] product = new double[Size * height];
        for (int row = 0; row < Size; row++)
        {
            output.Span.Slice(row * width, height).CopyTo(product.AsSpan(row * height));
        }

        return product;
    }
}
