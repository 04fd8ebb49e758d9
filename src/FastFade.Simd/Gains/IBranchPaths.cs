using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Gains;

/// <summary>
/// A block of paths of each antenna's signal, chunk by chunk, which is all that a receiver sees. No member allocates.
/// </summary>
internal interface IBranchPaths
{
    int Branches { get; }

    /// <summary>The paths of the block, padded to the widest vector.</summary>
    int Paths { get; }

    /// <summary>The samples of every chunk. The last may reach past the window.</summary>
    int ChunkSamples { get; }

    /// <summary>Goes to before time 0, with the random streams of some paths.</summary>
    void Reset(ulong seed, PathSet firstPath);

    /// <summary>Moves to the next chunk.</summary>
    void Advance();

    /// <summary>Writes one antenna's power in that chunk, with a row for each sample.</summary>
    void WritePower(int branch, AlignedBuffer powers);
}
