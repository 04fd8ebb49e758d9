namespace FastFade.Cli.Output;

/// <summary>The layout of simulated traces, which come one path after another.</summary>
/// <param name="Paths">The paths.</param>
/// <param name="Samples">The samples of each.</param>
/// <param name="Period">The time between them.</param>
/// <param name="Width">The numbers in a sample: I and then Q of each antenna, or the power.</param>
internal sealed record TraceShape(long Paths, int Samples, double Period, int Width)
{
    public bool HasPhase => Width > 1;

    /// <summary>The antennas whose gains a sample holds.</summary>
    public int Branches => Width / 2;

    /// <summary>The lengths of an array of the traces. Several antennas are its last axis.</summary>
    public string Axes => Branches > 1 ? $"({Paths}, {Samples}, {Branches})" : $"({Paths}, {Samples})";
}
