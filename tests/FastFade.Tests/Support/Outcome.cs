using System.Text.Json.Nodes;
using FastFade.Cli;
using FastFade.Cli.Shell;

namespace FastFade.Tests;

/// <summary>What the command printed and returned.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public double[] Values => [.. Json["results"]!.AsArray().Select(row => (double)row!["value"]!)];

    /// <summary>Runs a command line. Spaces part its words, except those in the paths of the tests' own folders.</summary>
    public static Outcome Of(string args, Func<string, string?>? variable = null, CancellationToken interrupt = default)
    {
        using StringWriter output = new(), error = new();
        Terminal terminal = new(output, error, ShowsProgress: false, interrupt) { Variable = variable ?? (_ => null) };
        return new(App.Run(Words(args), terminal), $"{output}", $"{error}");
    }

    /// <summary>Runs a command line that must succeed.</summary>
    public static Outcome Done(string args)
    {
        Outcome outcome = Of(args);
        Assert.True(outcome.Code == 0, $"Exit code {outcome.Code}: {outcome.Error}");
        return outcome;
    }

    private static string[] Words(string args)
    {
        const char KeptSpace = '\0';
        foreach (string folder in (string[])[Scratch.Root, AppContext.BaseDirectory])
        {
            args = args.Replace(folder, folder.Replace(' ', KeptSpace), StringComparison.Ordinal);
        }

        return [.. args.Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(word => word.Replace(KeptSpace, ' '))];
    }
}
