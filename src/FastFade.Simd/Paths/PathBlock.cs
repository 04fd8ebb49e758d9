using System.Runtime.InteropServices;

namespace FastFade;

/// <summary>A block of paths at one sample, with one aligned array for each quantity.</summary>
/// <remarks>In single precision, each double of the arrays is the room of two paths, and each count is of such pairs.</remarks>
internal sealed class PathBlock(int capacity, Backend backend, Precision precision = Precision.Double)
{
    public Backend Backend => backend;

    public RandomStreams Random { get; } = new(capacity, backend, precision);

    /// <summary>I, or the power R where that is the whole state.</summary>
    public AlignedBuffer First { get; } = new(Backends.Padded(capacity));

    /// <summary>Q. Unused where the state is the power.</summary>
    public AlignedBuffer Second { get; } = new(Backends.Padded(capacity));

    /// <summary>The random inputs of the next step.</summary>
    public AlignedBuffer FirstNoise { get; } = new(Backends.Padded(capacity));

    /// <inheritdoc cref="FirstNoise"/>
    public AlignedBuffer SecondNoise { get; } = new(Backends.Padded(capacity));

    /// <summary>The faded samples so far, the current one included. Whole numbers, held as doubles to stay in lanes.</summary>
    public AlignedBuffer Faded { get; } = new(Backends.Padded(capacity));

    /// <summary>The paths in use, padded to whole vectors.</summary>
    public int Count => Random.Count;

    /// <summary>Clears the block, and gives it the streams of consecutive paths.</summary>
    public void Reset(ulong seed, long firstPath, int count)
    {
        Random.Seed(seed, firstPath, count);
        First.Span.Clear();
        Second.Span.Clear();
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
            MemoryMarshal.Cast<double, float>(values.Span).Fill((float)value);
        }
        else
        {
            values.Span.Fill(value);
        }
    }

    [MethodImpl(AggressiveInlining)]
    public void DrawNormals() => Random.DrawNormals(FirstNoise, SecondNoise);

    /// <summary>Draws a standard normal as the first noise and a unit-scale gamma variate as the second.</summary>
    public void DrawNormalAndGamma(double shape)
    {
        DrawNormals();
        Run(new GammaKernel(Random, SecondNoise, shape));
    }
}
