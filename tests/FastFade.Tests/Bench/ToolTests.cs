using System.Text;
using System.Text.Json.Nodes;
using FastFade.Bench.Commands;
using FastFade.Bench.Measuring;
using FastFade.Bench.Results;

namespace FastFade.Tests.Bench;

/// <summary>The tool's judgements, on made-up times. Nothing here is timed.</summary>
public sealed class ToolTests : IDisposable
{
    private const string Fused = "Kernels/FusedRayleigh/Scalar";

    private readonly DirectoryInfo folder = Directory.CreateTempSubdirectory();

    public void Dispose() => folder.Delete(recursive: true);

    [Theory]
    [InlineData(1.0, 0.02, 0)]
    [InlineData(0.5, 0.02, 0)]
    [InlineData(1.15, 0.02, 1)]
    [InlineData(1.04, 0.002, 0)]
    [InlineData(1.15, 1, 0)]
    public void ARegressionNeedsBothRankAndSize(double ratio, double noise, int code)
    {
        var (exit, text) = Run("compare", Save(Timed(Fused, 1, noise)), Save(Timed(Fused, ratio, noise)));
        Assert.Equal((code, code == 1), (exit, text.Contains("**slower**", StringComparison.Ordinal)));
    }

    [Theory]
    [InlineData("--threshold 3", 1)]
    [InlineData("--threshold 10%", 0)]
    [InlineData("--threshold 3 --filter OTHER", 0)]
    [InlineData("--filter neither", 2)]
    [InlineData("--threshold -1", 2)]
    [InlineData("--threshold NaN", 2)]
    public void AThresholdAndAFilterChooseWhatCounts(string flags, int code)
    {
        Measurement other = Timed("other", 1, 0.002);
        string before = Save(Timed(Fused, 1, 0.002), other), after = Save(Timed(Fused, 1.05, 0.002), other);
        Assert.Equal(code, Run(["compare", before, after, .. flags.Split(' ')]).Code);
    }

    [Fact]
    public void MoreBenchmarksAskForMoreEvidence()
    {
        Measurement[] others = [.. Enumerable.Range(0, 40).Select(n => Timed($"other{n}", 1, 0.02))];
        var (before, after) = (Timed(Fused, 1, 0.35), Timed(Fused, 1.15, 0.35));
        Assert.Equal(1, Run("compare", Save(before), Save(after)).Code);
        Assert.Equal(0, Run("compare", Save([before, .. others]), Save([after, .. others])).Code);
    }

    [Fact]
    public void AllocationsAndGapsAlwaysFailButPeersNever()
    {
        Measurement own = Timed(Fused, 1, 0.02), peer = Timed("peer", 1, 0.02) with { IsPeer = true };
        string old = Save(own, peer);
        Assert.Equal(0, Run("compare", old, Save(own, peer with { IsSkipped = true, Samples = [] })).Code);
        Assert.Equal(1, Run("compare", old, Save(peer)).Code);
        Assert.Equal(1, Run("compare", old, Save("Other CPU", own with { AllocatedBytes = 24 })).Code);
        Assert.Equal(3, Run("compare", old, Save("Other CPU", Timed(Fused, 2, 0.02))).Code);
        Assert.Equal(3, Run("compare", old, Save(own with { Samples = [9] })).Code);
    }

    [Theory]
    [InlineData("empty", "empty")]
    [InlineData("truncated", "cut short")]
    [InlineData("foreign", "not a result file")]
    [InlineData("newer", "version 2")]
    [InlineData("incomplete", "damaged")]
    [InlineData("negative", "above 0")]
    public void ABadFileIsRefusedWithItsCause(string kind, string cause)
    {
        string path = Save(Timed(Fused, kind == "negative" ? -1 : 1, 0.02)), text = File.ReadAllText(path);
        File.WriteAllText(path, kind switch
        {
            "empty" => "",
            "truncated" => text[..^40],
            "foreign" => "[1, 2]",
            "newer" => text.Replace("\"version\": 1", "\"version\": 2", StringComparison.Ordinal),
            "incomplete" => text.Replace("samples", "times", StringComparison.Ordinal),
            _ => text,
        });
        var (code, message) = Run("compare", path, path);
        Assert.Equal(2, code);
        Assert.Contains(cause, message, StringComparison.Ordinal);
    }

    [Fact]
    public void StoredBaselinesOpenInAnyUnicodeEncoding()
    {
        static string[] In(string folder, string pattern) =>
            Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, folder), pattern, SearchOption.AllDirectories);
        string[] stored = [.. In("baselines", "quick.json"), .. In("stored", "bench-result-v1-*.json")];
        Assert.NotEmpty(stored);
        Assert.All(stored, path =>
        {
            string copy = Path.Combine(folder.FullName, "copy.json");
            File.WriteAllText(copy, File.ReadAllText(path), Encoding.Unicode);
            Assert.Equal(0, Run("compare", path, copy).Code);
        });
    }

    [Fact]
    public void TheTableAndTheChartHaveEachCpu()
    {
        string chart = Path.Combine(folder.FullName, "chart.svg");
        var (_, table) = Run("table", Save("First", Timed(Fused, 2, 0)), Save("Second", Timed(Fused, 3, 0)), "--chart", chart);
        Assert.Contains($"| {Fused} | path-step | 2 ± 0% | 3 ± 0% | 1.5 |", table, StringComparison.Ordinal);
        Assert.Matches(@"First: \S*0\.json \| Second: .*1\.json", table);
        Assert.Contains("Second, scalar", File.ReadAllText(chart), StringComparison.Ordinal);
    }

    [Fact]
    public void TheTableNamesItsCommitsAndEndsWithAMeanOfTheSharedKernels()
    {
        Measurement Wide(string kernel, double time) => Timed($"Kernels/{kernel}/V512", time, 0) with { Backend = "V512" };
        string first = Save(Timed(Fused, 2, 0), Timed("Kernels/Other/Scalar", 8, 0), Timed("Kernels/Gone/Scalar", 99, 0));
        string second =
            Save(Timed(Fused, 4, 0), Timed("Kernels/Other/Scalar", 16, 0), Wide("FusedRayleigh", 1), Wide("Other", 9));
        Assert.DoesNotContain("warning", Run("table", first, second).Text, StringComparison.Ordinal);

        (ResultFile.Read(second) with { Commit = "0123456789" }).Write(second);
        string table = Run("table", first, second).Text;
        Assert.Matches(@"\| commit \|  \| \w{7} \| 0123456 \|", table);
        Assert.Contains(
            "| geometric mean/V512 | of 2 kernels |  | 3 |  |\n| geometric mean/Scalar | of 2 kernels | 4 | 8 | 2 |\nwarning",
            table,
            StringComparison.Ordinal);
    }

    [Fact]
    public void AHostsOwnBenchmarksAreJudgedByTheSameTest()
    {
        string before = Path.Combine(AppContext.BaseDirectory, "reference", "benchmarkdotnet-brief.json");
        string Changed(Action<JsonNode> change)
        {
            JsonNode report = JsonNode.Parse(File.ReadAllText(before))!;
            change(report["Benchmarks"]![0]!);
            string path = Path.Combine(folder.FullName, "host.json");
            File.WriteAllText(path, report.ToJsonString());
            return path;
        }

        static void Slow(JsonNode entry) => entry["Statistics"]!["OriginalValues"] =
            new JsonArray([.. entry["Statistics"]!["OriginalValues"]!.AsArray().Select(time => (JsonNode)(2 * (double)time!))]);
        var (code, text) = Run("compare", before, Changed(Slow));
        Assert.Equal(1, code);
        Assert.Contains("| Host.Modem.Demodulate(Symbols: 64) | 1,150 | 2 | **slower** |", text, StringComparison.Ordinal);
        Assert.Equal(1, Run("compare", before, Changed(entry => entry["Memory"]!["BytesAllocatedPerOperation"] = 24)).Code);
        Assert.Equal(1, Run("compare", before, Changed(entry => entry["Statistics"] = null)).Code);
        Assert.Equal(0, Run("compare", Changed(entry => entry.AsObject().Remove("Memory")), before).Code);
        Assert.Equal(2, Run("compare", before, Changed(entry => entry.AsObject().Remove("FullName"))).Code);

        // One benchmark of this file failed, and the other is too quick to have a time.
        string untimed = before.Replace("brief", "full", StringComparison.Ordinal);
        Assert.Equal(3, Run("compare", untimed, untimed).Code);
    }

    [Fact]
    public void TheGateTakesTheMainJobAndTheStreamsAndSaysWhatElseItNeeds()
    {
        string[] usual = [.. Suite.ForGate(filter: null).Select(each => each.Name)];
        Assert.Superset(new HashSet<string> { Fused, "MainJob/OneThread/100000", "Streams/DelayLine" }, usual.ToHashSet());
        Assert.DoesNotContain("MainJob/StagedCpp/100000", usual);
        Assert.Equal("Solvers/ExactRice", Assert.Single(Suite.ForGate("Solvers/ExactRice")).Name);

        var (code, text) = Run("gate", "HEAD", "HEAD", "--repository", folder.FullName);
        Assert.Equal(2, code);
        Assert.Contains("name a clone of FastFade with --repository", text, StringComparison.Ordinal);
    }

    /// <summary>A neighbour's load, which is far larger than the slowdown, is the same on both sides of a pair.</summary>
    [Theory]
    [InlineData(new[] { 1.0 }, 0)]
    [InlineData(new[] { 1.15, 1.15, 1.15 }, 1)]
    [InlineData(new[] { 1.15, 1.0 }, 0)]
    public void TheGateSeesThroughNoiseAndConfirmsInFreshProcesses(double[] slowdowns, int code)
    {
        int started = 0;
        Comparison result =
            Gate.Run(() => new MadeUpWorker(1), () => new MadeUpWorker(slowdowns[started++]), filter: "", Finding.UsualRatio);
        Assert.Equal((code, slowdowns.Length), ((int)result.Verdict, started));
    }

    /// <summary>Each number is the slowdown of one pair of processes, in turn. The first pair only lists the kernels.</summary>
    [Theory]
    [InlineData(new[] { 1.0 }, 0)]
    [InlineData(new[] { 1.07, 1.07, 1.02, 1.07 }, 1)]
    [InlineData(new[] { 1.03 }, 0)]
    [InlineData(new[] { 1.0, 1.1, 1.1, 1.1, 1.0, 1.1, 1.0, 1.0, 1.1, 1.0, 1.0, 1.0, 1.1 }, 0)]
    public void TheFullGateSeesLessAndOutvotesUnluckyProcesses(double[] slowdowns, int code)
    {
        int started = 0;
        IWorker StartNew() => new MadeUpWorker(slowdowns[started++ % slowdowns.Length]);
        Comparison result = FullGate.Run(() => new MadeUpWorker(1), StartNew, filter: "", FullGate.UsualRatio);
        Assert.Equal(code, (int)result.Verdict);
    }

    [Fact]
    public void AWarmUpWaitsForTheCompilerAndForTheLastRecord()
    {
        int turns = 0;
        Assert.True(WarmUp.Settles(_ => ++turns < 3 ? 9 : 3, compiled: () => Math.Min(turns, 5)));
        Assert.Equal(8, turns);
        Assert.False(WarmUp.Settles(_ => Math.Pow(0.8, turns++), compiled: () => 0));
    }

    [Fact]
    public void TimesThatNeverSettledAreMarkedAndNotJudged()
    {
        Measurement falling = Timed(Fused, 4, -0.7);
        foreach (Measurement restless in (Measurement[])[falling, Timed(Fused, 2, 0.02) with { NeverSettled = true }])
        {
            var (code, text) = Run("compare", Save(Timed(Fused, 1, 0.02)), Save(restless));
            Assert.True(code == 3 && text.Contains("unsettled", StringComparison.Ordinal), text);
            Assert.Contains("unsettled", Run("table", Save(restless)).Text, StringComparison.Ordinal);
        }
    }

    [Fact]
    public void OneTimeThatWasNotJudgedDeniesAPassButHidesNoRegression()
    {
        string before = Save(Timed(Fused, 1, 0.02), Timed("other", 1, 0.02));
        Measurement restless = Timed("other", 10, 0.02) with { NeverSettled = true };
        Assert.Equal(3, Run("compare", before, Save(Timed(Fused, 1, 0.02), restless)).Code);
        Assert.Equal(1, Run("compare", before, Save(Timed(Fused, 2, 0.02), restless)).Code);
    }

    [Theory]
    [InlineData(1, 0)]
    [InlineData(1.5, 3)]
    public void ATimeThatSpedUpAndThenHeldStillIsClearedByItsLastSamplesAlone(double later, int code)
    {
        Measurement steady = Timed(Fused, later, 0.02);
        Measurement spedUp = steady with { Samples = [.. steady.Samples.Select((_, index) => index < 7 ? 2.0 : 1.0)] };
        Assert.True(spedUp.IsUnsettled);
        Assert.Equal(code, Run("compare", Save(spedUp), Save(steady)).Code);
    }

    [Fact]
    public void TheDryProfileShowsAndExportsNoTime()
    {
        string path = Save();
        var (code, text) = Run("run", "--profile", "dry", "--filter", "Kernels/Generator/Scalar", "--out", path);
        Assert.Equal(0, code);
        Assert.EndsWith("| Kernels/Generator/Scalar | 0 |\n", text, StringComparison.Ordinal);
        Assert.Contains("| not timed |", Run("table", path).Text, StringComparison.Ordinal);
        Assert.Equal("{}\n", Run("export", path, "--format", "bencher").Text);
        Assert.Equal(3, Run("compare", path, path).Code);
    }

    [Fact]
    public void ExportsHaveTheFieldsThatTheirServicesRead()
    {
        string path = Save(Timed(Fused, 2, 0.14), Timed("peer", 1, 0) with { IsPeer = true });
        JsonNode Export(string format) => JsonNode.Parse(Run("export", path, "--format", format).Text)!;
        JsonNode entry = Assert.Single(Export("github-action-benchmark").AsArray())!;
        Assert.Equal((Fused, "ns/path-step"), ((string?)entry["name"], (string?)entry["unit"]));
        Check.Relative(2.14, (double)entry["value"]!, 1e-12);

        var (name, measures) = Assert.Single(Export("bencher").AsObject());
        double[] bounds =
            [.. ((string[])["lower_value", "value", "upper_value"]).Select(key => (double)measures!["latency"]![key]!)];
        Assert.True(name == Fused && bounds[0] < bounds[1] && bounds[1] < bounds[2]);
        Check.Relative(2.14, bounds[1], 1e-12);
        Assert.Equal(2, Run("export", path, "--format", "csv").Code);
    }

    [Fact]
    public void EverySpeedFigureOfTheManualIsThatOfItsFile()
    {
        string[] pages = Directory.GetFiles(Path.Combine(AppContext.BaseDirectory, "pages"), "*.md", SearchOption.AllDirectories);
        string baselines = Path.Combine(AppContext.BaseDirectory, "baselines");
        Assert.Contains(pages, page => Figures.Without(File.ReadAllText(page)) != File.ReadAllText(page));
        Assert.All(pages, path =>
        {
            string page = File.ReadAllText(path).ReplaceLineEndings("\n");
            Assert.Equal(Figures.Refresh(page, baselines), page);
            Assert.DoesNotMatch(@"\d (times as (fast|long)|times faster)|takes? (about )?\d[\d.]* m?s\b", Figures.Without(page));
        });
    }

    [Fact]
    public void RankTestsMatchSciPy()
    {
        Check.Relative(0.027617126859031914, RankTests.RankSum([1, 4, 2, 7, 5], [6, 3, 9, 8, 10, 11]), 1e-9);
        Check.Relative(0.03796348149127882, RankTests.SignedRank([3, -1, 4, 6, -2, 5, 7]), 1e-9);
    }

    private static Measurement Timed(string name, double time, double noise) =>
        new(
            name,
            "path-step",
            "Scalar",
            IsPeer: false,
            IsSkipped: false,
            0,
            [.. Enumerable.Range(0, 15).Select(n => time * (1 + (noise * n / 14)))]);

    private static (int Code, string Text) Run(params string[] args)
    {
        using StringWriter text = new();
        return (Tool.Run(args, text, text), $"{text}");
    }

    private string Save(params Measurement[] benchmarks) => Save("A CPU", benchmarks);

    private string Save(string cpu, params Measurement[] benchmarks)
    {
        string path = Path.Combine(folder.FullName, $"{folder.GetFiles().Length}.json");
        (ResultFile.Of(benchmarks) with { Machine = MachineRecord.Current() with { Cpu = cpu } }).Write(path);
        return path;
    }

    private sealed class MadeUpWorker(double slowdown) : IWorker
    {
        private int calls;

        public IReadOnlyList<string> Names => [Fused];

        public long AllocatedBytes(string name) => 0;

        public double Time(string name) => slowdown * (2 + Math.Sin(calls++));

        public void Dispose() => calls = 0;
    }
}
