using FastFade.Core.Special;

namespace FastFade.Estimators.Margins;

/// <summary>One run of a search for a threshold.</summary>
/// <param name="X">Where it was made, on a <see cref="Methods.ThresholdScale"/>.</param>
/// <param name="Residual">The logarithm of its estimate over the target, or for a probability that of their odds.</param>
/// <param name="Noise">Its error in that.</param>
/// <param name="Estimate">The probability or the rate.</param>
/// <param name="Result">The whole result.</param>
internal sealed record Trial(double X, double Residual, double Noise, Estimate Estimate, Computation Result)
    : RootPoint(X, Residual, Noise)
{
    public long Paths => Result.Paths;

    public static double ResidualOf(double value, double target, bool isProbability) =>
        isProbability ? Elementary.LogOdds(value) - Elementary.LogOdds(target) : Math.Log(value / target);
}
