using System.Text.Json.Nodes;
using System.Text.RegularExpressions;
using FastFade.Bench.Commands;
using FastFade.Bench.Results;

namespace FastFade.Tests.Release;

/// <summary>Every later build takes a release's flags, and keeps its exit codes and its columns.</summary>
public sealed class SurfaceTests : IDisposable
{
    private readonly Scratch output = new();

    public static TheoryData<string> Releases => [.. Stored.Releases];

    public static TheoryData<string, string> Refused => Stored.Keys("refused", "call");

    public void Dispose() => output.Dispose();

    [Theory]
    [MemberData(nameof(Releases))]
    public void EveryFlagAndWordIsStillOffered(string release)
    {
        JsonNode[] commands = [.. Stored.Records(release, "flags")];
        Assert.NotEmpty(commands);
        foreach (JsonNode command in commands)
        {
            string help = Help((string)command["program"]!, (string)command["command"]!);
            foreach (var (flag, words) in command["flags"]!.AsObject())
            {
                Match offer = Regex.Match(help, $"^  {flag} <(.*?)>", RegexOptions.Multiline);
                Assert.True(offer.Success, $"{command["command"]} has lost {flag}.");
                Assert.Empty(words!.AsArray().Select(word => (string?)word).Except(offer.Groups[1].Value.Split('|')));
            }
        }
    }

    [Theory]
    [MemberData(nameof(Refused))]
    public void BadInputKeepsItsExitCode(string release, string call) =>
        Assert.Equal((int)Stored.Call(release, "refused", call)["code"]!, Outcome.Of(Stored.Expand(call, release, output)).Code);

    /// <summary>A script may read CSV by position, so a new column comes last. One call stands for each stored header.</summary>
    [Theory]
    [MemberData(nameof(Releases))]
    [Trait("Category", "Slow")]
    public void ColumnsKeepTheirPlaces(string release)
    {
        JsonNode[] calls = [.. Stored.Records(release, "deterministic").Concat(Stored.Records(release, "seeded"))
            .DistinctBy(call => $"{call["output"]!["command"]} {call["columns"]}")];
        Assert.NotEmpty(calls);
        foreach (JsonNode call in calls)
        {
            using Scratch folder = new();
            string[] stored = $"{call["columns"]}".Split(',');
            string csv = Outcome.Of(Stored.Expand($"{call["call"]} --format csv", release, folder)).Output;
            Assert.Equal(stored, csv.Split(Environment.NewLine)[0].Split(',').Take(stored.Length));
        }
    }

    [Fact]
    public void AStoredBenchmarkResultOpensWhole()
    {
        string path = Path.Combine(Stored.Root, "bench-result-v1.json");
        ResultFile.Read(path).Write(output["again.json"]);
        Agreement.Holds(JsonNode.Parse(File.ReadAllText(path)), JsonNode.Parse(File.ReadAllText(output["again.json"])));
    }

    private static string Help(string program, string command)
    {
        if (program == "fastfade")
        {
            return Outcome.Done($"{command} --help").Output;
        }

        using StringWriter help = new();
        Assert.Equal(0, Tool.Run([command, "--help"], help, TextWriter.Null));
        return $"{help}";
    }
}
