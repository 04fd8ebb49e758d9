using MathNet.Numerics.LinearAlgebra;

namespace FastFade.Logs.Fitting;

/// <summary>Repairs a symmetric matrix that noise has left indefinite.</summary>
internal static class SymmetricMatrices
{
    /// <summary>A Cholesky factor fails where the eigenvalues span much more than this.</summary>
    private const double MinRatio = 1e-12;

    /// <summary>The matrix with each eigenvalue replaced by its absolute value, and none below a floor.</summary>
    public static Matrix<double> MadePositive(this Matrix<double> matrix, double floor)
    {
        var parts = matrix.Evd(Symmetricity.Symmetric);
        Vector<double> sizes = parts.D.Diagonal().PointwiseAbs();
        Vector<double> raised = sizes.PointwiseMaximum(Math.Max(floor, MinRatio * sizes.Maximum()));
        return parts.EigenVectors * Matrix<double>.Build.DenseOfDiagonalVector(raised) * parts.EigenVectors.Transpose();
    }
}
