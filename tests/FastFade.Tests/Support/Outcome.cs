using System.Text.Json.Nodes;
using FastFade.Cli;

namespace FastFade.Tests;

/// <summary>What the command printed and returned.</summary>
internal sealed record Outcome(int Code, string Output, string Error)
{
    public JsonNode Json => JsonNode.Parse(Output)!;

    public double[] Values => [.. Json["results"]!.AsArray().Select(row => (double)row!["value"]!)];

    public static Outcome Of(string args, Func<string, string?>? variable = null, CancellationToken interrupt = default)
    {
        using StringWriter output = new(), error = new();
        Terminal terminal = new(output, error, ShowsProgress: false, interrupt) { Variable = variable ?? (_ => null) };
        return new(App.Run(args.Split(' ', StringSplitOptions.RemoveEmptyEntries), terminal), $"{output}", $"{error}");
    }
}
