using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Gains;

/// <summary>Branches whose window is a function of some normals that the caller sets.</summary>
internal interface IPresetBranches : IBranchPaths
{
    /// <summary>Those normals, in rows with one entry for each path.</summary>
    AlignedBuffer Presets { get; }

    /// <summary>The paths' own streams, from which to draw such rows.</summary>
    RandomStreams Random { get; }

    /// <summary>Goes to time 0, and lets the random streams run on.</summary>
    void Restart();
}
