using System.Numerics;
using FastFade.Bench.Studies;

namespace FastFade.Tests.Logs;

/// <summary>Margins from logs that the fitted model does not describe. The event is 4 faded slots in a row among 20.</summary>
[Trait("Category", "Slow")]
public class MisfitTests
{
    private const int Count = 20_000;
    private const double Period = SimulatedLog.Period;

    private static readonly FitOptions Auto = new() { ChoosesModel = true };

    /// <summary>The first log has a fade of 25 dB in each second, which its Rice channel has not. The second has none.</summary>
    [Theory]
    [InlineData(25, true)]
    [InlineData(0, false)]
    [Trait("Category", "Slow")]
    public void AnAnswerThatIsFinerThanTheLogIsStillSetBesideIt(double depthDb, bool isContradicted)
    {
        double[] levels = ReplayTests.LevelsOf(Channel.Rice(10, 1, rate: 100), Period, Count);
        levels = [.. levels.Select((level, n) => n % 1000 is >= 500 and < 505 ? level - depthDb : level)];
        Channel fitted = SignalTrace.FromLevels(levels, LevelUnit.Db, Period).Fit(new() { Model = ChannelModel.Rice }).Channel;
        var threshold = Threshold.FromDb(isContradicted ? -20 : -4);
        Computation[] answers =
        [
            FadeTime.Fades(fitted, threshold, Period / 2, new() { At = [3 * Period] }),
            FadeTime.Distribution(new(fitted, threshold, 20 * Period), new() { At = [3 * Period] }),
        ];
        Assert.All(answers, answer => Assert.Equal(isContradicted, answer.Warnings.Any(each => each.Contains("contradicts"))));
    }

    [Fact]
    public void WhereTheLogContradictsTheModelTheMarginFollowsItOrCarriesItsShortfall()
    {
        // One fade of 25 dB in each second is far more than this Rice channel has.
        double[] levels = ReplayTests.LevelsOf(Channel.Rice(10, 1, rate: 100), Period, Count);
        levels = [.. levels.Select((level, n) => n % 1000 is >= 500 and < 505 ? level - 25 : level)];
        ChannelFit fit = SignalTrace.FromLevels(levels, LevelUnit.Db, Period).Fit(new() { Model = ChannelModel.Rice });
        Assert.NotEmpty(fit.Warnings);

        Margin shown = MarginOf(fit.Channel, 0.01);
        Check.Near(Decibels(MarginOf(fit.Channel, 0.01, DistributionMethod.Replay)), Decibels(shown), 1e-9);
        Assert.InRange(Decibels(shown), -28, -22);
        Assert.InRange(shown.LogCheck!.Count, 10, 12);
        Assert.InRange(shown.LogCheck.ModelCount, 0, 0.1);
        Assert.Contains(shown.Warnings, warning => warning.Contains("the log's own"));

        Margin rarer = MarginOf(fit.Channel, 1e-6);
        Assert.True(rarer.IsApproximate && rarer.LogCheck!.ShortfallDb > 10);
        Assert.True(Decibels(rarer) < Decibels(shown) - 3);
        Assert.Contains(rarer.Warnings, warning => warning.Contains("lowered by as much"));
    }

    [Fact]
    public void ATrueModelKeepsItsOwnThreshold()
    {
        Channel truth = Channel.Rayleigh(1, rate: 100);
        ChannelFit fit = SignalTrace.FromLevels(ReplayTests.LevelsOf(truth, Period, Count), LevelUnit.Db, Period).Fit();
        Margin margin = MarginOf(fit.Channel, 1e-4);
        Assert.Empty(fit.Warnings);
        Assert.Equal(0, margin.LogCheck!.ShortfallDb);
        Check.Unbiased(MarginOf(truth, 1e-4).Threshold.Value, margin.Threshold, maxError: 0.1 * margin.Threshold.Value);
    }

    /// <summary>Each error of the fit is about 0.3 dB, and a wrong spread would cost 3 dB or more.</summary>
    [Theory]
    [InlineData("offset")]
    [InlineData("beam")]
    [InlineData("sight")]
    public void ATurnOfThePhaseIsNotDopplerSpread(string kind)
    {
        Channel truth = kind switch
        {
            "offset" => Channel.Rayleigh(1, Spectrum.Clarke(25)),
            "beam" => Channel.Rayleigh(1, Spectrum.FromTable([30, 45, 60], [0, 1, 0])),
            _ => Channel.Rice(4, 1, Spectrum.Clarke(25), lineOfSightDopplerHz: 22),
        };
        var gains = new Complex[Count];
        new ChannelStream(truth, Period).Read(gains);
        double turn = kind == "offset" ? Math.Tau * 100 * Period : 0;
        gains = [.. gains.Select((gain, n) => gain * Complex.FromPolarCoordinates(1, turn * n))];
        ChannelFit fit = SignalTrace.FromIq(gains, Period).Fit(Auto);
        Check.Near(Decibels(MarginOf(truth, 1e-4)), Decibels(MarginOf(fit.Channel, 1e-4)), 1.5);
    }

    [Theory]
    [InlineData(ChannelModel.Steady)]
    [InlineData(ChannelModel.GammaGamma)]
    public void ALocalMeanThatMovesGetsItsCorrelationTime(ChannelModel model)
    {
        Channel truth = model == ChannelModel.Steady
            ? Channel.Steady(1).WithShadowing(5).WithShadowingTime(0.03)
            : Channel.GammaGamma(2, 2, 1, Spectrum.Gaussian(60)).WithShadowingTime(0.03, ShadowingSpectrum.Gaussian);
        var trace = SignalTrace.FromLevels(ReplayTests.LevelsOf(truth, Period, Count), LevelUnit.Db, Period);
        ChannelFit fit = trace.Fit(new() { Model = model });
        Assert.Equal(model, fit.Channel.Model);
        Check.Unbiased(0.03, fit.ValueOf(Parameter.ShadowingTime), maxError: 0.006);
    }

    /// <summary>The slope of this law changes 15-fold at a score of −2, where 2.3% of the time lies below.</summary>
    [Theory]
    [InlineData(0.03)]
    [InlineData(0.04)]
    public void TheSearchCrossesAKinkInTheLawOfALog(double probability)
    {
        double[] quantiles = [.. Enumerable.Range(-12, 25).Select(point => (0.1 * point) + (1.5 * Math.Min(0, point + 8)))];
        Channel kinked = Channel.Steady(1).WithLocalMean(quantiles).WithShadowingTime(0.011, ShadowingSpectrum.Gaussian);
        Margin margin = MarginOf(kinked, probability);
        DistributionOptions plain = new() { Quantity = FadeQuantity.Longest, Method = DistributionMethod.MonteCarlo, Seed = 2 };
        var there = FadeTime.Distribution(new(kinked, Threshold.FromEnvelope(margin.Threshold.Value), 20 * Period, 20), plain);
        Assert.True(margin.Converged);
        Check.Relative(probability, there.Exceeding(3 * Period).Value, 0.05);
    }

    [Fact]
    public void ARoundedMKeepsAnError()
    {
        double[] levels = ReplayTests.LevelsOf(Channel.Nakagami(2, 1, Spectrum.Clarke(25)), Period, Count);
        ChannelFit fit = SignalTrace.FromLevels(levels, LevelUnit.Db, Period)
            .Fit(new() { Model = ChannelModel.Nakagami, Spectrum = FitSpectrum.Clarke });
        Assert.Equal(2, fit.ValueOf(Parameter.M).Value);
        Assert.InRange(fit.ValueOf(Parameter.M).Error, 0.02, 0.3);
    }

    /// <summary>The log's own threshold is found here by a count that shares no code with the replay.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(7)]
    [InlineData(8)]
    [Trait("Category", "Exhaustive")]
    public void NoMarginLiesFarAboveWhatItsLogShows(int kind)
    {
        double[] levels = SimulatedLog.Strange[kind].Levels(new(seed: 7, run: 0, Count));
        ChannelFit fit = SignalTrace.FromLevels(levels, LevelUnit.Db, Period).Fit(Auto);
        double ofLog = MisfitStudy.Quantile(MisfitStudy.Depths(levels), 0.01);
        Assert.InRange(Decibels(MarginOf(fit.Channel, 0.01)) - ofLog, -6, 1.5);
    }

    private static Margin MarginOf(Channel channel, double probability, DistributionMethod method = default) => FadeTime.Margin(
        channel, 20 * Period, 20, 3 * Period, probability, new() { Quantity = FadeQuantity.Longest, Method = method });

    private static double Decibels(Margin margin) => 20 * Math.Log10(margin.Threshold.Value);
}
