using FastFade.Core.ClosedForms;

namespace FastFade.Estimators.Moments;

/// <summary>The long-run figures of a problem's channel at its threshold. Each is null where the problem has none.</summary>
internal readonly record struct FadeRates(Estimate? Outage, Estimate? CrossingRate, Estimate? FadeLength)
{
    /// <summary>Below this, a chance has lost its digits to underflow.</summary>
    private const double Smallest = 1e-290;

    public static FadeRates Of(FadeProblem problem, CancellationToken cancellation)
    {
        Channel channel = problem.Channel;
        if (!double.IsFinite(channel.MeanPower))
        {
            return default;
        }

        Estimate outage = LevelCrossings.Outage(channel, problem.Threshold);
        if (problem.Steps is null || !channel.Dynamics.HasNoise)
        {
            return new(outage, null, null);
        }

        double period = problem.SamplePeriod;
        Estimate entering = LevelCrossings.Entering(channel, problem.Threshold, period, cancellation);
        double length = period * outage.Value / entering.Value;
        double error = outage.RelativeError + entering.RelativeError;
        return new(
            outage, entering.Times(1 / period), entering.Value > Smallest ? Estimate.Around(length, error * length) : null);
    }
}
