namespace FastFade;

/// <summary>What a verdict needs to know of how a method was set up.</summary>
/// <param name="HasIslands">Whether a batch is one estimate, and so cannot be cut short.</param>
/// <param name="Leaps">Whether steps are aimed at a small disc.</param>
/// <param name="PilotPaths">The paths that the set-up simulated.</param>
internal readonly record struct TailTraits(bool HasIslands = false, bool Leaps = false, long PilotPaths = 0);
