namespace FastFade.Simd.Paths;

/// <summary>The arrays that some dynamics need in a <see cref="PathBlock"/>.</summary>
/// <param name="States">The numbers that make one path's state.</param>
/// <param name="NoisePairs">The random inputs of one step, in the pairs that Box–Muller gives.</param>
internal readonly record struct PathShape(int States, int NoisePairs)
{
    /// <summary>I and Q, each with its noise.</summary>
    public static PathShape Plane => new(States: 2, NoisePairs: 1);

    /// <summary>The power alone.</summary>
    public static PathShape Line => new(States: 1, NoisePairs: 1);
}
