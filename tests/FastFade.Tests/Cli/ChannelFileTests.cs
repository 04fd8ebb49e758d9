using System.Text.Json.Nodes;
using FastFade.Tests.Release;

namespace FastFade.Tests.Cli;

public sealed class ChannelFileTests : IDisposable
{
    private const string Question = "--quantity longest --at 0.03 --horizon 0.2 --steps 20";

    private static readonly string Drifting = Path.Combine(Stored.Root, "channel-v1.json");
    private static readonly string WithLog = Path.Combine(Stored.Root, "channel-v2.json");

    private readonly Scratch folder = new();

    public void Dispose() => folder.Dispose();

    [Fact]
    [Trait("Category", "Slow")]
    public void TheFileOfAFitGivesItsChannelToTheBitAndAMarginInTheLogsUnit()
    {
        string log = Path.Combine(Stored.Root, "ecd04cc", "iq.npy");
        ChannelFit fit = SignalTrace.Read(log, new() { SamplePeriod = 0.01 }).Fit(new() { ChoosesModel = true });
        Outcome.Done($"fit {log} --sample-period 0.01 --model auto --out {folder["link.json"]} --plot {folder["fit.svg"]}");
        fit.Save(folder["saved.json"]);
        Assert.All(
            (string[])["link.json", "saved.json"], name => Assert.True(ChannelFile.Read(folder[name]).IsSameAs(fit.Channel)));
        Assert.Contains("fades a second", File.ReadAllText(folder["fit.svg"]));

        JsonNode margin = Outcome.Done($"margin --channel {folder["link.json"]} {Question} --probability 0.1 --format json").Json;
        JsonNode row = margin["results"]![2]!;
        Assert.Equal("threshold-dbm", (string?)row["name"]);
        Check.Relative((double)margin["fitErrorDb"]!, (double)row["error"]!, 0.1);
        string back =
            Any.Text($"ccdf --channel {folder["link.json"]} {Question} --threshold-dbm {(double)row["value"]!} --format json");
        Check.Relative(0.1, Outcome.Done(back).Values[0], 0.03);
    }

    [Theory]
    [InlineData("fit.json")]
    [InlineData("fit.csv")]
    [InlineData("fit.txt")]
    [Trait("Category", "Slow")]
    public void WhatTheFirstReleaseWroteGivesItsChannelAndItsErrors(string name)
    {
        string Path(string file) => System.IO.Path.Combine(Stored.Root, "ecd04cc", file);
        string flags = (string)JsonNode.Parse(File.ReadAllText(Path("fit.json")))!["flags"]!;
        JsonNode Margin(string channel) =>
            Outcome.Done($"margin {channel} {Question} --probability 0.1 --format json").Json["results"]![1]!;
        JsonNode stored = Margin($"--channel {Path(name)}");
        Check.Near((double)Margin(flags)["value"]!, (double)stored["value"]!, 1e-3);
        Assert.InRange((double)stored["error"]!, 0.05, 2);
    }

    [Theory]
    [InlineData($"ccdf {Question} --threshold-db -10 --branches 2 --paths 1e4")]
    [InlineData($"tail {Question} --threshold-db -30")]
    [InlineData("fades --sample-period 0.01 --threshold-dbm -80 --at 0.03")]
    [InlineData("moments --horizon 0.2 --steps 20 --threshold-db -10")]
    [Trait("Category", "Slow")]
    public void EveryQuestionTakesAStoredChannelAsItsFlags(string question)
    {
        string flags = (string)JsonNode.Parse(File.ReadAllText(Drifting))!["flags"]!;
        double[] expected = Outcome.Done($"{question} {flags} --format json").Values;
        double[] found = Outcome.Done($"{question} --channel {Drifting} --format json").Values;
        Assert.All(Check.Pairs(expected, found), pair => Check.Relative(pair.First, pair.Second, 2e-3));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void TheSecondVersionHoldsItsLog()
    {
        var log = SignalTrace.Read(Path.Combine(Stored.Root, "ecd04cc", "iq.npy"), new() { SamplePeriod = 0.01 });
        double outage = Enumerable.Range(0, log.Count).Average(n => log.PowerAt(n) < Math.Pow(10, -0.3005) ? 1.0 : 0);
        string count = $"ccdf --channel {WithLog} --method replay --horizon 0.01 --steps 1 --at 0 --threshold-dbm -3.005";
        Check.Relative(outage, Outcome.Done($"{count} --format json").Values[0], 1e-12);
        Assert.Contains("replay", Outcome.Of(count.Replace(WithLog, Drifting)).Error);

        string margin = $"margin --channel {WithLog} {Question} --probability 0.1 --format json";
        double replayed = Outcome.Done($"{margin} --method replay").Values[2];
        Check.Near(replayed, (double)Outcome.Done(margin).Json["replay"]!["levelDbm"]!, 1e-9);
    }

    [Theory]
    [InlineData("channel-v1.json")]
    [InlineData("channel-v2.json")]
    [Trait("Category", "Slow")]
    public void AShardHoldsTheWholeChannel(string name)
    {
        string question =
            $"ccdf --channel {Path.Combine(Stored.Root, name)} {Question} --threshold-db -10 --method mc --paths 1e4";
        Outcome.Done($"{question} --shard 0/1 --out {folder["part.json"]}");
        Assert.Equal(
            Outcome.Done($"{question} --format json").Values, Outcome.Done($"merge {folder["part.json"]} --format json").Values);
    }

    [Theory]
    [InlineData("\"version\": 1", "\"version\": 3", "newer FastFade")]
    [InlineData("\"command\": \"fit\"", "\"command\": \"ccdf\"", "another command")]
    [InlineData("\"others\"", "\"other\"", "lacks the field 'others'")]
    [InlineData("\"spectrum\": \"clarke\"", "\"spectrum\": \"table.txt\"", "damaged")]
    [InlineData("\"doppler-hz\": ", "\"doppler-hz\": -", "Doppler frequency must be")]
    [InlineData("\"doppler-hz\": ", "\"channel\": ", "which this release lacks")]
    [InlineData("\"duration\": ", "\"duration\": [", "cut short, at line")]
    public void ADamagedFileIsRefusedWithItsCause(string whole, string damaged, string cause)
    {
        string path = folder.Write("link.json", File.ReadAllText(Drifting).Replace(whole, damaged));
        Outcome outcome = Outcome.Of($"margin --channel {path} {Question} --probability 0.1");
        Assert.Equal(2, outcome.Code);
        Assert.Matches($"^error: --channel: .*{cause}", outcome.Error);
    }

    [Fact]
    public void ItIsNeverOverruledOrReplaced()
    {
        string path = folder.Write("link.json", File.ReadAllText(Drifting));
        string question = $"margin --channel {path} {Question} --probability 0.1";
        Assert.StartsWith("error: --rate: --channel gives the whole channel", Outcome.Of($"{question} --rate 3").Error);
        Assert.Contains("would be lost", Outcome.Of($"{question} --out {path}").Error);
        Assert.Contains("no file", Outcome.Of(question.Replace("link.json", "absent.json")).Error);
    }
}
