namespace FastFade;

/// <summary>How a receiver makes one signal from those of its antennas.</summary>
public enum Combining
{
    /// <summary>The branches' powers add.</summary>
    MaximalRatio,

    /// <summary>The strongest branch is taken at each sample.</summary>
    Selection,

    /// <summary>
    /// The branches are put in phase and added. The level is the square of their envelopes' sum, over their number.
    /// </summary>
    EqualGain,

    /// <summary>
    /// The weights that give the least mean square error. They reject an interferer, and else are maximal ratio's.
    /// </summary>
    Mmse,
}
