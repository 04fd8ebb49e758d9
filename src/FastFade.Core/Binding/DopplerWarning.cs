namespace FastFade.Core.Binding;

/// <summary>Warns that a Doppler frequency with no spectrum gives an exponential correlation, and not Clarke's.</summary>
internal static class DopplerWarning
{
    /// <summary>The warning for a result in which a Doppler frequency stands in for the rate, or else none.</summary>
    public static string[] Warnings(double? dopplerHz) => dopplerHz is not > 0 ? [] :
    [
        "With no spectrum, a Doppler frequency sets only the half-way point of an exponential correlation. A moving radio has "
        + "Clarke's channel, which is smoother: its deep fades last longer, and it can need over 20 dB more margin. "
        + "For that channel, give --spectrum clarke.",
    ];
}
