namespace FastFade;

/// <summary>What each sample of a stream holds.</summary>
public enum StreamOutput
{
    /// <summary>The complex gain of each try, branch, transmitter and subcarrier. A flat channel has one subcarrier.</summary>
    Gains,

    /// <summary>The same, with the taps of the delay profile in place of the subcarriers.</summary>
    Taps,

    /// <summary>The level after the receiver, as a power.</summary>
    Levels,
}
