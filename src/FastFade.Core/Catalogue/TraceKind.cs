namespace FastFade.Core.Catalogue;

/// <summary>What a simulated trace holds at each sample.</summary>
internal enum TraceKind
{
    /// <summary>I and Q of each antenna and subcarrier, where the channel has a phase.</summary>
    Gains,

    /// <summary>The power after the receiver, which is compared with γ².</summary>
    Levels,
}
