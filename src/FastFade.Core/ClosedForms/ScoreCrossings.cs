using FastFade.Core.Problems;
using FastFade.Core.Special;

namespace FastFade.Core.ClosedForms;

/// <summary>
/// The outage and the rate of fades of a channel with no fast fading, whose level follows one Gaussian process.
/// </summary>
internal static class ScoreCrossings
{
    /// <summary>The relative error of both.</summary>
    private const double Tolerance = 1e-10;

    public static Estimate Outage(FadeProblem problem) => WithRounding(Gaussian.Above(-problem.FadedScore()), max: 1);

    /// <summary>The fades that begin in a unit of time. With no sample period the score must be smooth.</summary>
    public static Estimate Rate(FadeProblem problem)
    {
        double square = Math.Pow(problem.FadedScore(), 2);
        var motion = problem.Channel.Link.Motion!;
        if (problem.Steps is null)
        {
            // This is Rice's formula.
            return WithRounding(motion.Spectrum!.SpreadHz * Math.Exp(-square / 2), double.PositiveInfinity);
        }

        // Two samples have the correlation cos θ. The chance that just the second is faded grows with θ at this rate.
        double AtAngle(double angle) => Math.Exp(-square / (1 + Math.Cos(angle))) / Math.Tau;
        double widest = 2 * Math.Asin(Math.Sqrt(motion.Decorrelation(problem.SamplePeriod) / 2));
        double chance = Quadrature.Over(AtAngle, [0, widest / 16, widest / 4, widest], Tolerance / 10).Value;
        return WithRounding(chance, max: 1).Times(1 / problem.SamplePeriod);
    }

    private static Estimate WithRounding(double value, double max) =>
        Estimate.Within(value, (Tolerance * value) + MeanFadeTime.Underflow, max);
}
