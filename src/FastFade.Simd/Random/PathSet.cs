using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>The indices of a block's paths: consecutive from a first one, or picked from those after it.</summary>
/// <param name="First">The first index.</param>
/// <param name="Offsets">Where paths are picked, a 64-bit word for each path of the block, which is added to the first.</param>
internal readonly record struct PathSet(long First, AlignedBuffer? Offsets = null)
{
    public static implicit operator PathSet(long first) => new(first);
}
