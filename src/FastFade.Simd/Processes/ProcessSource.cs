using System.Numerics;
using FastFade.Simd.Random;

namespace FastFade.Simd.Processes;

/// <summary>
/// A linear map from standard normals to the samples of a stationary Gaussian process of variance 1. Threads can share it.
/// </summary>
/// <remarks>Where the correlation is complex, the process has two components, I and Q, each of variance 1.</remarks>
internal abstract class ProcessSource
{
    /// <summary>The samples of every chunk. The last may reach past the window.</summary>
    public abstract int ChunkSamples { get; }

    /// <summary>The variance by which a sample may differ from one of the true process.</summary>
    public abstract double Noise { get; }

    /// <summary>The largest error in ρ across the window, beyond that noise.</summary>
    public virtual double CorrelationError => 0;

    /// <summary>The covariance of two components, where ρ is across the lag from the second to the first.</summary>
    public static double Covariance(Complex rho, int first, int second) =>
        first == second ? rho.Real : (first - second) * rho.Imaginary;

    /// <summary>How many normals the first samples depend on, rounded up to an even number.</summary>
    public abstract int NormalsFor(int samples);

    /// <summary>
    /// Prepares it for <see cref="RoughNormals"/>, and bounds a sample's error and size where no normal is an outlier. It
    /// is null where the source takes doubles only.
    /// </summary>
    public virtual (double Error, double Largest)? InFloats(int samples) => null;

    public abstract IProcessStream NewStream(NormalFeed normals, Backend backend);

    /// <summary>The stream of a window in floats, for a source that has a bound <see cref="InFloats"/>.</summary>
    public virtual IProcessStream NewRoughStream(RoughStreams random, int samples, Backend backend) =>
        NewStream(new(random, random.HasNoOutlier.Length, preset: new(0)), backend);
}
