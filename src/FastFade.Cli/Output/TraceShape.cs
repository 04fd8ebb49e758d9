namespace FastFade.Cli.Output;

/// <summary>The layout of simulated traces, which come one path after another.</summary>
/// <param name="Paths">The paths.</param>
/// <param name="Samples">The samples of each.</param>
/// <param name="Period">The time between them.</param>
/// <param name="Width">The numbers in a sample: I and then Q, or the power.</param>
internal sealed record TraceShape(long Paths, int Samples, double Period, int Width)
{
    public bool HasPhase => Width == 2;
}
