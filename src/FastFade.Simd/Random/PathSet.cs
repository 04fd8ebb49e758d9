using FastFade.Simd.Lanes;

namespace FastFade.Simd.Random;

/// <summary>The indices of a block's paths: consecutive from a first one, or picked from those after it.</summary>
/// <param name="First">The first index.</param>
/// <param name="Offsets">Each path's offset from that index, as a 64-bit word. Null for consecutive paths.</param>
internal readonly record struct PathSet(long First, AlignedBuffer? Offsets = null)
{
    public static implicit operator PathSet(long first) => new(first);
}
