using System.Globalization;
using System.Numerics;
using System.Text.RegularExpressions;
using FastFade.Bench.Studies;

namespace FastFade.Tests.Logs;

public class FitTests
{
    private static readonly Channel Rayleigh = Channel.Rayleigh(2, 1);

    public static IEnumerable<object[]> Cases =>
        Enumerable.Range(0, 2 * FitStudy.Cases.Count).Select(n => new object[] { n / 2, n % 2 == 0 });

    /// <summary>There are 68 estimates, so a false alarm has a chance of 0.4%.</summary>
    [Theory]
    [MemberData(nameof(Cases))]
    [Trait("Category", "Slow")]
    public void ParametersAreRecoveredWithinFourErrors(int index, bool isRegular)
    {
        var (_, channel, hasPhase) = FitStudy.Cases[index];
        ChannelFit fit = FitStudy.Fit(channel, FitStudy.Trace(channel, hasPhase, isRegular, 20_000, 0.2, seed: 1));
        Assert.True(fit.Converged);

        // The uneven samples are some of an even grid, and so look like packets of which the rest were lost.
        string[] warnings = [.. fit.Warnings.Where(warning => isRegular || !warning.Contains("packets are absent"))];
        Assert.All(warnings, warning => Assert.Contains("ended on a bound", warning));
        Assert.True(warnings.Length == 0 || fit.Channel.Shape is 0 or 0.5 or 1, $"{fit}");

        // 4000 correlation times give each parameter to a few per cent, and one near 0 to a like absolute error. Levels say
        // little about K at 0, where their law is flat in it to first order, and that widens the rate's error too.
        bool isAtEdge = channel is { Model: ChannelModel.Rice, Shape: 0 };
        double MaxError(double truth) => isAtEdge ? 0.2 : 0.06 * Math.Max(Math.Abs(truth), 0.3);
        Assert.All(
            Check.Pairs(FitStudy.Truth(channel), fit.Values),
            each => Check.Unbiased(each.First, each.Second, MaxError(each.First), errors: 4));
        Assert.All(
            Check.Pairs(FitStudy.Truth(fit.Channel), fit.Values), each => Check.Relative(each.First, each.Second.Value, 1e-12));
    }

    /// <summary>Errors that were a third too small, or twice too large, would fail. A false alarm has a chance of 2e-4.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1)]
    [InlineData(3)]
    [InlineData(6)]
    [InlineData(8)]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void IntervalsCoverAtTheirRate(int index)
    {
        const int Traces = 300;
        var (_, channel, hasPhase) = FitStudy.Cases[index];
        ChannelFit[] fits = [.. Enumerable.Range(1, Traces)
            .Select(seed => FitStudy.Fit(channel, FitStudy.Trace(channel, hasPhase, isRegular: true, 1000, 0.4, seed)))];
        Assert.All(FitStudy.Truth(channel).Index(), truth =>
            Check.Count(0.95, fits.Count(fit => FitStudy.Holds(fit.Values[truth.Index], truth.Item)), Traces));
    }

    /// <summary>Samples of (I, Q) are an autoregression, whose estimates have errors in closed form.</summary>
    [Fact]
    public void TheRateAndItsErrorAreThoseOfLeastSquares()
    {
        Complex[] z = Samples(Rayleigh, 50_000, 0.5);
        double rho = z.Zip(z.Skip(1), (a, b) => (Complex.Conjugate(a) * b).Real).Sum() / z.SkipLast(1).Sum(a => Power(a));
        Estimate rate = SignalTrace.FromIq(z, 0.5).Fit().Values[1];
        Check.Near(-4 * Math.Log(rho), rate.Value, 0.05 * rate.Error);
        Check.Relative(4 / rho * Math.Sqrt((1 - (rho * rho)) / (2 * z.Length)), rate.Error, 0.01);
    }

    [Theory]
    [InlineData(ChannelModel.Rayleigh)]
    [InlineData(ChannelModel.Rice)]
    [InlineData(ChannelModel.Nakagami)]
    [Trait("Category", "Slow")]
    public void UnitsAndThreadsDoNotMatter(ChannelModel model)
    {
        double[] powers = Array.ConvertAll(Samples(Channel.Rice(2, 1, 1), 20_000, 0.3), Power);
        FitOptions options = new() { Model = model, ComparesFades = false };
        SignalTrace trace = SignalTrace.FromLevels(powers, LevelUnit.Power, 0.3);
        ChannelFit fit = trace.Fit(options with { Threads = 1 });
        Assert.Equal(fit.Values, trace.Fit(options with { Threads = 3 }).Values);

        double[] decibels = Array.ConvertAll(powers, power => (10 * Math.Log10(power)) - 120);
        double[] scaled = FitStudy.Truth(SignalTrace.FromLevels(decibels, LevelUnit.Db, 3e-7).Fit(options).Channel);
        foreach (var (value, other, factor) in fit.Values.Zip(scaled, (double[])[1e-12, 1e6, 1]))
        {
            Check.Near(value.Value, other / factor, 1e-3 * value.Error);
            Assert.InRange(value.RelativeError, 0, 0.2);
        }
    }

    [Theory]
    [InlineData(2)]
    [InlineData(6)]
    public void TheReceiversPhaseDoesNotMatter(int index)
    {
        Channel channel = FitStudy.Cases[index].Channel;
        Complex[] z = Samples(channel, 5000, 0.3), turned = Array.ConvertAll(z, a => a * Complex.FromPolarCoordinates(1, 2));
        ChannelFit first = FitStudy.Fit(channel, SignalTrace.FromIq(z, 1));
        ChannelFit second = FitStudy.Fit(channel, SignalTrace.FromIq(turned, 1));
        Assert.All(
            Check.Pairs(first.Values, second.Values),
            each => Check.Unbiased(each.First.Value, each.Second, maxError: 0.1 * each.First.Value, errors: 0.02));
    }

    /// <summary>The errors come from 32 stretches, so a false alarm among these has a chance of 0.2%.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ATracesOwnStatisticsAgreeWithItsModels()
    {
        ChannelFit fit = SignalTrace.FromIq(Samples(Rayleigh, 200_000, 0.1), 0.1).Fit();
        Assert.Equal(Enum.GetValues<FitStatistic>(), fit.Comparisons.Select(each => each.Statistic).Distinct());
        Assert.All(
            fit.Comparisons,
            each => Check.Unbiased(each.Model, each.Trace, Math.Max(0.02, 0.05 * each.Model), $"{each.Statistic} at {each.At}"));
    }

    [Theory]
    [InlineData("drifts")]
    [InlineData("smoothed")]
    [InlineData("undersampled")]
    [InlineData("repeat")]
    [InlineData("not exponential")]
    [InlineData("short")]
    [InlineData("do not follow")]
    [Trait("Category", "Slow")]
    public void EachMisfitIsNamed(string fault)
    {
        double[] Powers(double period, Channel? channel = null) =>
            Array.ConvertAll(Samples(channel ?? Rayleigh, 20_000, period), Power);
        double[] plain = Powers(0.2);
        IEnumerable<double> powers = fault switch
        {
            "drifts" => plain.Select((power, n) => power * Math.Pow(10, n / 20_000.0)),
            "smoothed" => plain.Skip(4).Select((_, n) => plain[n..(n + 4)].Average()),
            "undersampled" => Powers(10),
            "repeat" => plain.Select((_, n) => plain[n / 3 * 3]),
            "not exponential" => Powers(2).Zip(Powers(0.02).Reverse(), (fast, slow) => fast + slow),
            "short" => Powers(1e-4),
            _ => Powers(0.2, Channel.Rice(10, 1, 1)),
        };
        ChannelFit fit = SignalTrace.FromLevels([.. powers], LevelUnit.Power, 1).Fit();
        Assert.Contains(fit.Warnings, warning => warning.Contains(fault, StringComparison.Ordinal));
    }

    /// <summary>The advice leaves a bias of up to 5%, and the rate's error is under 2%. So false alarms are below 1e-4.</summary>
    [Theory]
    [InlineData(0.02)]
    [InlineData(0.005)]
    [Trait("Category", "Slow")]
    public void WholeDecibelsAreNamedAndTheAdviceMendsTheRate(double period)
    {
        double[] levels = Array.ConvertAll(Samples(Rayleigh, 1_000_000, period), z => Math.Round(10 * Math.Log10(Power(z))));
        ChannelFit Fit(int lag) => SignalTrace.FromLevels(
            [.. levels.Where((_, n) => n % lag == 0).Take(30_000)], LevelUnit.Db, lag * period).Fit();
        string advice = Regex.Match(Fit(1).ToString(), "steps of 1 dB.*one sample in ([0-9]+)").Groups[1].Value;
        ChannelFit thinned = Fit(int.Parse(advice, CultureInfo.InvariantCulture));
        Assert.InRange(Fit(1).ValueOf(Parameter.Rate).Value, 1.2, 10);
        Check.Relative(1, thinned.ValueOf(Parameter.Rate).Value, 0.13);
        Assert.Empty(thinned.Warnings);
    }

    [Fact]
    public void WholeDecibelsThatAreHeldAreNotTakenForRounding()
    {
        double[] levels = Array.ConvertAll(Samples(Rayleigh, 5000, 0.5), z => Math.Round(10 * Math.Log10(Power(z))));
        var trace = SignalTrace.FromLevels([.. levels.SelectMany(level => Enumerable.Repeat(level, 4))], LevelUnit.Db, 1);
        Assert.Contains("repeat the one before", trace.Fit().ToString());
    }

    [Fact]
    public void AFrequencyOffsetIsNamed()
    {
        Complex[] z = [.. Samples(Rayleigh, 20_000, 0.2).Select((a, n) => a * Complex.FromPolarCoordinates(1, 0.1 * n))];
        Assert.Contains("The phase turns", string.Concat(SignalTrace.FromIq(z, 1).Fit().Warnings));
    }

    [Fact]
    public void WhatCannotBeFittedIsRefused()
    {
        double[] ramp = [.. Enumerable.Range(0, 100).Select(n => (double)n)];
        SignalTrace levels = SignalTrace.FromLevels(ramp, LevelUnit.Power, 1);
        Check.Refused("model", () => levels.Fit(new() { Model = ChannelModel.Hoyt }));
        Check.Refused("model", () => levels.Fit(new() { Model = ChannelModel.Nakagami }));
        Check.Refused("trace", () => SignalTrace.FromLevels(new double[100], LevelUnit.Db, 1).Fit());
        Check.Refused("levels", () => SignalTrace.FromLevels(ramp.AsSpan(0, 49), LevelUnit.Db, 1));
        Check.Refused("times", () => SignalTrace.FromLevels(ramp, LevelUnit.Db, ramp.AsSpan(1)));
        Assert.Contains(
            "index 100", Check.Refused("levels", () => SignalTrace.FromLevels([.. ramp, double.NaN], LevelUnit.Db, 1)));
        Assert.Throws<OperationCanceledException>(() => levels.Fit(cancellation: new(canceled: true)));
    }

    private static double Power(Complex sample) => sample.Magnitude * sample.Magnitude;

    private static Complex[] Samples(Channel channel, int count, double period)
    {
        List<double> values = [];
        channel.Simulate(period, count, 1, piece => values.AddRange(piece));
        return [.. values.Chunk(2).Select(pair => new Complex(pair[0], pair[1]))];
    }
}
