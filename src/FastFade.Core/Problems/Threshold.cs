using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade;

/// <summary>γ, the envelope level below which the channel is faded.</summary>
public readonly record struct Threshold
{
    private readonly double amplitude;
    private readonly bool isRelative;

    private Threshold(double amplitude, bool isRelative)
    {
        this.amplitude = amplitude;
        this.isRelative = isRelative;
    }

    /// <summary>The level in dB, where it was given so.</summary>
    internal double? Decibels => isRelative ? 20 * Math.Log10(amplitude) : null;

    /// <summary>A level in the envelope's own unit.</summary>
    public static Threshold FromEnvelope(double level) => new(ProblemSettings.Threshold.Check(level), isRelative: false);

    /// <summary>A level in dB relative to the channel's stationary RMS envelope: −10 is a tenth of the mean power.</summary>
    public static Threshold FromDb(double decibels) =>
        new(Math.Pow(10, ProblemSettings.ThresholdDb.Check(decibels, nameof(decibels)) / 20), isRelative: true);

    /// <summary>The level in the envelope's own unit, for <paramref name="channel"/>.</summary>
    public double EnvelopeOf(Channel channel)
    {
        ArgumentNullException.ThrowIfNull(channel);
        Require.That(amplitude > 0, "threshold", "The threshold is missing. Make one with FromEnvelope or FromDb.");
        Require.That(
            !isRelative || channel.MeanPower is > 0 and < double.PositiveInfinity,
            "threshold",
            "This channel has no stationary RMS for a level in dB to refer to. Give the threshold as an envelope level.");
        return isRelative ? amplitude * Math.Sqrt(channel.MeanPower) : amplitude;
    }

    /// <inheritdoc/>
    public override string ToString() => Decibels is { } decibels ? $"{Require.Show(decibels)} dB" : Require.Show(amplitude);

    /// <summary>What <see cref="EnvelopeOf"/> gave, which from a level in dB may lie outside the range of a given one.</summary>
    internal static Threshold Resolved(double envelope) => new(envelope, isRelative: false);
}
