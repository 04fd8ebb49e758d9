using FastFade.Core.Catalogue;

namespace FastFade;

/// <summary>Converts other measures of a channel's speed to the rate B, at which the power decorrelates.</summary>
public static class FadingRate
{
    /// <summary>The product of lag and Doppler frequency at which Clarke's correlation J0² falls to ½.</summary>
    private const double ClarkeHalfCorrelation = 0.179266;

    /// <summary>B = ln 2 / Tc, where Tc is the lag at which the scattered power's correlation falls to ½.</summary>
    public static double FromCoherenceTime(double coherenceTime) =>
        Math.Log(2) / ChannelSettings.CoherenceTime.Check(coherenceTime, nameof(coherenceTime));

    /// <summary>
    /// The rate with the coherence time of Clarke's model at this Doppler frequency, per second.
    /// The correlation stays exponential: only its half-way point matches Clarke's, whose deep fades last longer.
    /// </summary>
    public static double FromDoppler(double dopplerHz) =>
        FromCoherenceTime(ClarkeHalfCorrelation / ChannelSettings.DopplerHz.Check(dopplerHz, nameof(dopplerHz)));

    /// <summary>The inverse of <see cref="FromDoppler"/>, with the same bits on every system.</summary>
    internal static double ToDoppler(double rate) => rate * ClarkeHalfCorrelation / MathNet.Numerics.Constants.Ln2;
}
