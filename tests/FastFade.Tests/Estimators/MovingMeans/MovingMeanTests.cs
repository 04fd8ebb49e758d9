using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FastFade.Tests.Estimators.MovingMeans;

/// <summary>A local mean that moves, against closed forms and other methods. A sampled check fails once in 150,000.</summary>
public class MovingMeanTests
{
    private const string Rain = "--model rain --rain-exceeded 1,2,0.1,7,0.01,18";
    private const string Optical = "--model gamma-gamma --alpha 4.03 --beta 1.91 --spectrum gaussian --doppler-sigma-hz 2";
    private const string Window = "--horizon 1 --steps 20";

    public static TheoryData<string> Channels { get; } =
    [
        "--model steady --shadowing-db 4 --shadowing-time 0.3",
        "--model steady --local-mean-db -20,-4,0,2,3 --shadowing-time 0.3 --shadowing-spectrum gaussian",
        "--model rain --rain-exceeded 50,1,10,7",
        "--model rice --k-factor 2 --rate 5 --shadowing-db 4 --shadowing-time 0.3",
        "--model nakagami --m 0.75 --spectrum clarke --doppler-hz 2 --shadowing-db 3",
        "--spectrum clarke --doppler-hz 2 --branches 2 --combining selection --shadowing-db 6 --shadowing-time 0.2",
        $"{Optical} --shadowing-time 0.2 --shadowing-spectrum gaussian",
    ];

    private static Channel Lognormal => Channel.Steady(meanPower: 2).WithShadowing(sigmaDb: 4);

    [Theory]
    [InlineData(0.5)]
    [InlineData(4.03)]
    [InlineData(2000)]
    public void AGammaMeanHasTheGammaLawsQuantiles(double shape)
    {
        GammaMean curve = new(shape);
        Assert.All((double[])[-9.01, -3.3, -0.01, 0.7, 5.2], z =>
        {
            double x = shape * Math.Pow(10, curve.At(z) / 10);
            double lower = x < 1e-12 ? Math.Pow(x, shape) / SpecialFunctions.Gamma(shape + 1) : Gamma.CDF(shape, 1, x);
            double tail = z < 0 ? lower : SpecialFunctions.GammaUpperRegularized(shape, x);
            Check.Relative(Normal.CDF(0, 1, -Math.Abs(z)), tail, 1e-7);
        });
    }

    [Fact]
    public void TheNormalQuantileInvertsTheLaw() => Assert.All(
        (double[])[1e-12, 0.001, 0.4999, 0.5, 0.9], p => Check.Relative(p, Normal.CDF(0, 1, GammaLaw.NormalQuantile(p)), 1e-10));

    [Theory]
    [InlineData(2, 0.01)]
    [InlineData(7, 0.001)]
    [InlineData(18, 0.0001)]
    public void RainExceedsItsTablesAttenuations(double decibels, double share)
    {
        var rain = Channel.Rain([0.01, 1, 0.1], [18, 2, 7], meanPower: 3);
        FadeStatistics fades = FadeTime.Fades(rain, Threshold.FromDb(-decibels), samplePeriod: 1, new() { At = [0] });
        Check.Relative(share, fades.Outage.Value, 1e-9);
        Assert.Empty(fades.Warnings);
    }

    /// <summary>The mean of the paths' fade times is the outage, which is found with a local mean that is frozen.</summary>
    [Theory]
    [MemberData(nameof(Channels))]
    [Trait("Category", "Slow")]
    public void TheOutageDoesNotDependOnTheTime(string channel)
    {
        FadeProblem problem = Reference.Parse($"{channel} {Window} --threshold-db -4").Problem;
        double outage = FadeTime.Moments(problem.WithWindow(1, null), new() { Method = MomentMethod.Quadrature }).Mean.Value;
        Check.Unbiased(outage, Sample(problem, paths: 40_000).Mean, maxError: 0.02 * outage);
    }

    [Theory]
    [MemberData(nameof(Channels))]
    [Trait("Category", "Slow")]
    public void TracesAreThePathsThatEveryWidthCounts(string channel)
    {
        const int Paths = 70;
        FadeProblem problem = Reference.Parse($"{channel} {Window} --threshold-db -4").Problem;
        List<double> levels = [];
        problem.Channel.Simulate(0.05, 20, Paths, piece => levels.AddRange(piece), options: new() { WritesLevels = true });
        double mean = 0.05 * levels.Count(level => level < problem.PowerThreshold) / Paths;
        Assert.InRange(mean, 0.01, 0.9);
        Assert.All(Machine.AvailableBackends, width => Check.Relative(mean, Sample(problem, Paths, width).Mean.Value, 1e-12));
    }

    [Fact]
    public void GainsCarryTheLocalMeanOfTheLevels()
    {
        Channel channel = Streamed.ChannelOf("--spectrum clarke --doppler-hz 2 --shadowing-db 6 --shadowing-time 0.2");
        List<double> gains = [], levels = [];
        channel.Simulate(0.05, 70, 3, piece => gains.AddRange(piece));
        channel.Simulate(0.05, 70, 3, piece => levels.AddRange(piece), options: new() { WritesLevels = true });
        var powers = gains.Chunk(2).Select(gain => (gain[0] * gain[0]) + (gain[1] * gain[1]));
        Assert.All(Check.Pairs(levels, powers), pair => Check.Relative(pair.First, pair.Second, 1e-12));
    }

    [Theory]
    [InlineData("--rate 5", "exponential")]
    [InlineData("--spectrum clarke --doppler-hz 2 --profile epa --bandwidth-mhz 5 --subcarriers 4", "gaussian")]
    [Trait("Category", "Slow")]
    public void ALongTimeGivesFrozenShadowing(string fading, string spectrum)
    {
        string args = $"{fading} --shadowing-db 6 {Window} --threshold-db -8";
        Estimate Tail(string motion) => Sample(Reference.Parse($"{args} {motion}").Problem, 30_000).Exceeding(0.6);
        Estimate frozen = Tail("");
        Estimate slow = Tail($"--shadowing-time 1e6 --shadowing-spectrum {spectrum}");
        Assert.InRange(frozen.RelativeError, 0, 0.02);
        Check.Near(frozen.Value, slow.Value, Check.Errors * double.Hypot(frozen.Error, slow.Error));
        Assert.InRange(Tail($"--shadowing-time 0.1 --shadowing-spectrum {spectrum}").Value, 0, frozen.Value / 2);
    }

    /// <summary>The score's derivative has the variance 2/T², so it falls through c at the rate √2/(2πT)·e^(−c²/2).</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ASmoothLevelHasRicesCrossingRate()
    {
        Channel smooth = Lognormal.WithShadowingTime(0.5, ShadowingSpectrum.Gaussian);
        var threshold = Threshold.FromDb(-4);
        double rice = Math.Sqrt(2) / (Math.Tau * 0.5) * Math.Exp(-0.5);
        FadeOptions all = new() { At = [0] };
        Check.Relative(rice, FadeTime.Fades(smooth, threshold, samplePeriod: null, all).CrossingRate.Value, 1e-12);
        Check.Relative(rice, FadeTime.Fades(smooth, threshold, samplePeriod: 1e-7, all).CrossingRate.Value, 1e-9);
        FadeOptions sampled = all with { Method = FadeMethod.GaussianTilt, Paths = 100_000 };
        Check.Unbiased(rice, FadeTime.Fades(smooth, threshold, samplePeriod: null, sampled).CrossingRate, 0.01 * rice);
    }

    /// <summary>Hardly any fade is as short as a slot here, so those that outlast one have Rice's rate too.</summary>
    [Theory]
    [InlineData(1e-7)]
    [InlineData(1e-10)]
    public void FadesEndRightlyInSlotsFarShorterThanTheCorrelationTime(double period)
    {
        Channel smooth = Lognormal.WithShadowingTime(1, ShadowingSpectrum.Gaussian);
        double rice = Math.Sqrt(2) / Math.Tau * Math.Exp(-4.5);
        FadeStatistics fades = FadeTime.Fades(smooth, Threshold.FromDb(-12), period, new() { At = [period], Paths = 50_000 });
        Check.Unbiased(rice, fades.Rows[0].Rate, 0.01 * rice);
    }

    [Fact]
    public void SlotsWhoseLevelsDifferByRoundingAloneAreNotTrusted()
    {
        Channel smooth = Lognormal.WithShadowingTime(1, ShadowingSpectrum.Gaussian);
        Assert.False(FadeTime.Fades(smooth, Threshold.FromDb(-12), 1e-15, new() { At = [1e-15], Paths = 50_000 }).Converged);
    }

    /// <summary>With independent samples, r faded ones and then a clear one have the chance pʳ·(1 − p).</summary>
    [Theory]
    [InlineData("--model nakagami --m 8 --shadowing-db 3 --threshold-db -12", 1)]
    [InlineData("--model nakagami --m 8 --shadowing-db 3 --threshold-db -9", 2)]
    [InlineData("--branches 8 --shadowing-db 6 --threshold-db -15", 1)]
    [InlineData("--model rice --k-factor 100 --shadowing-db 8 --threshold-db -20", 1)]
    [InlineData("--model rice --k-factor 100 --shadowing-db 8 --threshold-db -20", 2)]
    [Trait("Category", "Slow")]
    public void NarrowFadingUnderAQuickLocalMeanHasItsRate(string flags, int run)
    {
        FadeProblem problem = Reference.Parse($"{flags} --rate 1000 --shadowing-time 0.001 --horizon 1").Problem;
        FadeOptions options = new() { At = [run - 1], RelativeError = 0.03 };
        var threshold = Threshold.FromEnvelope(problem.Threshold);
        FadeStatistics fades = FadeTime.Fades(problem.Channel, threshold, samplePeriod: 1, options);
        double outage = fades.Outage.Value;
        double expected = Math.Pow(outage, run) * (1 - outage);
        Assert.True(fades.Converged);
        Check.Unbiased(expected, fades.Rows[0].Rate, 0.04 * expected);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void AVeryStrongLineOfSightHasTheFadesOfASteadyChannel()
    {
        const string Shadowed = "--shadowing-db 4 --shadowing-time 10";
        Estimate Rate(string fading, FadeOptions options) => FadeTime.Fades(
            Streamed.ChannelOf($"{fading} {Shadowed}"), Threshold.FromDb(-16), samplePeriod: 1, options).Rows[0].Rate;
        double exact = Rate("--model steady", new() { At = [3] }).Value;
        FadeOptions sampled = new() { At = [3], RelativeError = 0.05 };
        Check.Unbiased(exact, Rate("--model rice --k-factor 1e6 --spectrum clarke --doppler-hz 0.01", sampled), 0.06 * exact);
    }

    /// <summary>The tilt takes this link, but not one whose correlation time is a step shorter.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AGradientAtTheTiltsLimitIsAnswered()
    {
        const string Link = "--model rice --k-factor 30 --rate 1 --shadowing-db 6 --sample-period 1 --threshold-db -10 --at 3";
        Assert.Equal(0, Outcome.Of($"fades {Link} --shadowing-time 20 --method gaussian-tilt").Code);
        Assert.Equal(2, Outcome.Of($"fades {Link} --shadowing-time 18 --method gaussian-tilt").Code);
        Assert.Equal(0, Outcome.Of($"gradient --of rate {Link} --shadowing-time 20 --wrt shadowing-time --paths 7e5").Code);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void ContinuousFadesAreThoseOfFineSamples()
    {
        Channel smooth = Lognormal.WithShadowingTime(1, ShadowingSpectrum.Gaussian);
        Estimate Rate(double? period, double w, ulong seed) =>
            FadeTime.Fades(smooth, Threshold.FromDb(-12), period, new() { At = [w], Paths = 30_000, Seed = seed }).Rows[0].Rate;
        Estimate continuous = Rate(null, 1.001, seed: 1), fine = Rate(0.002, 1, seed: 2);
        Assert.InRange(continuous.RelativeError, 0, 0.02);
        Check.Near(fine.Value, continuous.Value, Check.Errors * double.Hypot(fine.Error, continuous.Error));
    }

    [Theory]
    [InlineData(-6, FadeQuantity.Total)]
    [InlineData(3, FadeQuantity.Longest)]
    [Trait("Category", "Slow")]
    public void TheExactLawOfAMarkovScoreIsThatOfItsPaths(double decibels, FadeQuantity quantity)
    {
        FadeProblem problem = new(Lognormal.WithShadowingTime(1), Threshold.FromDb(decibels), horizon: 5, steps: 50);
        FadeTimeDistribution exact = FadeTime.Distribution(problem, new() { Quantity = quantity });
        Assert.Equal((DistributionMethod.Exact, problem), (exact.Method, exact.Problem));
        DistributionOptions plain = new() { Quantity = quantity, Method = DistributionMethod.MonteCarlo, Paths = 100_000 };
        FadeTimeDistribution sampled = FadeTime.Distribution(problem, plain);
        Assert.All((double[])[0, 1, 3], w => Check.Proportion(exact.Exceeding(w).Value, sampled.Exceeding(w), sampled.Paths));
        TailOptions rare = new() { Quantity = quantity, Paths = 500_000 };
        Check.Unbiased(
            exact.Exceeding(4.5).Value, FadeTime.Tail(problem, 4.5, rare).Probability, 0.1 * exact.Exceeding(4.5).Value);
    }

    /// <summary>At its median, a stationary Ornstein–Uhlenbeck process keeps its sign for a time t with arcsin(e^−t)/π.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void InContinuousTimeItKeepsItsSignByTheArcsineLaw()
    {
        FadeProblem problem = new(Lognormal.WithShadowingTime(2), Threshold.FromDb(0), horizon: 3);
        Estimate anyFade = FadeTime.Distribution(problem, new() { At = [0] }).Exceeding(0);
        Check.Honest(1 - (Math.Asin(Math.Exp(-1.5)) / Math.PI), anyFade, errorOfExpected: 0, maxError: 1e-3);

        // Two signs that are a lag apart have the covariance arcsin(ρ)/2π.
        double variance =
            Integrate.GaussLegendre(u => 4 * u * (3 - (u * u)) * Math.Asin(Math.Exp(-u * u / 2)), 0, Math.Sqrt(3), 64);
        Check.Relative(variance / Math.Tau, FadeTime.Moments(problem).Variance!.Value.Value, 1e-5);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void TheRenewalEquationAgreesWithTheRecursion()
    {
        FadeProblem Of(int steps) => new(Lognormal.WithShadowingTime(1), Threshold.FromDb(-12), 0.1 * steps, steps);
        Estimate rate = FadeTime.Fades(Of(1).Channel, Threshold.FromDb(-12), 0.1, new() { At = [4] }).Rows[0].Rate;
        DistributionOptions longest = new() { Quantity = FadeQuantity.Longest, At = [4] };
        Check.Relative(rate.Value * 2e5, FadeTime.Distribution(Of(2_000_000), longest).Exceeding(4).Value, 1e-4);
    }

    /// <summary>E[I²]/E[I]² is (1 + 1/α)(1 + 1/β), and E[I³] has the factors (1 + 2/α)(1 + 2/β) more.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void GammaGammaHasItsMoments()
    {
        var (alpha, beta) = Turbulence.OfPlaneWave(rytovVariance: 1.6);
        Check.Relative(4.0265, alpha, 1e-4);
        Check.Relative(1.9105, beta, 1e-4);
        Channel channel = Channel.GammaGamma(alpha, beta, meanPower: 2, Spectrum.Gaussian(1)).WithShadowingTime(1);
        double second = (1 + (1 / alpha)) * (1 + (1 / beta));
        Check.Relative(4 * (second - 1), channel.PowerAutocovariance(lag: 0), 1e-7);
        List<double> powers = [];
        channel.Simulate(1, steps: 1, paths: 400_000, piece => powers.AddRange(piece));
        Check.Mean(2, powers, maxError: 0.004);
        Check.Mean(4 * second, powers.Select(power => power * power), maxError: 0.04);
        Check.Mean(8 * second * (1 + (2 / alpha)) * (1 + (2 / beta)), powers.Select(power => Math.Pow(power, 3)), maxError: 1);
    }

    [Theory]
    [InlineData("--model steady --shadowing-db 2 --shadowing-time 1")]
    [InlineData("--model gamma-gamma --alpha 6 --beta 3 --rate 2 --shadowing-time 1 --shadowing-spectrum gaussian")]
    [Trait("Category", "Slow")]
    public void ThePowersCovarianceIsThatOfThePaths(string flags)
    {
        Channel channel = Streamed.ChannelOf(flags);
        List<double> powers = [];
        channel.Simulate(0.7, steps: 2, paths: 200_000, piece => powers.AddRange(piece));
        double mean = powers.Average(), expected = channel.PowerAutocovariance(lag: 0.7);
        Check.Mean(expected, powers.Chunk(2).Select(pair => (pair[0] - mean) * (pair[1] - mean)), maxError: 0.02 * expected);
    }

    [Theory]
    [InlineData(0.6, 1)]
    [InlineData(0.75, 1)]
    [InlineData(7.3, 1)]
    [InlineData(1.2, 2)]
    public void AnyShapeUnderASpectrumHasItsLaw(double m, int branches)
    {
        Channel channel = Channel.Nakagami(m, meanPower: 2, Spectrum.Clarke(10)).WithBranches(branches);
        List<double> powers = [];
        channel.Simulate(1, steps: 1, paths: 20_000, piece => powers.AddRange(piece));
        Check.Follows(power => SpecialFunctions.GammaLowerRegularized(branches * m, m * power / 2), powers, points: 500);
    }

    /// <summary>The tilt runs on a whole 2m with a moved threshold, and subset simulation maps every sample.</summary>
    [Theory]
    [InlineData("--model nakagami --m 0.75 --spectrum clarke --doppler-hz 2")]
    [InlineData(Optical)]
    [Trait("Category", "Slow")]
    public void AMovedThresholdGivesTheFadesOfTheMappedPower(string flags)
    {
        FadeProblem problem = Reference.Parse($"{flags} --threshold-db -12 --horizon 0.1 --steps 2").Problem;
        FadeStatistics fades = FadeTime.Fades(problem.Channel, Threshold.FromDb(-12), 0.05, new() { At = [0] });
        Assert.True(fades.IsApproximate);
        Assert.Contains(fades.Warnings, warning => warning.Contains("nearest multiple of 0.5", StringComparison.Ordinal));
        FadeTimeDistribution paths = Sample(problem, 300_000);
        Estimate anyFade = paths.Exceeding(0);
        double error = double.Hypot(anyFade.Error, 0.05 * fades.CrossingRate.Error);
        Assert.InRange(error, 0, 0.01 * anyFade.Value);
        Check.Near(fades.Outage.Value + (0.05 * fades.CrossingRate.Value), anyFade.Value, Check.Errors * error);
    }

    [Fact]
    public void TheTiltRefusesALocalMeanThatItCannotSteer()
    {
        Channel channel = Channel.Rayleigh(meanPower: 1, Spectrum.Clarke(25)).WithShadowing(sigmaDb: 8).WithShadowingTime(0.1);
        FadeOptions options = new() { Method = FadeMethod.GaussianTilt, At = [0.2] };
        var refusal = Assert.Throws<ArgumentException>(() => FadeTime.Fades(channel, Threshold.FromDb(-25), 0.005, options));
        Assert.Contains("the local mean moves too far", refusal.Message);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void AFadeOfManyCorrelationTimesIsNotTrustedOnFewPaths()
    {
        FadeOptions options = new() { Method = FadeMethod.GaussianTilt, At = [8], Paths = 30_000 };
        Assert.False(FadeTime.Fades(Lognormal.WithShadowingTime(1), Threshold.FromDb(-14), 0.05, options).Converged);
    }

    [Theory]
    [MemberData(nameof(Channels))]
    public void AStreamIsTheSameHoweverItIsCut(string channel)
    {
        StreamOptions options = new() { Output = StreamOutput.Levels, DopplerHzOfRoute = 100 };
        ChannelStream Open(Backend backend) =>
            new(Streamed.ChannelOf(channel), Streamed.Period, options with { Backend = backend });
        ChannelStream whole = Open(Backend.Auto);
        ChannelStream cut = Open(Backend.Scalar);
        double[] expected = [.. whole.Next(500)];
        whole.DopplerHz /= 2;
        expected = [.. expected, .. whole.Next(500)];

        Assert.Equal(expected[..7], cut.Next(7));
        cut.Skip(493);
        cut.DopplerHz /= 2;
        cut.Skip(100);
        ChannelStream restored = Open(Backend.Auto);
        restored.Restore(cut.Save());
        Assert.Equal(expected[600..], restored.Next(400));
        Check.AllocatesNothing(() => restored.Read(expected));
    }

    [Theory]
    [MemberData(nameof(Channels))]
    [Trait("Category", "Slow")]
    public void StreamsHaveTheFadesOfThePaths(string channel)
    {
        FadeProblem problem = Reference.Parse($"{channel} --threshold-db -4 --horizon 0.4 --steps 4").Problem;
        ChannelStream first = new(problem.Channel, 0.1, new() { Output = StreamOutput.Levels });
        const int Users = 3000;
        int hits =
            Enumerable.Range(0, Users).Count(user => first.ForUser(user).Next(4).All(level => level < problem.PowerThreshold));
        Check.Count(Sample(problem, 400_000).Exceeding(0.35).Value, hits, Users);
    }

    [Fact]
    public void ADelayLineFollowsTheLocalMean()
    {
        Channel channel = Lognormal.WithShadowingTime(0.002, ShadowingSpectrum.Gaussian);
        DelayLine line = new(channel, sampleRateMhz: 1);
        var signal = new System.Numerics.Complex[5000];
        Array.Fill(signal, 1);
        line.Apply(signal, signal);
        var gains = new ChannelStream(channel, 1e-6).Gains(signal.Length);
        Assert.NotInRange(gains.Max(gain => gain.Real) / gains.Min(gain => gain.Real), 1, 1.1);
        Assert.All(Enumerable.Range(50, 4900), n => Check.Relative(gains[n].Real, signal[n + line.Latency].Real, 2e-3));
    }

    [Fact]
    public void AnEndlessTraceOfRainAllocatesNothing()
    {
        GainGenerator generator = new(Streamed.ChannelOf(Rain), samplePeriod: 1);
        double[] powers = new double[1000];
        Check.AllocatesNothing(() => generator.ReadPowers(powers));
        Assert.All(powers, power => Assert.InRange(power, 1e-6, 1));
    }

    private static FadeTimeDistribution Sample(FadeProblem problem, long paths, Backend backend = Backend.Auto) =>
        FadeTime.Distribution(problem, new() { Method = DistributionMethod.MonteCarlo, Paths = paths, Backend = backend });
}
