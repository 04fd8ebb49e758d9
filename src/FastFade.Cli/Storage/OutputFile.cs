using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Files;

namespace FastFade.Cli.Storage;

/// <summary>The files that a command writes.</summary>
internal static class OutputFile
{
    /// <summary>Refuses a place that cannot be written, before any long work.</summary>
    public static void Check(Flag flag, string path)
    {
        if (OutputPlace.UnsupportedReason(path) is { } reason)
        {
            throw flag.Refuse(reason);
        }
    }

    /// <summary>Where to print messages while writing a file: to the standard error if the file is the standard output.</summary>
    public static Terminal Beside(string? path, Terminal terminal) =>
        path is not null && OutputPlace.IsStandardOutput(path) ? terminal with { Output = terminal.Error } : terminal;
}
