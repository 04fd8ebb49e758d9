using System.CommandLine;
using System.Text.Json.Nodes;
using FastFade.Cli.Parsing;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;

namespace FastFade.Tests;

/// <summary>One case of a file in tests/reference.</summary>
internal sealed class Reference(JsonNode node)
{
    public static TheoryData<string> Names(string file) => [.. All(file).Select(reference => reference.Name)];

    public static IEnumerable<Reference> All(string file) =>
        JsonNode.Parse(File.ReadAllText(Path.Combine(AppContext.BaseDirectory, "reference", $"{file}.json")))!
            .AsArray().Select(node => new Reference(node!));

    public static Reference Of(string file, string name) => All(file).Single(reference => reference.Name == name);

    public static Reference Sampled(string name) => Of("sampled", name);

    /// <summary>The first table of Ben Amar et al. (2025), with 100 samples.</summary>
    public static FadeProblem TableOne { get; } = Sampled("table-1").Problem;

    public JsonNode Node => node;

    public string Name => (string)node["name"]!;

    public string Args => (string)node["args"]!;

    public FadeProblem Problem => Parse(Args).Problem;

    public DistributionOptions Options => Parse(Args).Options;

    /// <summary>Entry j is the chance of at least j faded samples.</summary>
    public double[] AtLeast => [.. node["atLeast"]!.AsArray().Select(value => (double)value!)];

    public double this[string field] => (double)node[field]!;

    public static (FadeProblem Problem, DistributionOptions Options) Parse(string args)
    {
        Command command = new("test");
        Array.ForEach(CommandLineSettings.Flags([.. ProblemSettings.All, .. RunSettings.All]), command.Add);
        ParseResult parsed = command.Parse(args);
        Assert.Empty(parsed.Errors);
        return (parsed.Given().ToProblem(), parsed.Given().ToDistributionOptions());
    }
}
