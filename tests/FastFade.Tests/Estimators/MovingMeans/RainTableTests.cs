namespace FastFade.Tests.Estimators.MovingMeans;

/// <summary>What depends on the whole of a rain's table, away from the questions themselves.</summary>
public class RainTableTests
{
    [Fact]
    public void AStateSuitsNoTableWithAnotherTail()
    {
        static ChannelStream Of(double deepestDb) => new(Channel.Rain([1, 0.1, 0.01], [2, 7, deepestDb]), samplePeriod: 1);
        byte[] state = Of(18).Save();
        Of(18).Restore(state);
        Assert.Throws<InvalidDataException>(() => Of(40).Restore(state));
    }

    [Fact]
    public void AMergeWarnsOfAThresholdOutsideTheTable()
    {
        FadeProblem problem = new(Channel.Rain([10, 1], [1, 3]), Threshold.FromDb(-5), horizon: 10, steps: 10);
        DistributionOptions options = new() { Method = DistributionMethod.MonteCarlo, Paths = 10_000, At = [1] };
        FadeTimeDistribution merged = Shard.MergeDistribution([Shard.OfDistribution(problem, shard: 0, shards: 1, options)]);
        Assert.Equal(FadeTime.Distribution(problem, options).Warnings, merged.Warnings);
        Assert.Contains(merged.Warnings, warning => warning.Contains("extends the table"));
    }

    [Fact]
    public void AThresholdAboveAClearSkyIsNamedAsSuch()
    {
        Channel rain = Channel.Rain([1, 0.1], [2, 7]);
        var refusal = Assert.ThrowsAny<ArgumentException>(() => FadeTime.Fades(rain, Threshold.FromDb(7), 1));
        Assert.Contains("above a clear sky", refusal.Message);
    }
}
