namespace FastFade;

/// <summary>Converts other measures of a channel's speed to the rate B, at which the power decorrelates.</summary>
public static class FadingRate
{
    /// <summary>The product of lag and Doppler frequency at which Clarke's correlation J0² falls to ½.</summary>
    private const double ClarkeHalfCorrelation = 0.179266;

    /// <summary>B = ln 2 / Tc, where Tc is the lag at which the scattered power's correlation falls to ½.</summary>
    public static double FromCoherenceTime(double coherenceTime) =>
        Math.Log(2) / Require.InRange(coherenceTime, 1e-40, 1e40, "The coherence time");

    /// <summary>
    /// The rate with the coherence time of Clarke's model at this Doppler frequency, per second.
    /// The correlation stays exponential: only its half-way point matches Clarke's, whose deep fades last longer.
    /// </summary>
    public static double FromDoppler(double dopplerHz) =>
        FromCoherenceTime(ClarkeHalfCorrelation / Require.InRange(dopplerHz, 1e-30, 1e30, "The Doppler frequency"));
}
