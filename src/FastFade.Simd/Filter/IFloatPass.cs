using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Filter;

/// <summary>
/// Walks a block of paths in floats, from the random words of their doubles. Each buffer holds a float for each lane.
/// </summary>
internal interface IFloatPass
{
    RoughStreams Random { get; }

    /// <summary>The power below which each lane is faded. The caller sets it.</summary>
    AlignedBuffer Thresholds { get; }

    /// <summary>The faded samples, or the most in a row.</summary>
    AlignedBuffer Counts { get; }

    /// <summary>The least distance of any power from the level.</summary>
    AlignedBuffer Nearest { get; }

    /// <summary>Walks the streams as they are seeded. It clears a lane's mask of tameness where no bound holds for it.</summary>
    void Run(CancellationToken cancellation);
}
