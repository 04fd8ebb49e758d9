namespace FastFade.Tests.Estimators;

public class FadeRateTests
{
    /// <summary>Of two samples, at least one is faded if the first is, or if a fade begins at the second.</summary>
    [SeededProperty(MaxTest = 20)]
    [Trait("Category", "Slow")]
    public Property TheCrossingRateAgreesWithTheExactMethodOnTwoSamples() =>
        Any.Continuous(Any.Channel).ForAll(args => Compare(args, 0.03));

    [Theory]
    [InlineData("--model rayleigh --threshold-db -100", 1e-3)]
    [InlineData("--model rayleigh --threshold-db 9", 0.1)]
    [InlineData("--model nakagami --m 0.5 --threshold-db -30", 0.01)]
    [InlineData("--model nakagami --m 300 --threshold-db -2", 50)]
    [InlineData("--model rice --k-factor-db 20 --threshold-db -10", 0.1)]
    [InlineData("--model rice --k-factor-db 40 --threshold-db -0.1", 1)]
    [InlineData("--model hoyt --q 0.001 --threshold-db -10", 0.1)]
    [InlineData("--model hoyt --q 0.05 --threshold-db -30", 0.01)]
    [Trait("Category", "Slow")]
    public void SoItDoesAtTheModelsEdges(string args, double period) => Compare($"{args} --rate 1 --horizon 1", period);

    [Theory]
    [InlineData("--k1 0.01 --theta1 0.3 --beta1 0.1 --k2 5 --theta2 -0.2 --beta2 2", 0.1)]
    [InlineData("--k1 0.01 --theta1 0.3 --beta1 0.1 --k2 5 --theta2 -0.2 --beta2 2", 3)]
    [InlineData("--k1 1 --theta1 0.49 --beta1 0.01 --k2 1 --theta2 0 --beta2 1", 0.2)]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void AndWhereIAndQAreFarApart(string args, double period) =>
        Compare($"--model iq {args} --threshold 0.5 --horizon 1", period);

    /// <summary>Over a short step the envelope is a Brownian motion, which crosses with a chance of f(γ)·β·√(Δt/2π).</summary>
    [Fact]
    public void TheCrossingRateGrowsWithoutBoundAsTheStepShrinks()
    {
        var channel = Channel.Rice(kFactor: 3, meanPower: 2, rate: 1);
        FadeTimeMoments result = Moments(channel, 0.6, period: 1e-10);
        double expected = channel.StationaryLaw.Density(0.6) * channel.InPhase!.Volatility / Math.Sqrt(2 * Math.PI * 1e-10);
        Check.Relative(expected, result.CrossingRate!.Value.Value, 1e-6);
    }

    [Fact]
    public void IndependentSamplesHaveGeometricFades()
    {
        FadeTimeMoments result = Moments(Channel.Rayleigh(meanPower: 1, rate: 1e3), 0.5, period: 2);
        double p = 1 - Math.Exp(-0.25);
        Check.Honest(p, result.Outage!.Value, 1e-15, maxError: 1e-10);
        Check.Honest(p * (1 - p) / 2, result.CrossingRate!.Value, 0, maxError: 1e-5);
        Check.Honest(2 / (1 - p), result.FadeLength!.Value, 0, maxError: 1e-4);
    }

    [Theory]
    [InlineData("--rate 1 --steps 9", "mean variance outage crossing-rate fade-length")]
    [InlineData("--rate 1", "mean variance outage")]
    [InlineData("--model iq --k1 0 --theta1 0 --beta1 1 --k2 1 --theta2 0 --beta2 1 --start 0,0 --steps 9", "mean variance")]
    public void TheCommandPrintsThoseThatExist(string flags, string names) =>
        Assert.Equal(
            names.Split(),
            Outcome.Of($"moments {flags} --threshold 1 --horizon 1 --format json").Json["results"]!.AsArray()
                .Select(row => $"{row!["name"]}"));

    private static FadeTimeMoments Moments(Channel channel, double threshold, double period) =>
        FadeTime.Moments(new(channel, Threshold.FromEnvelope(threshold), period, 1), new() { Method = MomentMethod.Quadrature });

    private static void Compare(string args, double period)
    {
        FadeProblem given = Reference.Parse(args).Problem;
        FadeProblem pair = new(given.Channel, Threshold.FromEnvelope(given.Threshold), 2 * period, 2);
        DistributionOptions exact = new() { Method = DistributionMethod.Exact, At = [0], RelativeError = 1e-10 };
        Estimate either = FadeTime.Distribution(pair, exact).Exceeding(0);
        FadeTimeMoments result = Moments(given.Channel, given.Threshold, period);
        Estimate rate = result.CrossingRate!.Value;
        Check.Honest((either.Value - result.Outage!.Value.Value) / period, rate, 2 * either.Error / period, 1e-4 * rate.Value);
    }
}
