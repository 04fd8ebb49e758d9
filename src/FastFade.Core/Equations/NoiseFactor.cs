using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Equations;

/// <summary>Factors the correlation matrix of an equation's noises, which may be singular.</summary>
internal static class NoiseFactor
{
    /// <summary>A variance below this is rounding, and a factor may miss an entry by its root.</summary>
    private const double Rounding = 1e-12;

    /// <summary>For each coordinate, its weights on as many independent normals as the matrix has rank.</summary>
    public static double[][] Of(IReadOnlyList<double> matrix, int size, string name)
    {
        Require.That(
            matrix.Count == size * size, name, $"It needs {size} rows of {size} numbers, but has {matrix.Count} numbers.");
        double At(int row, int column) => matrix[(row * size) + column];
        (int Row, int Column)[] places = [.. Enumerable.Range(0, matrix.Count).Select(entry => Math.DivRem(entry, size))];
        foreach (var (row, column) in places)
        {
            // Dividing a covariance by its deviations can leave a correlation of 1 a rounding too large.
            bool isOne = Math.Abs(Math.Abs(At(row, column)) - 1) <= Rounding;
            Require.InRange(isOne ? 1 : At(row, column), -1, 1, "A correlation", name);
            bool isSound = Math.Abs(At(row, column) - (row == column ? 1 : At(column, row))) <= Rounding;
            Require.That(isSound, name, "It must be symmetric, with 1 on its diagonal.");
        }

        List<double[]> columns = PivotedCholesky.Columns(size, At, Rounding, CancellationToken.None);
        double Miss((int Row, int Column) at) => At(at.Row, at.Column) - columns.Sum(each => each[at.Row] * each[at.Column]);
        Require.That(
            places.All(place => Math.Abs(Miss(place)) <= Math.Sqrt(Rounding)),
            name,
            "No noises have these correlations: the matrix is not positive semidefinite.");
        return [.. Enumerable.Range(0, size).Select(row => columns.Select(column => column[row]).ToArray())];
    }
}
