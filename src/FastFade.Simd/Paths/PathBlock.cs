using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade.Simd.Paths;

/// <summary>A block of paths at one sample, with one aligned array for each quantity.</summary>
/// <remarks>In single precision, each double of the arrays holds the floats of two paths, and counts are of pairs.</remarks>
internal sealed class PathBlock(PathShape shape, int capacity, Backend backend, Precision precision = Precision.Double)
{
    /// <summary>20 KB, which leaves a third of the smallest first-level cache to the block's own arrays.</summary>
    public const int StagedDoubles = 2560;

    public Backend Backend => backend;

    /// <summary>Scratch space between the loops of one kernel. It holds at least two arrays.</summary>
    public AlignedBuffer Stages { get; } = new(Math.Max(StagedDoubles, 2 * Backends.Padded(capacity)));

    public RandomStreams Random { get; } = new(capacity, backend, precision);

    /// <summary>The state, such as I and Q, or the power R alone.</summary>
    public AlignedBuffer[] State { get; } = Arrays(shape.States, capacity);

    /// <summary>The random inputs of the next step.</summary>
    public AlignedBuffer[] Noise { get; } = Arrays(2 * shape.NoisePairs, capacity);

    /// <summary>The faded samples so far, the current one included. Whole numbers, held as doubles to stay in lanes.</summary>
    public AlignedBuffer Faded { get; } = new(Backends.Padded(capacity));

    /// <summary>Two arrays in which <see cref="RunLengths"/> keeps its counts from step to step.</summary>
    public AlignedBuffer[] Runs { get; } = Arrays(2, capacity);

    /// <summary>The paths in use, padded to whole vectors.</summary>
    public int Count => Random.Count;

    /// <summary>Clears the block, and gives it the streams of some paths.</summary>
    public void Reset(ulong seed, PathSet firstPath, int count)
    {
        Random.Seed(seed, firstPath, count);
        foreach (AlignedBuffer state in State)
        {
            state.Span.Clear();
        }

        Faded.Span.Clear();
    }

    /// <summary>Runs a kernel at the block's width and precision.</summary>
    [MethodImpl(AggressiveInlining)]
    public void Run<TKernel>(TKernel kernel)
        where TKernel : IKernel => backend.Run(precision, kernel);

    /// <summary>Gives every path the same value in one of the arrays.</summary>
    public void Fill(AlignedBuffer values, double value)
    {
        if (precision == Precision.Single)
        {
            values.Floats.Fill((float)value);
        }
        else
        {
            values.Span.Fill(value);
        }
    }

    /// <summary>Fills every noise with standard normals.</summary>
    [MethodImpl(AggressiveInlining)]
    public void DrawNormals()
    {
        for (int n = 0; n < Noise.Length; n += 2)
        {
            Random.DrawNormals(Noise[n], Noise[n + 1]);
        }
    }

    /// <summary>Draws a standard normal as the first noise and a unit-scale gamma variate as the second.</summary>
    public void DrawNormalAndGamma(double gammaShape)
    {
        DrawNormals();
        Run(new GammaKernel(Random, Noise[1], Stages, gammaShape));
    }

    private static AlignedBuffer[] Arrays(int count, int capacity) =>
        [.. Enumerable.Range(0, count).Select(_ => new AlignedBuffer(Backends.Padded(capacity)))];
}
