using System.CommandLine;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Files;

namespace FastFade.Cli.Storage;

/// <summary>The files that a command reads.</summary>
internal static class InputFile
{
    /// <summary>Refuses an output flag that would replace a file from which the channel is read.</summary>
    public static void CheckChannel(ParseResult parsed, params Flag[] outputs)
    {
        if (Array.FindAll(parsed.Given().InputFiles(), File.Exists) is [_, ..] paths)
        {
            Check(paths, parsed, outputs);
        }
    }

    /// <summary>Refuses a file that is not there, or that one of the output flags would replace.</summary>
    public static void Check(IReadOnlyList<string> paths, ParseResult parsed, params Flag[] outputs)
    {
        if (paths.FirstOrDefault(path => !File.Exists(path)) is { } absent)
        {
            throw new RefusedException(
                absent.StartsWith("--", StringComparison.Ordinal)
                    ? $"'{absent}' is not a known flag. See 'fastfade {parsed.CommandResult.Command.Name} --help'."
                    : $"{absent}: {(Directory.Exists(absent) ? "It is a folder, not a file" : "There is no such file")}.");
        }

        foreach (Flag flag in outputs)
        {
            if (flag.Text(parsed) is { } output && FileIdentity.ReplacedBy(output, paths) is { } input)
            {
                string role = input == output ? "also an input" : $"the input '{input}' by another name";
                throw flag.Refuse($"'{output}' is {role}, and would be lost. Choose another name.");
            }
        }
    }
}
