using System.Numerics;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Complex;
using MathNet.Numerics.LinearAlgebra.Factorization;

namespace FastFade.Pde.Renewal;

/// <summary>
/// Arnoldi's process for Y = (R + pole)⁻¹·R, from the vector b = (R + pole)⁻¹·1. It gives a·g(Y)·b for any smooth g.
/// </summary>
internal sealed class KrylovSpace
{
    /// <summary>A new direction shorter than this, relative to the projection's first entry, is rounding error.</summary>
    private const double Exhausted = 1e-15;

    private readonly Matrix<Complex> returns;
    private readonly LU<Complex> shifted;
    private readonly Complex[] arrivals;
    private readonly double length;
    private readonly List<Complex[]> directions = [], columns = [];

    /// <param name="returns">R.</param>
    /// <param name="arrivals">a.</param>
    /// <param name="pole">The shift.</param>
    public KrylovSpace(Matrix<Complex> returns, Complex[] arrivals, double pole)
    {
        this.returns = returns;
        this.arrivals = arrivals;
        Matrix<Complex> sum = returns.Clone();
        for (int n = 0; n < sum.RowCount; n++)
        {
            sum[n, n] += pole;
        }

        shifted = sum.LU();
        Complex[] first = Solve([1, .. new Complex[arrivals.Length - 1]]);
        length = Normalize(first);
        directions.Add(first);
    }

    /// <summary>The Ritz values of the subspace of some dimension, or of the whole space if that is smaller.</summary>
    public RitzValues Ritz(int dimensions)
    {
        while (columns.Count < Math.Min(dimensions, directions.Count))
        {
            Extend();
        }

        int size = Math.Min(dimensions, columns.Count);
        double scale = columns[0].Max(entry => entry.Magnitude);
        var projection = DenseMatrix.Create(size, size, (row, column) => row <= column + 1 ? columns[column][row] / scale : 0);
        bool isComplete = directions.Count == size;
        if (!(scale > 0) || projection.Values.Any(entry => !Complex.IsFinite(entry)))
        {
            return new([0], [length * Dot(arrivals, directions[0])], IsComplete: true);
        }

        Evd<Complex> modes = projection.Evd(Symmetricity.Asymmetric);
        var ofStart = modes.EigenVectors.LU().Solve(DenseVector.Create(size, row => row == 0 ? length : 0));
        Complex[] ofArrivals = [.. directions.Take(size).Select(direction => Dot(arrivals, direction))];
        Complex Weight(int mode) => ofStart[mode] * Dot(ofArrivals, modes.EigenVectors.Column(mode).AsArray());
        return new(
            [.. modes.EigenValues.Select(value => value * scale)], [.. Enumerable.Range(0, size).Select(Weight)], isComplete);
    }

    [MethodImpl(AggressiveOptimization)]
    private static Complex Dot(ReadOnlySpan<Complex> a, ReadOnlySpan<Complex> b)
    {
        Complex sum = 0;
        for (int n = 0; n < a.Length; n++)
        {
            sum += a[n] * b[n];
        }

        return sum;
    }

    /// <summary>Scales a vector to a length of 1, and returns the length that it had.</summary>
    [MethodImpl(AggressiveOptimization)]
    private static double Normalize(Complex[] vector)
    {
        double norm = 0;
        foreach (Complex entry in vector)
        {
            norm = double.Hypot(norm, entry.Magnitude);
        }

        for (int n = 0; n < vector.Length; n++)
        {
            vector[n] /= norm;
        }

        return norm;
    }

    private Complex[] Solve(Complex[] right) => shifted.Solve(new DenseVector(right)).AsArray();

    [MethodImpl(AggressiveOptimization)]
    private void Extend()
    {
        // R is symmetric, so its columns are its rows.
        Complex[] entries = returns.AsColumnMajorArray();
        var product = new Complex[arrivals.Length];
        for (int row = 0; row < product.Length; row++)
        {
            product[row] = Dot(directions[^1], entries.AsSpan(row * product.Length));
        }

        // Gram–Schmidt runs twice, since the directions soon lie nearly within the space.
        Complex[] next = Solve(product);
        var column = new Complex[directions.Count + 1];
        for (int pass = 0; pass < 2; pass++)
        {
            for (int earlier = 0; earlier < directions.Count; earlier++)
            {
                Complex[] direction = directions[earlier];
                Complex overlap = 0;
                for (int n = 0; n < next.Length; n++)
                {
                    overlap += Complex.Conjugate(direction[n]) * next[n];
                }

                column[earlier] += overlap;
                for (int n = 0; n < next.Length; n++)
                {
                    next[n] -= overlap * direction[n];
                }
            }
        }

        column[^1] = Normalize(next);
        columns.Add(column);
        if (directions.Count < next.Length && column[^1].Real > Exhausted * columns[0][0].Magnitude)
        {
            directions.Add(next);
        }
    }
}
