using System.Runtime.CompilerServices;
using System.Runtime.InteropServices;
using System.Runtime.Intrinsics;

namespace FastFade.Core.Special;

/// <summary>An eigenvalue of a covariance matrix, and its eigenvector of length 1.</summary>
internal sealed record Eigenpair(double Value, double[] Vector);

/// <summary>The eigenvalues and eigenvectors of a covariance matrix, the largest first.</summary>
/// <remarks>
/// They feed the paths, so they must have the same bits on every system, which Math.NET does not promise. The method is that of
/// Veselić and Hari (1989): Jacobi's rotations make the columns of a pivoted Cholesky factor orthogonal.
/// </remarks>
internal static class SymmetricEigen
{
    /// <summary>Two columns count as orthogonal where their cosine is below this, which is some tens of roundings.</summary>
    private const double Orthogonal = 1e-14;

    /// <summary>The rotations converge quadratically, mostly within eight sweeps.</summary>
    private const int MaxSweeps = 40;

    /// <summary>Those whose eigenvalues are above a floor.</summary>
    public static Eigenpair[] Above(double floor, int size, Func<int, int, double> covariance)
    {
        // The factor may lose this much at each row, and so no more than the floor in any direction.
        List<double[]> columns = PivotedCholesky.Columns(size, covariance, floor / size, CancellationToken.None);
        int sweeps = 1;
        while (Sweep(columns) && sweeps < MaxSweeps)
        {
            sweeps++;
        }

        return [.. columns.Select(Normalized).Where(pair => pair.Value > floor).OrderByDescending(pair => pair.Value)];
    }

    /// <summary>
    /// A whole orthonormal basis, even of a singular matrix. The eigenvalues are good to rounding of the largest.
    /// </summary>
    public static Eigenpair[] All(int size, Func<int, int, double> covariance)
    {
        // A multiple of the identity gives full rank, and changes no eigenvector. A small one keeps the convergence quick.
        const double ShareOfDiagonal = 1e-9;
        double shift = ShareOfDiagonal * Enumerable.Range(0, size).Max(n => covariance(n, n));
        Eigenpair[] shifted = Above(floor: 0, size, (n, m) => covariance(n, m) + (n == m ? shift : 0));
        return Array.ConvertAll(shifted, pair => pair with { Value = Math.Max(0, pair.Value - shift) });
    }

    /// <summary>The dot product. It has four partial sums on every CPU, so its bits do not depend on the vector width.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static double Dot(ReadOnlySpan<double> a, ReadOnlySpan<double> b)
    {
        ReadOnlySpan<Vector256<double>> ofA = MemoryMarshal.Cast<double, Vector256<double>>(a);
        ReadOnlySpan<Vector256<double>> ofB = MemoryMarshal.Cast<double, Vector256<double>>(b);
        Vector256<double> sums = Vector256<double>.Zero;
        for (int n = 0; n < ofA.Length; n++)
        {
            sums += ofA[n] * ofB[n];
        }

        double sum = sums[0] + sums[1] + sums[2] + sums[3];
        for (int n = ofA.Length * Vector256<double>.Count; n < a.Length; n++)
        {
            sum += a[n] * b[n];
        }

        return sum;
    }

    private static Eigenpair Normalized(double[] column)
    {
        double value = Dot(column, column);
        double length = Math.Sqrt(value);
        return new(value, Array.ConvertAll(column, entry => entry / length));
    }

    /// <summary>Makes each pair of columns orthogonal in turn, and tells whether any was not.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static bool Sweep(List<double[]> columns)
    {
        double[] squares = [.. columns.Select(column => Dot(column, column))];
        bool hasRotated = false;
        for (int p = 0; p < columns.Count; p++)
        {
            for (int q = p + 1; q < columns.Count; q++)
            {
                double product = Dot(columns[p], columns[q]);
                if (product * product <= Orthogonal * Orthogonal * squares[p] * squares[q])
                {
                    continue;
                }

                double cotangentOfTwice = (squares[q] - squares[p]) / (2 * product);
                double root = Math.CopySign(Math.Sqrt(1 + (cotangentOfTwice * cotangentOfTwice)), cotangentOfTwice);
                double tangent = 1 / (cotangentOfTwice + root);
                double cos = 1 / Math.Sqrt(1 + (tangent * tangent));
                Rotate(columns[p], columns[q], cos, cos * tangent);
                squares[p] -= tangent * product;
                squares[q] += tangent * product;
                hasRotated = true;
            }
        }

        return hasRotated;
    }

    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    private static void Rotate(Span<double> a, Span<double> b, double cos, double sin)
    {
        Span<Vector256<double>> ofA = MemoryMarshal.Cast<double, Vector256<double>>(a);
        Span<Vector256<double>> ofB = MemoryMarshal.Cast<double, Vector256<double>>(b);
        for (int n = 0; n < ofA.Length; n++)
        {
            Vector256<double> rotated = (cos * ofA[n]) - (sin * ofB[n]);
            ofB[n] = (sin * ofA[n]) + (cos * ofB[n]);
            ofA[n] = rotated;
        }

        for (int n = ofA.Length * Vector256<double>.Count; n < a.Length; n++)
        {
            double rotated = (cos * a[n]) - (sin * b[n]);
            b[n] = (sin * a[n]) + (cos * b[n]);
            a[n] = rotated;
        }
    }
}
