using System.Runtime.CompilerServices;

namespace FastFade.Core.Special;

/// <summary>Factors a covariance matrix as F·Fᵀ with as few columns as its numerical rank.</summary>
/// <remarks>
/// Math.NET's factorisations need full rank, and their rounding depends on the provider. This one feeds the paths, so it must
/// give the same bits everywhere.
/// </remarks>
internal static class PivotedCholesky
{
    /// <summary>The columns of F. Each pivots on the largest remaining variance, until none is above the floor.</summary>
    [MethodImpl(MethodImplOptions.AggressiveOptimization)]
    public static List<double[]> Columns(
        int size, Func<int, int, double> covariance, double floor, CancellationToken cancellation)
    {
        List<double[]> columns = [];
        double[] left = [.. Enumerable.Range(0, size).Select(n => covariance(n, n))];
        while (left.Max() > floor)
        {
            cancellation.ThrowIfCancellationRequested();
            int pivot = Array.IndexOf(left, left.Max());
            double[] column = [.. Enumerable.Range(0, size).Select(n => covariance(n, pivot))];
            foreach (double[] earlier in columns)
            {
                double weight = earlier[pivot];
                for (int n = 0; n < column.Length; n++)
                {
                    column[n] -= weight * earlier[n];
                }
            }

            double deviation = Math.Sqrt(left[pivot]);
            for (int n = 0; n < column.Length; n++)
            {
                column[n] /= deviation;
                left[n] -= column[n] * column[n];
            }

            left[pivot] = 0;
            columns.Add(column);
        }

        return columns;
    }
}
