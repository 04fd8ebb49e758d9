namespace FastFade;

/// <summary>How a receiver makes one signal from those of its antennas.</summary>
public enum Combining
{
    /// <summary>The branches' powers add.</summary>
    MaximalRatio,

    /// <summary>The strongest branch is taken at each sample.</summary>
    Selection,
}
