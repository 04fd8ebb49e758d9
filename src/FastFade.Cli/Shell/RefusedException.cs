namespace FastFade.Cli.Shell;

/// <summary>Input that the command will not run. The message names the flag, the cause and the remedy.</summary>
internal sealed class RefusedException(string message) : Exception(message)
{
    /// <summary>A corrected command, which is printed on a line of its own.</summary>
    public string? Suggestion { get; init; }
}
