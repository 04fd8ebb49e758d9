using FastFade.Core.Laws;

namespace FastFade.Simd.Random;

/// <summary>The error of linear steps that are taken in floats, with <see cref="RoughNormals"/> as their noise.</summary>
internal static class RoughSteps
{
    /// <summary>A path goes this many deviations past its mean once in 1e9 samples. It is then redone in doubles.</summary>
    public const double PeakDeviations = 6.5;

    /// <summary>The largest error in a window, of a path that has no outlier and stays below a peak.</summary>
    /// <remarks>
    /// A step x → a·x + b + s·ξ adds s times the normal's error. It also rounds a, b, s, the sum b + s·ξ and its result. The
    /// decay shrinks the error that came before.
    /// </remarks>
    public static double LargestError(LinearStep entry, LinearStep step, int samples, double peak)
    {
        double Added(LinearStep each) =>
            (each.Deviation * RoughNormals.Error)
            + (2 * RoughNormals.Rounding * (peak + Math.Abs(each.Offset) + (each.Deviation * RoughNormals.Largest)));

        // The error moves steadily from that of the entry towards its limit, so it is largest at one of the two ends.
        LinearStep growth = new(Math.Abs(step.Decay) * (1 + RoughNormals.Rounding), Added(step), Deviation: 0);
        return Math.Max(Added(entry), growth.Repeated(samples - 1).MeanFrom(Added(entry)));
    }
}
