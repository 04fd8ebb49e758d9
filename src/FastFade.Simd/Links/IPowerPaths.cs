using FastFade.Simd.Lanes;

namespace FastFade.Simd.Links;

/// <summary>A block of paths whose combined power, before any shadowing, comes chunk by chunk. No member allocates.</summary>
internal interface IPowerPaths
{
    /// <summary>The samples of every chunk. The last may reach past the window.</summary>
    int ChunkSamples { get; }

    /// <summary>Goes to time 0, with the streams of consecutive paths.</summary>
    void Reset(ulong seed, long firstPath);

    /// <summary>The next chunk, with a row for each sample. It is valid until the next call.</summary>
    AlignedBuffer NextPowers();
}
