namespace FastFade;

/// <summary>3GPP's cases of correlation, each with a c for the transmitter and one for the receiver.</summary>
/// <remarks>Antennas i and j of N have the correlation c^(((i − j)/(N − 1))²).</remarks>
public enum AntennaCase
{
    /// <summary>No correlation.</summary>
    Low,

    /// <summary>0.3 at the transmitter, and 0.9 at the receiver.</summary>
    Medium,

    /// <summary>0.3 at the transmitter, and 0.3874 at the receiver.</summary>
    MediumA,

    /// <summary>0.9 at both.</summary>
    High,
}
