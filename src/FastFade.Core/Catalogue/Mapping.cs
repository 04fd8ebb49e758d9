namespace FastFade;

/// <summary>How the SNRs of a message's subcarriers make one effective SNR.</summary>
public enum Mapping
{
    /// <summary>By the mean of ln(1 + SNR), as for an ideal code.</summary>
    Capacity,

    /// <summary>By the mean of exp(−SNR/β): the exponential effective SNR mapping of link simulators.</summary>
    Eesm,

    /// <summary>By the mean power, as an RSSI shows it. That is too hopeful for a real code.</summary>
    Mean,
}
