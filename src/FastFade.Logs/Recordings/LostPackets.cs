namespace FastFade;

/// <summary>What it means that a log lacks a packet.</summary>
public enum LostPackets
{
    /// <summary>Nothing: the logger was not listening, or the loss had another cause than fading.</summary>
    Ignored,

    /// <summary>That its level was below the lowest one in the log.</summary>
    Faded,
}
