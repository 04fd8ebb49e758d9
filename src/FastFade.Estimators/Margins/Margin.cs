namespace FastFade;

/// <summary>The threshold at which a long fade has a given probability. Any lower one makes it rarer.</summary>
public sealed class Margin : Computation
{
    internal Margin(DistributionOptions options, FadeTimeDistribution distribution)
        : base(options) => Distribution = distribution;

    /// <summary>γ, in the envelope's own unit.</summary>
    public Estimate Threshold { get; internal init; }

    /// <summary>
    /// γ in dB relative to the stationary RMS: −12 asks for a fade margin of 12 dB. Null where there is no such RMS.
    /// </summary>
    public Estimate? ThresholdDb { get; internal init; }

    /// <summary>The fade margin in dB, which is minus <see cref="ThresholdDb"/>. Null where that is.</summary>
    public Estimate? MarginDb => ThresholdDb?.Negated;

    /// <summary>The computation at that threshold: its problem, its method, and the probability that it gave.</summary>
    public FadeTimeDistribution Distribution { get; }

    /// <summary>The part of the threshold's error that comes from a fit, in dB. Null where the channel was not fitted.</summary>
    public double? FitErrorDb { get; internal init; }

    /// <summary>
    /// The model beside the log that it was fitted to. Null where there is no log to replay, and for a replay itself.
    /// </summary>
    public LogCheck? LogCheck { get; internal init; }

    private protected override string Summary =>
        $"threshold {Threshold}" + (ThresholdDb is { } decibels ? $", or {decibels} dB: a margin of {MarginDb} dB" : "");
}
