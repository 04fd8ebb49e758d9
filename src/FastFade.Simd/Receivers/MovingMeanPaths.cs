using FastFade.Core.Dynamics;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;
using FastFade.Simd.Tallies;

namespace FastFade.Simd.Receivers;

/// <summary>The levels of any link's fast fading, times a local mean that moves. No member allocates.</summary>
/// <remarks>All tries of a message have the local mean of its first.</remarks>
/// <param name="link">Has the local mean's law.</param>
/// <param name="fading">The true levels with no shadowing.</param>
/// <param name="scores">The local mean's scores.</param>
/// <param name="samples">The samples of the window. Levels past it get no local mean.</param>
/// <param name="backend">The vector width.</param>
internal class MovingMeanPaths(Link link, ILevelPaths fading, ScorePaths scores, long samples, Backend backend) : ILevelPaths
{
    public int Paths => fading.Paths;

    public int ChunkSamples => fading.ChunkSamples;

    /// <summary>The samples that have been given.</summary>
    protected long Done { get; set; }

    public void Reset(ulong seed, PathSet firstPath)
    {
        fading.Reset(seed, firstPath);
        scores.Reset(seed, firstPath);
        Done = 0;
    }

    public void WriteThresholds(double threshold, AlignedBuffer thresholds) => fading.WriteThresholds(threshold, thresholds);

    [MethodImpl(Backends.HotLoop)]
    public AlignedBuffer NextLevels()
    {
        AlignedBuffer levels = fading.NextLevels();
        int length = (int)Math.Clamp(samples - Done, 0, ChunkSamples) * Paths;
        for (int at = 0; at < length;)
        {
            AlignedBuffer factors = scores.Take((length - at) / Paths);
            LocalMeanFactors.Write(link, backend, factors, value: 1, exponent: 1, factors);
            backend.Run(new Products(levels.Slice(at, factors.Length), factors));
            at += factors.Length;
        }

        Done += ChunkSamples;
        return levels;
    }
}

/// <summary>Such a window as a function of its normals: those of the fast fading, and then the local mean's.</summary>
internal sealed class MappedMovingMeanPaths(Link link, IMappedPaths fading, ScorePaths scores, int samples, Backend backend)
    : MovingMeanPaths(link, fading, scores, samples, backend), IMappedPaths
{
    private readonly ScorePaths scores = scores;

    public int Normals => fading.Normals + scores.Normals;

    public RandomStreams Random => fading.Random;

    [MethodImpl(Backends.HotLoop)]
    public void Load(ReadOnlySpan<double> normals)
    {
        fading.Load(normals[..fading.Normals]);
        scores.Load(normals[fading.Normals..]);
        Done = 0;
    }
}
