namespace FastFade.Tests.Estimators.MovingMeans;

public class MovingCommandTests
{
    private const string Rain = "--model rain --rain-exceeded 1,2,0.1,7,0.01,18";
    private const string Question = "--sample-period 1 --threshold-db -7 --at 0 --format json";

    [Theory]
    [InlineData("--rate 1 --shadowing-db 4 --shadowing-distance-m 10", "--shadowing-distance-m: It needs a speed")]
    [InlineData("--rate 1 --shadowing-time 1", "--shadowing-time: There is no shadowing")]
    [InlineData("--rate 1 --shadowing-db 4 --shadowing-spectrum gaussian", "--shadowing-spectrum: It belongs to a local mean")]
    [InlineData("--model rain --rain-exceeded 1,7,0.1,2", "--rain-exceeded: The attenuation must rise")]
    [InlineData("--model rain --rain-exceeded 1,2,1,7", "--rain-exceeded: The attenuation must rise")]
    [InlineData("--model rain --rain-exceeded 1,2,0.1", "--rain-exceeded: Each percentage")]
    [InlineData("--model rain --rain-exceeded 1,20,0.1,30", "--threshold-db: The threshold lies 7 dB below a clear sky")]
    [InlineData("--model rain", "--rain-exceeded: It is missing")]
    [InlineData("--rate 1 --rain-exceeded 1,2,0.1,7", "--rain-exceeded: It belongs to the rain model")]
    [InlineData($"{Rain} --shadowing-time 3", "--shadowing-time: Rain has the correlation")]
    [InlineData($"{Rain} --branches 2", "--branches: It belongs to fast fading")]
    [InlineData("--model steady --rate 3 --shadowing-db 4 --shadowing-time 1", "--rate: It belongs to fast fading")]
    [InlineData("--model steady --shadowing-db 4", "--shadowing-time: It is missing")]
    [InlineData("--model gamma-gamma --alpha 4 --rate 1", "--beta: It is missing")]
    [InlineData("--model gamma-gamma --beta 2 --rytov-variance 1 --rate 1", "--beta: It sets the same thing")]
    [InlineData("--model gamma-gamma --rytov-variance 1 --rate 1 --shadowing-db 3", "has a local mean of its own")]
    public void BadInputNamesItsCause(string channel, string cause)
    {
        var outcome = Outcome.Of($"fades {channel} {Question}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--model steady")]
    [InlineData("--rate 5")]
    [InlineData("--carrier-ghz 0.001")]
    public void ADistanceOverTheSpeedIsTheTime(string fading)
    {
        string args = $"{fading} --shadowing-db 4 --speed-kmh 36 --shadowing-distance-m 25 --horizon 1 --threshold 1";
        Check.Relative(2.5, Reference.Parse(args).Problem.Channel.ShadowingTime!.Value, 1e-15);
    }

    [Theory]
    [InlineData("1,2\n0.1,7\n0.01,18\n")]
    [InlineData("# site\r\np (%);A (dB)\r\n0,01;18\r\n0,1;7\r\n1;2\r\n")]
    [InlineData("attenuation_db\tpercent\n2\t1\n7\t0.1\n18\t0.01")]
    public void AFileGivesTheRainOfItsList(string text)
    {
        using Scratch scratch = new();
        Assert.Equal(
            Outcome.Done($"fades {Rain} {Question}").Values,
            Outcome.Done($"fades --model rain --rain-exceeded {scratch.Write("site.csv", text)} {Question}").Values);
    }

    [Fact]
    public void RainIsCountedByTheYearAndWarnsOutsideItsTable()
    {
        var json = Outcome.Done($"fades {Rain} {Question.Replace("-7", "-20", StringComparison.Ordinal)}").Json;
        var row = json["results"]![0]!;
        Check.Relative(365.25 * 86_400 * (double)row["value"]!, (double)row["perYear"]!, 1e-15);
        Assert.Contains("extends the table", (string)json["warnings"]![0]!, StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--model rain --rain-exceeded 50,1,10,7")]
    [InlineData("--model gamma-gamma --rytov-variance 1.6 --rate 3 --shadowing-time 0.5 --shadowing-spectrum gaussian")]
    public void ShardsMergeToTheWholeJob(string channel)
    {
        using Scratch scratch = new();
        string job = $"ccdf {channel} --threshold-db -3 --horizon 1 --steps 10 --method mc --paths 2000 --format json";
        Outcome.Done($"{job} --shard 0/2 --out {scratch["0.json"]}");
        Outcome.Done($"{job} --shard 1/2 --out {scratch["1.json"]}");
        Outcome whole = Outcome.Done(job), merged = Outcome.Done($"merge {scratch["0.json"]} {scratch["1.json"]} --format json");
        Assert.Equal(whole.Values, merged.Values);
        Assert.Equal((bool)whole.Json["approximate"]!, (bool)merged.Json["approximate"]!);
    }
}
