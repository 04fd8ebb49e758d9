namespace FastFade.Cli.Shell;

/// <summary>Where a command writes, and how its user interrupts it.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool ShowsProgress, CancellationToken Interrupt)
{
    /// <summary>Reads a variable of the environment.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;
}
