namespace FastFade.Logs.Readers.Binary;

/// <summary>What a SigMF recording says of its samples by their index. It holds for any signal aligned with them.</summary>
/// <param name="Offset">The index of the first sample.</param>
/// <param name="Captures">The captures as JSON, with their frequency and times, or null where it has none.</param>
/// <param name="Annotations">The annotations, likewise.</param>
internal sealed record SigMfTimeline(long Offset, string? Captures, string? Annotations);
