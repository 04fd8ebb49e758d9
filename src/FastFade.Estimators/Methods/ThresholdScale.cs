using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Estimators.Methods;

/// <summary>The variable x of a search for a threshold: log γ less the logarithm of one steady branch's RMS envelope.</summary>
internal sealed class ThresholdScale(FadeProblem problem)
{
    /// <summary>How far x may go from 0: about 350 dB.</summary>
    private const double Reach = 40;

    /// <summary>20 / ln 10.</summary>
    public static readonly double DecibelsPerX = 20 / Math.Log(10);

    /// <summary>A search starts at the level that one sample in ten lies below, found to this much in x.</summary>
    private const double FirstOutage = 0.1, FirstPrecision = 1e-9;

    /// <summary>Rayleigh's outage has a slope of 2 in x, so this first guess is that of two faded samples.</summary>
    private const double FirstSlope = 4;

    /// <summary>A search among noisy estimates gives up where its bracket is this share of its first step.</summary>
    private const double NarrowestShare = 1e-3;

    private readonly EnvelopeLaw law = LawOf(problem);

    public bool HasNoise => law.PowerVariance > 0 || !problem.Channel.HasFastFading;

    public RootSearch Start => StartAt(OfOutage(FirstOutage, max: 0), fades: 1);

    /// <summary>A search whose first step is about the width of the curve.</summary>
    /// <remarks>A strong line of sight narrows the curve, and so does a total of many fades. Shadowing widens it.</remarks>
    public RootSearch StartAt(double first, double fades)
    {
        double ofFading = Math.Sqrt(law.PowerVariance) / law.MeanPower;
        double step = Math.Min(1, (Math.Min(1, ofFading) / Math.Sqrt(fades)) + problem.Channel.Link.ShadowingNepers);
        return new(first, step, FirstSlope / step, Reach, NarrowestShare * step);
    }

    /// <summary>The x of a threshold on the power, from its logarithm.</summary>
    public double OfLogPower(double logPower) => (logPower - Portable.Log(law.MeanPower)) / 2;

    /// <summary>The x, up to a maximum, below which a share of the samples lies.</summary>
    public double OfOutage(double outage, double max) => Bisection.Narrow(
        -Reach, max, x => Outage(x) < outage, isNarrow: (low, high) => high - low <= FirstPrecision).Low;

    public FadeProblem At(double x) => problem.WithThreshold(Level(x));

    /// <summary>A threshold as an envelope and in dB. The second is null where there is no RMS.</summary>
    /// <param name="x">The threshold.</param>
    /// <param name="error">The standard error of x.</param>
    /// <param name="below">How far its 95% interval reaches down.</param>
    /// <param name="above">How far it reaches up.</param>
    public (Estimate Envelope, Estimate? Decibels) Estimates(double x, double error, double below, double above)
    {
        double threshold = Level(x);
        Estimate envelope = new(threshold, threshold * error, threshold / Math.Exp(below), threshold * Math.Exp(above));
        double power = problem.Channel.MeanPower;
        double level = 20 * Math.Log10(threshold / Math.Sqrt(power));
        Estimate decibels = new(level, DecibelsPerX * error, level - (DecibelsPerX * below), level + (DecibelsPerX * above));
        return (envelope, power is > 0 and < double.PositiveInfinity ? decibels : null);
    }

    private static EnvelopeLaw LawOf(FadeProblem problem)
    {
        Channel channel = problem.Channel.IsMarkov ? problem.Channel : problem.Channel.Unshadowed.OneBranch;
        return channel.LawAt(problem.Horizon, problem.Start);
    }

    private double Outage(double x) =>
        problem.Channel.HasFastFading ? law.Outage(Level(x)) : Gaussian.Above(-problem.Channel.Link.ScoreOf(2 * x));

    private double Level(double x) => Math.Clamp(Math.Sqrt(law.MeanPower) * Math.Exp(x), Require.Smallest, Require.Largest);
}
