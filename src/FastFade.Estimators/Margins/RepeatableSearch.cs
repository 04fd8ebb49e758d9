using FastFade.Core.Special;

namespace FastFade.Estimators.Margins;

/// <summary>
/// Finds the threshold of a probability where the runs lie on one rising curve: those of a method that samples nothing, or of
/// Monte Carlo on one set of paths.
/// </summary>
/// <param name="probability">The value to meet.</param>
internal sealed class RepeatableSearch(double probability)
{
    /// <summary>A bracket this narrow holds a jump of the probability, and no crossing.</summary>
    private const double NarrowestBracket = 1e-13;

    /// <summary>A search that ends within this many tolerances has still met its target.</summary>
    private const double AllowedTolerances = 4;

    /// <summary>
    /// The last slope is measured across this many times the noise, and across at least this much of the log-odds.
    /// </summary>
    private const double SlopeSpanInNoise = 8, MinSlopeSpan = 0.05;

    /// <summary>A gap of this share of a standard error adds nothing to it.</summary>
    private const double ShareOfError = 0.05;

    /// <summary>A whole number of paths comes within half a path of any target. This leaves room for rounding.</summary>
    private const double ShareOfPath = 0.75;

    /// <summary>A deterministic method's error can be large far from the target, where it must not end the search.</summary>
    private const double ShareOfTarget = 0.01;

    /// <param name="measure">Makes a run at some x.</param>
    /// <param name="start">Where to begin.</param>
    /// <param name="scout">
    /// Makes a rough and cheap run, if the method has such. One or two fine runs then fix the threshold.
    /// </param>
    public Solution Run(Func<double, Trial> measure, RootSearch start, Func<double, Trial>? scout)
    {
        start = start with { NarrowestBracket = NarrowestBracket };
        var (best, slope) = Find(scout ?? measure, start);
        slope = IsOnTarget(best) ? SlopeAt(scout ?? measure, best, slope) : slope;
        best = scout is null ? best : Find(measure, start with { First = best.X, Slope = slope }).Best;
        return IsOnTarget(best)
            ? new(best, (best.Noise + Math.Abs(best.Residual)) / slope) { Slope = slope }
            : new(best, Error: 0, IsFound: false);
    }

    /// <summary>The run that is on the target, or else the highest below it, and a rough slope there.</summary>
    private (Trial Best, double Slope) Find(Func<double, Trial> measure, RootSearch start)
    {
        Trial? highestBelow = null;
        Trial Evaluate(double x)
        {
            Trial trial = measure(x);
            highestBelow = trial.Residual < 0 ? trial : highestBelow;
            return trial;
        }

        var (last, slope) = RootFinder.Find(Evaluate, trial => Gap(trial) <= Tolerance(trial), start);
        return (IsOnTarget(last) ? last : highestBelow ?? last, slope);
    }

    /// <summary>The last steps were too short to show the slope above the noise, so this takes a longer one.</summary>
    private double SlopeAt(Func<double, Trial> measure, Trial trial, double roughSlope)
    {
        double span = Math.Clamp(SlopeSpanInNoise * trial.Noise, MinSlopeSpan, 1);
        double towardsEvenOdds = Math.CopySign(span, 0.5 - probability);
        Trial aside = measure(trial.X + (towardsEvenOdds / roughSlope));
        double slope = (aside.Residual - trial.Residual) / (aside.X - trial.X);
        return slope is > 0 and < double.PositiveInfinity ? slope : roughSlope;
    }

    private double Gap(Trial trial) => Math.Abs(trial.Estimate.Value - probability);

    /// <summary>A gap that is small beside the method's error, or that a whole number of paths cannot better.</summary>
    private double Tolerance(Trial trial) => trial.Paths > 0
        ? Math.Max(ShareOfError * trial.Estimate.Error, ShareOfPath / trial.Paths)
        : Math.Min(trial.Estimate.Error, ShareOfTarget * probability);

    private bool IsOnTarget(Trial trial) => Gap(trial) <= AllowedTolerances * Tolerance(trial);
}
