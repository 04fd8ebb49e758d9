namespace FastFade.Cli;

/// <summary>The layout of simulated traces, which come one path after another.</summary>
/// <param name="Paths">The paths.</param>
/// <param name="Samples">The samples of each.</param>
/// <param name="Period">The time between them.</param>
/// <param name="HasPhase">Whether a sample is I and then Q, and not the power.</param>
internal sealed record TraceShape(long Paths, int Samples, double Period, bool HasPhase)
{
    public int Width => HasPhase ? 2 : 1;
}
