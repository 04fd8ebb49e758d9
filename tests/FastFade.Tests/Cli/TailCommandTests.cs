namespace FastFade.Tests.Cli;

public class TailCommandTests
{
    private static readonly string Tail = $"tail {Reference.Sampled("table-1").Args} --paths 5000 --format json";

    [Fact]
    public void RowsFollowTheTimesAndHoldTheLibrarysBits()
    {
        var outcome = Outcome.Of($"{Tail} --at 3.5,4,3");
        TailEstimate[] expected =
            [.. ((double[])[3.5, 4, 3]).Select(w => FadeTime.Tail(Reference.TableOne, w, new() { Paths = 5000 }))];
        Assert.Equal((0, "guided"), (outcome.Code, (string)outcome.Json["method"]!));
        Assert.Equal(expected.Select(result => result.Probability.Value), outcome.Values);
        Assert.Equal(expected.Sum(result => result.Paths), (long)outcome.Json["paths"]!);
        Assert.Equal(expected[0].EffectiveSampleSize, (double)outcome.Json["results"]![0]!["effectiveSampleSize"]!);
    }

    [Fact]
    public void DegenerateWeightsWarnAndExitWithThree()
    {
        var outcome = Outcome.Of($"{Tail} --at 3.83 --method naive");
        Assert.Equal((3, 0), (outcome.Code, outcome.Values[0]));
        Assert.InRange((double)outcome.Json["results"]![0]!["upper"]!, 1e-4, 1e-3);
        Assert.Contains("guided", outcome.Error, StringComparison.Ordinal);
    }
}
