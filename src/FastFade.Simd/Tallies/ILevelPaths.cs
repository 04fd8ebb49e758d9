using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Tallies;

/// <summary>A block of paths with one level at each sample, which is all that a tally sees. No member allocates.</summary>
internal interface ILevelPaths
{
    /// <summary>The paths of the block, padded to the widest vector.</summary>
    int Paths { get; }

    /// <summary>The samples of every chunk. The last may reach past the window.</summary>
    int ChunkSamples { get; }

    /// <summary>Goes to time 0, with the random streams of some paths.</summary>
    void Reset(ulong seed, PathSet firstPath);

    /// <summary>Converts a threshold on the power to one on each path's levels.</summary>
    /// <remarks>A factor that is constant along a path, such as its local mean, is cheaper here than in every level.</remarks>
    void WriteThresholds(double threshold, AlignedBuffer thresholds);

    /// <summary>The next chunk, with a row for each sample. It is valid until the next call.</summary>
    AlignedBuffer NextLevels();
}

/// <summary>Such paths as a function of standard normals, which subset simulation can set as it likes.</summary>
internal interface IMappedPaths : ILevelPaths
{
    /// <summary>The normals of the block, in rows with one entry for each path.</summary>
    int Normals { get; }

    /// <summary>The paths' own streams, from which to draw such rows.</summary>
    RandomStreams Random { get; }

    /// <summary>Goes to time 0 of the paths that some normals give.</summary>
    void Load(ReadOnlySpan<double> normals);
}
