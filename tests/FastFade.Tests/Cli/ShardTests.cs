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
    [InlineData($"{Tail} --quantity longest --method naive")]
    [InlineData($"{Tail} --quantity longest")]
    [InlineData(
        $"ccdf --model rice --k-factor 2 --spectrum=-1,1,0.5,2,3,0 --los-doppler-hz 1 --shadowing-db 3 {Window} --paths 999")]
    [InlineData($"tail --speed-kmh 1 --carrier-ghz 1 --branches 2 --combining selection {Window} --at 0.5,2 --paths 1e5")]
    [InlineData($"tail --spectrum gaussian --doppler-sigma-hz 1 --shadowing-db 5 {Window} --quantity longest --at 1 --paths 3e4")]
    [InlineData($"ccdf --rate 9 {Window} --profile tdl-e --delay-spread-ns 9 --bandwidth-mhz 5 --los-doppler-hz 0 --paths 999")]
    [InlineData(
        $"tail --rate 9 {Window} --profile 0,0,90,-2 --bandwidth-mhz 5 --branch-matrix 1,0.3,0.3,1 --branch-gains-db 0,-2 "
        + "--repetitions 2 --repetition-gap 0.01 --hops 3 --hop-mhz 4 --interferer-db 0 --quantity longest --at 0.1 --paths 1e5")]
    [Trait("Category", "Slow")]
    public void ShardsOnAnyBackendMergeToTheOutputOfOneProcess(string job)
    {
        string[] files = [Run(job, "2/3 --backend scalar"), Run(job, "0/3"), Run(job, "1/3 --threads 1")];
        Outcome whole = Outcome.Of($"{job} --format json"), merged = Outcome.Of($"merge {string.Join(' ', files)} --format json");
        JsonObject expected = whole.Json.AsObject(), actual = merged.Json.AsObject();
        Assert.True(expected.Remove("seconds") && actual.Remove("seconds") && actual.Remove("shards"));
        Assert.Equal((whole.Code, whole.Error, $"{expected}"), (merged.Code, merged.Error, $"{actual}"));
    }

    /// <summary>No CPU need have the back end of the shards that it merges.</summary>
    [Theory]
    [InlineData($"ccdf --rate 1 {Window} --method mc --paths 99")]
    [InlineData($"tail --speed-kmh 1 --carrier-ghz 1 {Window} --quantity longest --at 1 --paths 3e4")]
    public void ShardsOfAnotherCpuMerge(string job)
    {
        string[] files = [Run(job, "0/2 --backend scalar"), Run(job, "1/2 --backend scalar")];
        foreach (string file in files)
        {
            File.WriteAllText(file, File.ReadAllText(file).Replace("\"scalar\"", "\"v512\"", StringComparison.Ordinal));
        }

        Assert.Equal("v512", (string?)Outcome.Done($"merge {files[0]} {files[1]} --format json").Json["backend"]);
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
    [InlineData("\"streamVersion\": 1", "\"streamVersion\": 2", "job was changed")]
    [InlineData("\"version\": 1", "\"version\": 3", "version 3")]
    [InlineData("\"shards\":", "\"settings\": { \"walls\": 2 }, \"shards\":", "setting 'walls'")]
    [InlineData("\"shards\":", "\"settings\": { \"horizon\": 99 }, \"shards\":", "job was changed")]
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
    [InlineData(Ccdf, "horizon", "3")]
    [InlineData(Ccdf, "seed", "\"2\"")]
    [InlineData(Ccdf, "quantity", "\"longest\"")]
    [InlineData(Tail, "threshold", "0.1")]
    [InlineData(Tail, "scheme", "\"euler\"")]
    public void TheSameEditToEveryShardsJobIsRefused(string job, string field, string value)
    {
        string[] files = [Run(job, "0/2"), Run(job, "1/2")];
        Array.ForEach(files, file => Edit(file, shard => shard["job"]![field] = JsonNode.Parse(value)));
        Refused(string.Join(' ', files), "part-0.json: .* job was changed");
    }

    [Fact]
    public void AShardSurvivesAToolThatSortsItsFieldsAndRespellsItsNumbers()
    {
        string[] files = [Run(Ccdf, "0/2"), Run(Ccdf, "1/2")];
        double[] expected = Outcome.Done($"merge {files[0]} {files[1]} --format json").Values;
        Edit(files[1], shard =>
        {
            shard["job"]!["horizon"] = JsonNode.Parse($"{shard["job"]!["horizon"]}.0e0");
            shard["job"] = new JsonObject(shard["job"]!.AsObject().OrderBy(field => field.Key, StringComparer.Ordinal)
                .Select(field => KeyValuePair.Create(field.Key, field.Value?.DeepClone())));
        });
        Assert.Equal(expected, Outcome.Done($"merge {files[0]} {files[1]} --format json").Values);
    }

    [Fact]
    public void AShardWithNoChecksumOfItsJobMergesWithNewerOnesOfItsStreamVersion()
    {
        string[] files = [Run(Ccdf, "0/2"), Run(Ccdf, "1/2")];
        Edit(files[1], shard => Assert.True(shard.Remove("jobChecksum")));
        Outcome.Done($"merge {files[0]} {files[1]}");
        Edit(files[1], shard => shard["job"]!["streamVersion"] = 2);
        Refused($"{files[0]} {files[1]}", "is from another stream version");
    }

    [Fact]
    public void ShardsThatAnEarlyReleaseDrewPoorlyAreMarkedAndNeverMixed()
    {
        const string Job = "ccdf --spectrum=24,0,24.5,1,25,0 --threshold-db -5 --horizon 30 --steps 3000 --at 12 --paths 64";
        string[] files = [Run(Job, "0/2"), Run(Job, "1/2")];
        Edit(files[1], shard => shard.Remove("jobChecksum"));
        Refused($"{files[0]} {files[1]}", "part-1.json is from an earlier release");
        Edit(files[0], shard => shard.Remove("jobChecksum"));
        Outcome merged = Outcome.Done($"merge {files[0]} {files[1]} --format json");
        Assert.True((bool)merged.Json["approximate"]!);
        Assert.Contains("may be far off", merged.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(Ccdf)]
    [InlineData(Tail)]
    [Trait("Category", "Slow")]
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
    [InlineData("~ID=2 ~COUNT=7 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=4 SLURM_NTASKS=1", "2/7")]
    [InlineData("~ID=2 ~COUNT=7 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_GTIDS=0 SLURM_STEP_TASKS_PER_NODE=2", "2/7")]
    [InlineData("~ID=2 ~COUNT=7 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_GTIDS=0,1 SLURM_STEP_TASKS_PER_NODE=2", "4/14")]
    [InlineData("~ID=2 ~COUNT=7 SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_STEP_NUM_NODES=2 SLURM_JOB_NUM_NODES=1", "2/7")]
    [InlineData("~ID=2 ~COUNT=7 PMI_RANK=1 PMI_SIZE=2 PMI_JOBID=8.0 SLURM_JOB_ID=9", "2/7")]
    [InlineData("~ID=2 ~COUNT=7 PMI_RANK=1 PMI_SIZE=2 PMI_JOBID=9.0 SLURM_JOB_ID=9", "5/14")]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_GTIDS=0 SLURM_STEP_TASKS_PER_NODE=1(x2) SLURM_NTASKS=2", "0/2")]
    [InlineData("SLURM_PROCID=0 SLURM_STEP_NUM_TASKS=2 SLURM_GTIDS=0 SLURM_STEP_TASKS_PER_NODE=2", null)]
    [InlineData("~ID=5 ~MIN=5 ~MAX=5 ~COUNT=1", null)]
    [InlineData("~ID=1 ~MIN=1 ~MAX=7 ~COUNT=2", null)]
    [InlineData("PMI_RANK=4 PMI_SIZE=4", null)]
    [InlineData("HOME=/", null)]
    public void AutoTakesTheLaunchersRank(string variables, string? share)
    {
        var outcome = Outcome.Of($"{Ccdf} --shard auto --out {scratch["{shard}"]} --format json", Launcher(variables));
        string found = share is null ? outcome.Error[..15] : $"{outcome.Json["shard"]}/{outcome.Json["shards"]}";
        Assert.Equal(share ?? "error: --shard:", found);
        Assert.Equal(share is null ? [] : [share[..1]], scratch.Names);
    }

    [Theory]
    [InlineData("~ID=4 ~MIN=4 ~MAX=6 ~COUNT=3", false)]
    [InlineData("~ID=4 ~MIN=4 ~MAX=6 ~COUNT=3", true)]
    [InlineData("~ID=0 ~MIN=0 ~MAX=0 ~COUNT=1", false)]
    [InlineData("~ID=0 ~MIN=0 ~MAX=0 ~COUNT=1", true)]
    public void APartOfAnArrayDoesNotTakeItselfForTheJob(string variables, bool isFirstLost)
    {
        string[] files = [.. Enumerable.Range(0, 7).Skip(isFirstLost ? 1 : 0).Select(index => Run(Ccdf, $"{index}/7"))];
        string[] before = Array.ConvertAll(files, File.ReadAllText);
        var outcome = Outcome.Of($"{Ccdf} --shard auto --out {scratch["part-{shard}.json"]}", Launcher(variables));
        Assert.Equal(2, outcome.Code);
        Assert.Contains("as --shard I/7", outcome.Error);
        Assert.Equal(before, scratch.Names.Select(name => File.ReadAllText(scratch[name])));
    }

    [Theory]
    [InlineData($"{Ccdf} --shard 1/2", "holds shard 0/2 of this job")]
    [InlineData($"{Ccdf} --shard 0/2 --seed 2", "another seed")]
    [InlineData($"{Tail} --shard 0/2", "another run")]
    [InlineData($"ccdf --rate 1 {Window} --paths 1e14 --shard 0/2", "paths = 1001")]
    public void AShardNeverReplacesThatOfAnotherJobOrIndex(string other, string cause)
    {
        string file = Run(Ccdf, "0/2"), before = File.ReadAllText(file);
        var outcome = Outcome.Of($"{other} --out {file}");
        Assert.Equal((2, before), (outcome.Code, File.ReadAllText(file)));
        Assert.Contains(cause, outcome.Error);
    }

    [Fact]
    public void AShardReplacesItselfOrItsWreckButNotALaterReleases()
    {
        string file = Run(Ccdf, "0/2"), text = File.ReadAllText(Run(Ccdf, "0/2"));
        File.WriteAllText(file, text[..200]);
        Assert.Equal(500, Shard.Read(Run(Ccdf, "0/2")).Paths);
        File.WriteAllText(file, text.Replace("\"version\": 1", "\"version\": 99"));
        Assert.Contains("version 99", Outcome.Of($"{Ccdf} --shard 0/2 --out {file}").Error);
    }

    [Fact]
    public void AShardWhosePlaceWasTakenMeanwhileIsKeptToo()
    {
        string taken = Run(Ccdf, "0/2");
        Shard late = Shard.OfDistribution(Reference.TableOne, 0, 2, new() { Paths = 10 });
        Assert.Throws<ArgumentException>(() => new FastFade.Estimators.Shards.ShardFile(0, 2, taken, false).Write(late));
        Assert.Equal([500, 5], scratch.Names.Select(name => Shard.Read(scratch[name]).Paths));
    }

    [Fact]
    public void APatternIsExpandedWhereTheShellLeftIt()
    {
        string[] files = [Run(Ccdf, "0/2"), Run(Ccdf, "1/2")];
        scratch.Write(".hidden.json", "");
        Outcome whole = Outcome.Done($"merge {files[0]} {files[1]} --format csv");
        Assert.Equal(whole, Outcome.Of($"merge {scratch["*.json"]} --format csv"));
        Assert.Equal(whole, Outcome.Of($"merge {Path.Combine($"{scratch.Folder}*", "part-?.json")} --format csv"));
        Refused(scratch["other-*.json"], "There is no such file");
        Refused($"{scratch["*.json"]} --out {files[1]}", "would be lost");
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

    /// <summary>Reads variables from a list such as "A=1 B=2", in which ~ begins the name of a Slurm array's.</summary>
    private static Func<string, string?> Launcher(string variables) =>
        variables.Replace("~", "SLURM_ARRAY_TASK_", StringComparison.Ordinal).Split(' ')
            .Select(pair => pair.Split('=')).ToDictionary(pair => pair[0], pair => pair[1]).GetValueOrDefault;

    private static void Refused(string files, string cause)
    {
        var outcome = Outcome.Of($"merge {files}");
        Assert.Equal((2, ""), (outcome.Code, outcome.Output));
        Assert.Matches(cause, outcome.Error);
    }

    private static void Edit(string file, Action<JsonObject> change)
    {
        JsonObject shard = JsonNode.Parse(File.ReadAllText(file))!.AsObject();
        change(shard);
        File.WriteAllText(file, shard.ToJsonString());
    }

    private string Run(string job, string share)
    {
        var outcome = Outcome.Of($"{job} --shard {share} --out {scratch["part-{shard}.json"]}");
        Assert.Equal((0, job.Contains("--doppler-hz")), (outcome.Code, outcome.Error.Length > 0));
        return scratch[$"part-{share[0]}.json"];
    }
}
