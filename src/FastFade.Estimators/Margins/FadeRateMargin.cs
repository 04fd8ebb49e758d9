namespace FastFade;

/// <summary>The threshold at which long fades come a given mean time apart. Any lower one makes them rarer.</summary>
public sealed class FadeRateMargin : Computation
{
    internal FadeRateMargin(FadeOptions options, FadeStatistics fades)
        : base(options) => Fades = fades;

    /// <summary>γ, in the envelope's own unit.</summary>
    public Estimate Threshold { get; internal init; }

    /// <summary>γ in dB relative to one branch's RMS: −12 asks for a fade margin of 12 dB.</summary>
    public Estimate ThresholdDb { get; internal init; }

    /// <summary>The fade margin in dB, which is minus <see cref="ThresholdDb"/>.</summary>
    public Estimate MarginDb => ThresholdDb.Negated;

    /// <summary>A run of its own at that threshold: its method, and the rate that it gave.</summary>
    public FadeStatistics Fades { get; }

    /// <summary>The part of the threshold's error that comes from a fit, in dB. Null where the channel was not fitted.</summary>
    public double? FitErrorDb { get; internal init; }

    /// <summary>
    /// The model beside the log that it was fitted to. Null where there is no log to replay, and for a replay itself.
    /// </summary>
    public LogCheck? LogCheck { get; internal init; }

    private protected override string Summary => $"threshold {Threshold}, or {ThresholdDb} dB: a margin of {MarginDb} dB";
}
