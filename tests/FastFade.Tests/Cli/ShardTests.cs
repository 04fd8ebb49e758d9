using System.Text;
using System.Text.Json.Nodes;

namespace FastFade.Tests.Cli;

public sealed class ShardTests : IDisposable
{
    private const string Window = "--threshold 0.6 --horizon 2 --steps 20";
    private const string Ccdf = $"ccdf --rate 1 {Window} --method mc --paths 1001";
    private const string Tail = $"tail --rate 1 {Window} --paths 30001 --at 1.5";

    private readonly Scratch scratch = new();

    public void Dispose() => scratch.Dispose();

    [Theory]
    [InlineData(Ccdf)]
    [InlineData($"ccdf --rate 1 {Window} --quantity longest --method mc --paths 5000")]
    [InlineData($"ccdf --model nakagami --m 0.7 --start 0.3 --doppler-hz 0.3 {Window} --precision single --paths 999 --at 1,0.5")]
    [InlineData($"ccdf --model hoyt --q 0.3 --power 3 --rate 1 {Window} --projection exact --method mc --paths 2")]
    [InlineData($"tail --model iq --k1 1 --theta1 0.3 --beta1 1 --k2 0 --theta2 0 --beta2 1 --start 1,1 {Window} --at 1.5,1.9,2")]
    [InlineData($"{Tail} --model rice --k-factor-db 1 --method control")]
    [InlineData($"{Tail} --method sgd --seed 18446744073709551615")]
    [InlineData($"{Tail} --method splitting")]
    [InlineData($"{Tail} --method naive")]
    public void ShardsOnAnyBackendMergeToTheOutputOfOneProcess(string job)
    {
        string[] files = [Run(job, "2/3 --backend scalar"), Run(job, "0/3"), Run(job, "1/3 --threads 1")];
        Outcome whole = Outcome.Of($"{job} --format json"), merged = Outcome.Of($"merge {string.Join(' ', files)} --format json");
        JsonObject expected = whole.Json.AsObject(), actual = merged.Json.AsObject();
        Assert.True(expected.Remove("seconds") && actual.Remove("seconds") && actual.Remove("shards"));
        Assert.Equal((whole.Code, whole.Error, $"{expected}"), (merged.Code, merged.Error, $"{actual}"));
    }

    /// <summary>These files stand for those that users stored. They must never be made again.</summary>
    [Theory]
    [InlineData("ccdf", 0.08549715009499684)]
    [InlineData("tail", 0.08539206273650937)]
    public void StoredShardsOfVersionOneStillMerge(string kind, double expected)
    {
        string stem = Path.Combine(AppContext.BaseDirectory, "stored", $"shard-v1-{kind}");
        Check.Relative(expected, Outcome.Of($"merge {stem}-0.json {stem}-1.json --format json").Values[0], 1e-14);
    }

    [Theory]
    [InlineData(Ccdf + " --seed 2", "another seed")]
    [InlineData(Ccdf + " --power 2", "another problem .* power = 2, not 1")]
    [InlineData(Ccdf + " --precision single", "another run .* precision")]
    [InlineData(Tail, "another run .* command")]
    public void AShardOfAnotherJobIsRefusedByName(string other, string cause) =>
        Refused($"{Run(Ccdf, "0/2")} {Run(other, "1/2")}", $"part-1.json is from {cause}");

    [Fact]
    public void MissingAndRepeatedShardsAreNamed()
    {
        string first = Run(Ccdf, "1/3");
        Refused(first, "Missing: shard 0/3, 2/3");
        string copy = scratch.Write("copy.json", File.ReadAllBytes(first));
        Refused($"{first} {copy}", "1/3 is repeated, in .*part-1.json and .*copy.json");
        Refused(scratch["absent.json"], "absent.json: There is no such file");
        Refused("", "shards are missing");
        Refused($"{first} --out {first}", "--out: .* would be lost");
    }

    [Theory]
    [InlineData("\"streamVersion\": 1", "\"streamVersion\": 2", "is from another stream version")]
    [InlineData("\"version\": 1", "\"version\": 2", "version 2")]
    [InlineData("fastfade-shard", "fastfade-bench", "not a FastFade shard")]
    [InlineData("\"shard\": 1", "\"shard\": 0", "damaged")]
    [InlineData("\"steps\": 20", "\"steps\": \"20\"", "damaged")]
    public void AChangedFileIsRefusedByName(string from, string to, string cause)
    {
        string changed =
            scratch.Write("changed.json", File.ReadAllText(Run(Ccdf, "1/2")).Replace(from, to, StringComparison.Ordinal));
        Refused($"{Run(Ccdf, "0/2")} {changed}", $"changed.json.* {cause}");
    }

    [Theory]
    [InlineData(Ccdf)]
    [InlineData(Tail)]
    public void DamageIsRefusedOrChangesNothing(string job)
    {
        string first = Run(job, "0/2"), second = Run(job, "1/2"), text = File.ReadAllText(second);
        Outcome Merge(byte[] bytes) => Outcome.Of($"merge {first} {scratch.Write("other.json", bytes)} --format csv");
        Outcome whole = Merge(File.ReadAllBytes(second));
        Assert.Equal(whole, Merge([.. Encoding.Unicode.Preamble, .. Encoding.Unicode.GetBytes(text.ReplaceLineEndings("\r\n"))]));
        Random random = new(1);
        for (int trial = 0; trial < 150; trial++)
        {
            byte[] bytes = File.ReadAllBytes(second);
            string cut = scratch.Write("cut.json", bytes.AsSpan(0, random.Next(bytes.Length - 1)));
            Refused($"{first} {cut}", "cut.json: It is truncated");
            bytes[random.Next(bytes.Length)] = (byte)"0123456789-e\"x ["[random.Next(16)];
            Assert.True(Merge(bytes) is var outcome && (outcome.Code == 2 || outcome == whole), Encoding.UTF8.GetString(bytes));
        }
    }

    [Theory]
    [InlineData("OMPI_COMM_WORLD_RANK=1 OMPI_COMM_WORLD_SIZE=2", "1/2")]
    [InlineData("PMI_RANK=3 PMI_SIZE=4", "3/4")]
    [InlineData("SLURM_PROCID=2 SLURM_STEP_NUM_TASKS=3", "2/3")]
    [InlineData("~ID=4 ~MIN=1 ~MAX=4 ~COUNT=4 SLURM_PROCID=0", "3/4")]
    [InlineData("~ID=10 ~MIN=0 ~MAX=15 ~STEP=5", "2/4")]
    [InlineData("~ID=1 ~COUNT=3 PMI_RANK=1 PMI_SIZE=2", "3/6")]
    [InlineData("~ID=5 ~MIN=5 ~MAX=5 ~COUNT=1", null)]
    [InlineData("~ID=1 ~MIN=1 ~MAX=7 ~COUNT=2", null)]
    [InlineData("PMI_RANK=4 PMI_SIZE=4", null)]
    [InlineData("HOME=/", null)]
    public void AutoTakesTheLaunchersRank(string variables, string? share)
    {
        var environment = variables.Replace("~", "SLURM_ARRAY_TASK_", StringComparison.Ordinal).Split(' ')
            .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]);
        var outcome = Outcome.Of($"{Ccdf} --shard auto --out {scratch["{shard}"]} --format json", environment.GetValueOrDefault);
        string found = share is null ? outcome.Error[..15] : $"{outcome.Json["shard"]}/{outcome.Json["shards"]}";
        Assert.Equal(share ?? "error: --shard:", found);
        Assert.Equal(share is null ? [] : [share[..1]], scratch.Names);
    }

    [Theory]
    [InlineData("--shard 2/2", "--shard")]
    [InlineData("--shard 1", "--shard")]
    [InlineData("--shard 0/2 --rel-error 0.1", "--rel-error")]
    [InlineData("--shard 0/2 --method exact", "--method")]
    [InlineData("--paths 1e14 --method mc", null)]
    [InlineData("--paths 1e14 --shard 0/2", null)]
    public void AnExistingFileSurvivesAFailedRun(string args, string? flag)
    {
        string kept = scratch.Write("kept.json", "kept");
        var outcome = Outcome.Of($"ccdf --rate 1 {Window} {args} --out {kept}", interrupt: new(canceled: true));
        Assert.StartsWith($"error: {flag ?? "Interrupted"}", outcome.Error, StringComparison.Ordinal);
        Assert.Equal(("kept", 1), (File.ReadAllText(kept), scratch.Names.Length));
    }

    [Fact]
    public void WithNoShardTheFileTakesTheResult()
    {
        Assert.Equal("", Outcome.Of($"{Ccdf} --out {scratch["result.csv"]}").Output);
        Assert.Equal(Outcome.Of($"{Ccdf} --format csv").Output, File.ReadAllText(scratch["result.csv"]));
        Assert.Contains("Make its folder", Outcome.Of($"{Ccdf} --out {scratch["no/result"]}").Error, StringComparison.Ordinal);
    }

    private static void Refused(string files, string cause)
    {
        var outcome = Outcome.Of($"merge {files}");
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Matches(cause, outcome.Error);
    }

    private string Run(string job, string share)
    {
        var outcome = Outcome.Of($"{job} --shard {share} --out {scratch["part-{shard}.json"]}");
        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        return scratch[$"part-{share[0]}.json"];
    }
}
