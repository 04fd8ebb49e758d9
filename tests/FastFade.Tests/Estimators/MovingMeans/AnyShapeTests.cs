namespace FastFade.Tests.Estimators.MovingMeans;

/// <summary>
/// Nakagami's m of any value under an exponential correlation, which has an exact step. Each check is a false alarm once in 150,000.
/// </summary>
public class AnyShapeTests
{
    private const double Period = 0.001;

    private static readonly Threshold Level = Threshold.FromDb(-20);

    /// <summary>The process of the nearest multiple of 0.5, mapped to these laws, is off by a factor of two or more.</summary>
    [Theory]
    [InlineData(0.7)]
    [InlineData(0.75)]
    [Trait("Category", "Slow")]
    public void ALongTimeGivesFrozenShadowing(double m)
    {
        Channel frozen = Channel.Nakagami(m, meanPower: 1, rate: 100).WithShadowing(3);
        FadeOptions options = new() { At = [3 * Period] };
        double exact = FadeTime.Fades(frozen, Level, Period, options).Rows[0].Rate.Value;
        FadeStatistics found = FadeTime.Fades(frozen.WithShadowingTime(1e6), Level, Period, options with { Paths = 500_000 });
        Check.Unbiased(exact, found.Rows[0].Rate, maxError: 0.04 * exact);
        Assert.False(found.IsApproximate);
    }

    [Theory]
    [InlineData("--m 0.500001", -20)]
    [InlineData("--m 3.3", -7)]
    [InlineData("--m 0.8 --branches 2", -9)]
    [InlineData("--m 0.8 --branches 2 --combining selection", -12)]
    [InlineData("--m 0.75 --branches 2 --branch-correlation 1", -15)]
    [Trait("Category", "Slow")]
    public void SubsetSimulationMatchesPlainPaths(string flags, int thresholdDb)
    {
        FadeProblem problem =
            Reference.Parse($"--model nakagami {flags} --rate 100 --threshold-db {thresholdDb} --horizon 0.012 --steps 12").Problem;
        Estimate By(DistributionMethod method) =>
            FadeTime.Distribution(problem, new() { Method = method, At = [3 * Period], Paths = 1_000_000 }).Exceeding(3 * Period);
        Estimate plain = By(DistributionMethod.MonteCarlo);
        Estimate subset = By(DistributionMethod.Subset);
        Check.Near(plain.Value, subset.Value, Check.Errors * double.Hypot(plain.Error, subset.Error));
        Assert.InRange(Math.Max(plain.RelativeError, subset.RelativeError), 0, 0.05);
    }

    [Fact]
    public void AFadeThatIsTooLongIsRefusedAsSuch()
    {
        Channel channel = Channel.Nakagami(0.6, meanPower: 1, rate: 100).WithShadowing(4).WithShadowingTime(0.5);
        var refusal = Assert.ThrowsAny<ArgumentException>(() => FadeTime.Fades(channel, Level, 1e-5, new() { At = [0.015] }));
        Assert.Contains("too long", refusal.Message);
    }

    /// <summary>A β that was rounded to 2 would lie ten errors away.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AFitKeepsTheShapeAsItIs()
    {
        Channel truth = Channel.GammaGamma(alpha: 4.2, beta: 1.8, meanPower: 1, rate: 1000).WithShadowingTime(0.02);
        double[] levels = Logs.ReplayTests.LevelsOf(truth, period: 1e-4, count: 200_000);
        ChannelFit fit = SignalTrace.FromLevels(levels, LevelUnit.Db, 1e-4).Fit(new() { Model = ChannelModel.GammaGamma });
        Check.Unbiased(1.8, fit.ValueOf(Parameter.Beta), maxError: 0.1);
    }

    [Fact]
    public void BranchesThatAreAllAlikeKeepTheirStart()
    {
        const string Flags = "--model nakagami --m 0.75 --rate 1 --branches 2 --branch-correlation 1";
        FadeProblem problem = Reference.Parse($"{Flags} --threshold 0.5 --start 0.01 --horizon 0.1 --steps 10").Problem;
        FadeTimeDistribution exact = FadeTime.Distribution(problem, new() { Method = DistributionMethod.Exact });
        var sampled = FadeTime.Distribution(problem, new() { Method = DistributionMethod.MonteCarlo, Paths = 20_000 });
        Check.Unbiased(exact.Exceeding(0.05).Value, sampled.Exceeding(0.05), maxError: 0.002);
        Assert.False(exact.IsApproximate);
        Check.Refused("branches", () => new ChannelStream(problem.Channel, Period, new() { Output = StreamOutput.Levels }));
    }
}
