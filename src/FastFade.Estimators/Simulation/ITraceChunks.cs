using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Simulation;

/// <summary>The values of a block of paths, chunk by chunk, before any shadowing. No member allocates.</summary>
internal interface ITraceChunks
{
    int ChunkSamples { get; }

    /// <summary>Goes to before time 0, with the streams of consecutive paths.</summary>
    void Reset(ulong seed, long firstPath);

    /// <summary>Moves to the next chunk.</summary>
    void Advance();

    /// <summary>One of the numbers of a sample, with a row for each sample of the chunk and an entry for each path.</summary>
    AlignedBuffer Plane(int value);
}
