using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Filter;

/// <summary>Simulates a block of paths in floats, from the same random words as in doubles. Buffers hold floats.</summary>
internal interface IFloatPass
{
    RoughStreams Random { get; }

    /// <summary>The power below which each lane is faded, in the <see cref="FloatBound.Unit"/>. The caller sets it.</summary>
    AlignedBuffer Thresholds { get; }

    /// <summary>The faded samples, or the most in a row.</summary>
    AlignedBuffer Counts { get; }

    /// <summary>The smallest distance of any power from the threshold.</summary>
    AlignedBuffer Nearest { get; }

    /// <summary>
    /// Simulates the seeded streams. It clears <see cref="RoughStreams.HasNoOutlier"/> where the error bound fails.
    /// </summary>
    void Run(CancellationToken cancellation);
}
