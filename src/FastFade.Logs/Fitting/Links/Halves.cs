using System.Numerics;

namespace FastFade.Logs.Fitting.Links;

/// <summary>
/// Balanced half-samples (McCarthy, 1969). A log is cut into stretches, and each row of a Hadamard matrix picks half of them. The
/// mean squared change of any estimate, from the whole log to those halves, is its variance.
/// </summary>
internal static class Halves
{
    /// <summary>Fewer would give a rough error, and more would be too short to be independent in a log that drifts.</summary>
    public const int Stretches = 16;

    /// <summary>The index that selects the whole log. The half-samples are 1 to 15.</summary>
    public const int Whole = 0;

    public static int StretchOf(int sample, int samples) => (int)((long)sample * Stretches / samples);

    public static bool Has(int half, int stretch) => BitOperations.PopCount((uint)(half & stretch)) % 2 == 0;

    /// <summary>Adds up the arrays of the stretches in a half-sample, element by element.</summary>
    public static double[] Sum(double[][] byStretch, int half) =>
        [.. byStretch[0].Select((_, index) => byStretch.Where((_, stretch) => Has(half, stretch)).Sum(sums => sums[index]))];
}
