using FastFade.Simd.Random;

namespace FastFade.Simd.Filter;

/// <summary>The error of a path in floats against doubles, if <see cref="RoughNormals"/> gave it no outlier.</summary>
/// <param name="Envelope">The largest error of the envelope, before its power is rounded.</param>
/// <param name="Squares">The squares that are summed to a power.</param>
/// <param name="Pairs">The pairs of normals in one path.</param>
/// <param name="Unit">The power that the pass holds as 1.</param>
internal readonly record struct FloatBound(double Envelope, int Squares, double Pairs, double Unit = 1)
{
    /// <summary>
    /// This range of powers, in the pass's unit, leaves floats ten decades at each end. So nothing overflows, and what underflows
    /// is far below one rounding of the threshold.
    /// </summary>
    public const double MinPower = 1e-26, LargestPower = 1e26;

    /// <summary>Covers the products of two errors, and the doubles' own rounding, which is 2^−29 of the floats'.</summary>
    private const double Slack = 1.01;

    /// <summary>A power in floats that lies further than this from a level is on the same side of it as the double.</summary>
    public double Tolerance(double level)
    {
        double ofEnvelope = Envelope * ((2 * Math.Sqrt(level)) + Envelope);

        // Each square and sum is rounded, and so are the level and the distance from it.
        double ofPower = (Squares + 3) * RoughNormals.Rounding * (level + ofEnvelope);
        return level / Unit is >= MinPower and <= LargestPower ? Slack * (ofEnvelope + ofPower) : double.PositiveInfinity;
    }
}
