using FastFade.Core.Special;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>The AR(1) transition of I or Q across a gap between samples. It is recomputed only when the gap changes.</summary>
/// <param name="stepRate">The reversion rate k times the sample period.</param>
/// <param name="logNoise">The logarithm of the variance that one sample period adds.</param>
internal struct AutoregressiveStep(double stepRate, double logNoise)
{
    private double gap = double.NaN;

    /// <summary>The stationary variance.</summary>
    public double Variance { get; } = Math.Exp(logNoise) / -Elementary.ExpM1(-2 * stepRate);

    public double Decay { get; private set; }

    /// <summary>1 over the step's variance.</summary>
    public double Precision { get; private set; }

    public double LogVariance { get; private set; }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public void Over(double periods)
    {
        if (periods != gap)
        {
            double fall = -Elementary.ExpM1(-stepRate * periods);
            double variance = Variance * fall * (2 - fall);
            gap = periods;
            Decay = 1 - fall;
            Precision = 1 / variance;
            LogVariance = Math.Log(variance);
        }
    }

    /// <summary>The log-density of a step between two distances from the mean, up to a constant.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public readonly double LogDensity(double before, double after)
    {
        double innovation = after - (Decay * before);
        return -0.5 * ((innovation * innovation * Precision) + LogVariance);
    }
}
