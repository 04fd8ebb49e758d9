namespace FastFade;

/// <summary>
/// An approximation of log v and its derivatives, where v is the chance that a path still reaches a count of faded samples.
/// It is kept for each number of fades that are still needed, and of clear samples that can still be spared.
/// </summary>
/// <remarks>A guide only steers. Its errors cost a sampler variance, and never bias.</remarks>
internal sealed class Guide(GuideShape shape, Lattice lattice)
{
    /// <summary>Stands for the logarithm of 0, since a guide must not rule out a path that can still succeed.</summary>
    public const float Hopeless = -800;

    private readonly float[] table = new float[shape.NeededRows * shape.SpareRows * lattice.Count];
    private readonly int nodes = lattice.Count, perNeeded = shape.SpareRows * lattice.Count;
    private readonly double rowsPerSample = shape.RowsPerSample;

    /// <summary>Whether v is that of a sampled fade time, and not of the continuous one.</summary>
    public bool IsOfSamples { get; init; }

    /// <summary>The lattice's values in one row of the table. Row 0 of each is one fade needed, and none to spare.</summary>
    public Span<float> Row(int needed, int spare) => table.AsSpan((needed * perNeeded) + (spare * nodes), nodes);

    /// <summary>log v at a state, given the fades that the samples after it must hold and how many samples those are.</summary>
    [MethodImpl(AggressiveInlining)]
    public Jet At(double i, double q, double needed, double remaining)
    {
        if (needed <= 0 || needed > remaining)
        {
            return default(Jet) with { Value = needed <= 0 ? 0 : double.NegativeInfinity };
        }

        double across = (needed - 1) * rowsPerSample, along = (remaining - needed) * rowsPerSample;
        int neededRow = double.ConvertToIntegerNative<int>(across), spareRow = double.ConvertToIntegerNative<int>(along);
        Blend values = new(
            table.AsSpan((neededRow * perNeeded) + (spareRow * nodes)),
            perNeeded,
            nodes,
            (float)(across - Math.Floor(across)),
            (float)(along - Math.Floor(along)));

        // Naming the common lattice lets its parabola be inlined into the samplers' loops.
        return lattice is RadialLattice radial ? radial.At(values, i, q) : lattice.At(values, i, q);
    }
}
