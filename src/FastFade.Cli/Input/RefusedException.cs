namespace FastFade.Cli;

/// <summary>Input that the command will not run. The message names the flag, the cause and the mend.</summary>
internal sealed class RefusedException(string message) : Exception(message)
{
    /// <summary>Puts a flag's name in the place of the parameter's that the library named.</summary>
    public static RefusedException From(ArgumentException refusal, string flag) =>
        new($"{flag}: {refusal.Message.Replace($" (Parameter '{refusal.ParamName}')", "", StringComparison.Ordinal)}");
}
