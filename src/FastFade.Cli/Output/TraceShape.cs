namespace FastFade.Cli.Output;

/// <summary>The layout of simulated traces, which come one path after another.</summary>
/// <param name="Paths">The paths.</param>
/// <param name="Samples">The samples of each.</param>
/// <param name="Period">The time between them.</param>
/// <param name="GainAxes">The axes of a sample's gains, the slowest first. Null where a sample is a power.</param>
internal sealed record TraceShape(long Paths, int Samples, double Period, (string Name, int Length)[]? GainAxes)
{
    public bool HasPhase => GainAxes is not null;

    /// <summary>The complex gains that a sample holds.</summary>
    public int Gains { get; } = GainAxes?.Aggregate(1, (gains, axis) => gains * axis.Length) ?? 0;

    /// <summary>The numbers in a sample: I and then Q of each gain, or the power.</summary>
    public int Width => HasPhase ? 2 * Gains : 1;

    /// <summary>The lengths of an array of the traces.</summary>
    public string Axes => $"({Paths}, {Samples}{string.Concat((GainAxes ?? []).Select(axis => $", {axis.Length}"))})";

    /// <summary>What the gains of a sample are, in words. It is empty where they are no more than the antennas.</summary>
    public string Order => GainAxes is null or [] or [("branch", _)]
        ? ""
        : $", by {string.Join(" and in that by ", GainAxes.Select(axis => axis.Name))}";
}
