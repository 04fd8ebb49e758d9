using FastFade.Pde.Discs;
using MathNet.Numerics.LinearAlgebra;
using MathNet.Numerics.LinearAlgebra.Double;

namespace FastFade.Pde.Renewal;

/// <summary>
/// The eigenfunctions of one step that stays in the disc. In them a run of any length is a power of each eigenvalue.
/// </summary>
internal sealed class RunModes
{
    /// <param name="step">The step's matrix, in a basis whose first function is 1.</param>
    /// <param name="size">Its rows.</param>
    /// <param name="backend">The vector width.</param>
    public RunModes(double[] step, int size, Backend backend)
    {
        double scale = Math.Max(step.Max(Math.Abs), double.Epsilon);
        var modes = new DenseMatrix(size, size, Array.ConvertAll(step, entry => entry / scale)).Evd(Symmetricity.Symmetric);
        int[] order = [.. Enumerable.Range(0, size).OrderByDescending(mode => modes.EigenValues[mode].Real)];
        Survivals = Array.ConvertAll(order, mode => Math.Clamp(scale * modes.EigenValues[mode].Real, 0, 1));
        OfOne = Array.ConvertAll(order, mode => modes.EigenVectors[0, mode]);
        Change = new(Array.ConvertAll(order, mode => modes.EigenVectors.Column(mode).ToArray()), backend);
    }

    /// <summary>The eigenvalues, falling: each mode's chance of staying for one more sample.</summary>
    public double[] Survivals { get; }

    /// <summary>The constant 1, as a sum of the modes.</summary>
    public double[] OfOne { get; }

    public BasisChange Change { get; }

    /// <summary>Given a faded sample, the chance that a run of some samples begins there, and that it then ends.</summary>
    public (double Faded, double Ending) Run(long samples)
    {
        double faded = 0;
        double ending = 0;
        foreach (var (survival, weight) in Survivals.Zip(OfOne))
        {
            double kept = weight * weight * Math.Pow(survival, samples - 1);
            faded += kept;
            ending += kept * (1 - survival);
        }

        return (faded, ending);
    }
}
