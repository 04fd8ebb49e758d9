using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Links;

/// <summary>A block of paths whose combined power, before any shadowing, comes chunk by chunk. No member allocates.</summary>
internal interface IPowerPaths
{
    /// <summary>The samples of every chunk. The last may reach past the window.</summary>
    int ChunkSamples { get; }

    /// <summary>Goes to time 0, with the streams of some paths.</summary>
    void Reset(ulong seed, PathSet firstPath);

    /// <summary>The next chunk, with a row for each sample. It is valid until the next call.</summary>
    AlignedBuffer NextPowers();
}
