using System.CommandLine;
using FastFade.Bench.Common;
using FastFade.Core.Files;

namespace FastFade.Bench.Commands;

/// <summary>The flags that several commands share, and their checks.</summary>
internal static class Flags
{
    public static Option<string> Filter() =>
        new("--filter") { Description = "Only the benchmarks whose names hold this text: the profile's, or else any." };

    /// <summary>Refuses a place that cannot be written, or that holds an input.</summary>
    public static void CheckOutput(Option flag, string? path, string[] inputs)
    {
        if (path is null)
        {
            return;
        }

        if (OutputPlace.UnsupportedReason(path) is { } reason)
        {
            throw new BadInputException($"{flag.Name}: {reason}");
        }

        if (FileIdentity.ReplacedBy(path, inputs) is { } input)
        {
            throw new BadInputException($"{flag.Name}: '{path}' would replace the input '{input}'. Choose another name.");
        }
    }
}
