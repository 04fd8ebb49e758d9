namespace FastFade;

/// <summary>A block of paths at one sample, with one aligned array for each quantity.</summary>
internal sealed class PathBlock(int capacity, Backend backend)
{
    public Backend Backend => backend;

    public RandomStreams Random { get; } = new(capacity, backend);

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

    [MethodImpl(AggressiveInlining)]
    public void DrawNormals() => Random.DrawNormals(FirstNoise, SecondNoise);

    /// <summary>Draws a standard normal as the first noise and a unit-scale gamma variate as the second.</summary>
    public void DrawNormalAndGamma(double shape)
    {
        DrawNormals();
        backend.Run(new GammaKernel(Random, SecondNoise, shape));
    }

    /// <summary>Adds one to a count in the lanes whose power is below the threshold's.</summary>
    [MethodImpl(AggressiveInlining)]
    public static V CountFade<V>(V faded, V power, V powerThreshold)
        where V : unmanaged, ILanes<V> => V.AddWhere(V.Less(power, powerThreshold), faded, 1.0);
}
