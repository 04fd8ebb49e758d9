namespace FastFade.Native.Interop;

/// <summary>A struct of the header that begins with its own size, and may grow at its end.</summary>
internal interface ISized
{
    /// <summary>Its size in bytes in each released header. Programs compiled against those pass them for ever.</summary>
    static abstract ReadOnlySpan<int> ReleasedSizes { get; }
}
