using FastFade.Core.Files;

namespace FastFade.Cli.Shell;

/// <summary>Where a command writes, and how its user interrupts it.</summary>
internal sealed record Terminal(TextWriter Output, TextWriter Error, bool ShowsProgress, CancellationToken Interrupt)
{
    /// <summary>Reads a variable of the environment.</summary>
    public Func<string, string?> Variable { get; init; } = Environment.GetEnvironmentVariable;

    /// <summary>Opens the standard input for bytes.</summary>
    public Func<Stream> OpenInput { get; init; } = Console.OpenStandardInput;

    /// <summary>Opens the standard output for bytes.</summary>
    public Func<Stream> OpenOutput { get; init; } = OutputPlace.OpenStandardOutput;
}
