using FastFade.Core.Catalogue;
using FastFade.Core.Special;

namespace FastFade.Core.Shadowing;

/// <summary>A local mean with a gamma law of mean 1: the large eddies of gamma-gamma turbulence.</summary>
internal sealed class GammaMean(double shape) : LocalMeanCurve
{
    /// <summary>The table has a spacing that leaves an error of 1e-8 dB.</summary>
    private const int PointsPerUnit = 32;

    /// <summary>The slope grows without bound as z falls. This z comes once in 1e9 times.</summary>
    private const double DeepScore = -6;

    public double Shape => shape;

    public override double SteepestDb => At(DeepScore + 0.5) - At(DeepScore - 0.5);

    public override (Setting Setting, object Value)? Listed => null;

    private CubicTable Table => field ??= NewTable();

    public override double At(double z) => Table.At(z);

    public override void Write(ReadOnlySpan<double> scores, Span<double> decibels) => Table.Write(scores, decibels);

    public override bool Equals(object? obj) => obj is GammaMean other && shape == other.Shape;

    public override int GetHashCode() => shape.GetHashCode();

    private CubicTable NewTable()
    {
        double[] decibels = new double[(2 * Farthest * PointsPerUnit) + 1];
        double logMean = Portable.Log(shape);
        double logQuantile = logMean;
        for (int point = 0; point < decibels.Length; point++)
        {
            double z = ((double)point / PointsPerUnit) - Farthest;
            logQuantile = GammaLaw.LogQuantile(shape, GammaLaw.NormalLogOdds(z), guess: logQuantile);
            decibels[point] = (logQuantile - logMean) / Portable.NepersPerDecibel;
        }

        return new(-Farthest, 1.0 / PointsPerUnit, decibels);
    }
}
