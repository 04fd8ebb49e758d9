namespace FastFade.Tests.Cli;

/// <summary>Input that is valid, and likely not what its user meant.</summary>
public class SlipTests
{
    private const string Window = "--horizon 0.1 --steps 20 --format json";
    private const string Link = $"--rate 100 --power-dbm -70 {Window}";

    [Fact]
    public void LevelsInDbmGiveTheOutageOfTheirDifference()
    {
        var outcome = Outcome.Of($"moments {Link} --threshold-dbm -90");
        Assert.Equal((0, ""), (outcome.Code, outcome.Error));
        Check.Relative(0.1 * (1 - Math.Exp(-0.01)), outcome.Values[0], 1e-12);
        Check.Relative(1e-7, (double)outcome.Json["problem"]!["power"]!, 1e-14);
    }

    [Theory]
    [InlineData($"ccdf {Link} --threshold-db -90 --at 0", "meant in dBm.* -20 dB")]
    [InlineData($"moments {Link} --threshold-db -90", "meant in dBm.* -20 dB")]
    [InlineData($"ccdf {Link} --threshold-db -20 --at 0.01,3", "w = 3 .*horizon is only 0.1")]
    [InlineData($"tail {Link} --threshold-db -20 --at 3", "w = 3 .*horizon is only 0.1")]
    [InlineData($"ccdf {Link} --threshold-db -20 --at 0.004999999888241291", "one slot fewer")]
    [InlineData($"tail {Link} --threshold-db -10 --at 0.004999999888241291", "one slot fewer")]
    [InlineData($"margin {Link} --probability 0.1 --at 0.004999999888241291", "one slot fewer")]
    [InlineData($"gradient {Link} --threshold-db -10 --of tail --at 0.004999999888241291", "one slot fewer")]
    public void AWrongUnitOrRoundingIsPointedOut(string args, string pattern)
    {
        var outcome = Outcome.Of(args);
        Assert.Equal(0, outcome.Code);
        Assert.Matches(pattern, (string)Assert.Single(outcome.Json["warnings"]!.AsArray())!);
    }

    [Theory]
    [InlineData($"ccdf --rate 100 {Window} --threshold-db -90 --at 0,0.1")]
    [InlineData($"margin {Link} --at 0 --probability 1e-9")]
    [InlineData($"ccdf {Link} --threshold-db -20 --at 0.00499,0.005,0.0050000001")]
    public void TheirLookalikesAreLeftAlone(string args) => Assert.Empty(Outcome.Of(args).Json["warnings"]!.AsArray());

    [Theory]
    [InlineData("ccdf --threshold-db -10 --steps 5")]
    [InlineData("ccdf --threshold-db -10 --at 0.05")]
    [InlineData("tail --threshold-db -10 --steps 5 --at 0.05 --paths 1e4")]
    [InlineData("margin --steps 5 --at 0.05 --probability 0.01")]
    [InlineData("moments --threshold-db -10 --sample-period 0.001")]
    [InlineData("gradient --threshold-db -10")]
    [InlineData("optimize --threshold-db -10 --wrt power --target-mean 0.01 --method exact")]
    [InlineData("simulate --steps 5 --out @/a.npy")]
    [InlineData("ccdf --threshold-db -10 --steps 5 --paths 9 --shard 0/2 --out @/a.json")]
    public void EveryCommandWarnsOfADopplerFrequencyInPlaceOfARate(string args)
    {
        using Scratch folder = new();
        var outcome = Outcome.Done($"{args.Replace("@", folder.Folder)} --doppler-hz 25 --horizon 0.1 --format json");
        Assert.Single(outcome.Json["warnings"]!.AsArray(), warning => $"{warning}".Contains("Clarke's channel"));
        Assert.Matches("warning: .*--spectrum clarke", outcome.Error);
    }
}
