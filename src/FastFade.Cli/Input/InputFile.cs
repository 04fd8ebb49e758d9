using System.CommandLine;

namespace FastFade.Cli;

/// <summary>The files that a command reads.</summary>
internal static class InputFile
{
    /// <summary>Refuses a file that cannot be read, or that one of the output flags would overwrite.</summary>
    public static void Check(IEnumerable<string> paths, ParseResult parsed, params Flag[] outputs)
    {
        foreach (string path in paths)
        {
            if (!File.Exists(path))
            {
                throw new RefusedException(
                    path.StartsWith("--", StringComparison.Ordinal)
                        ? $"'{path}' is not a known flag. See 'fastfade {parsed.CommandResult.Command.Name} --help'."
                        : $"{path}: {(Directory.Exists(path) ? "It is a folder, not a file" : "There is no such file")}.");
            }

            foreach (Flag flag in outputs)
            {
                if (flag.Text(parsed) is { } output && OutputFile.AreSame(output, path))
                {
                    throw flag.Refuse($"'{output}' is also an input, and would be lost. Choose another name.");
                }
            }
        }
    }
}
