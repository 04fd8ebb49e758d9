using System.Numerics;
using FastFade.Bench.Studies;

namespace FastFade.Tests.Logs;

/// <summary>
/// Fits that choose their model. The study of choices had no wrong spectrum in 600 fits, and each margin here is allowed four of
/// its errors or more, so the false-alarm rate is below 2%.
/// </summary>
public class ChoiceTests
{
    private const int Window = 20, Run = 4;

    private static readonly FitOptions Auto = new() { ChoosesModel = true, Threads = 1, ComparesFades = false };

    /// <summary>The level in dB below which a share of a log's windows have four samples in a row.</summary>
    public static double Replay(double[] levels, double share)
    {
        static double Deepest(double[] window) =>
            Enumerable.Range(0, Window - Run + 1).Min(first => window[first..(first + Run)].Max());
        double[] depths = [.. levels.Chunk(Window).Select(Deepest).Order()];
        return depths[(int)(share * depths.Length)];
    }

    public static double[] Levels(Channel channel, int samples, ulong seed = 1)
    {
        List<double> values = [];
        channel.Simulate(1, samples, 1, piece => values.AddRange(piece), options: new() { Seed = seed });
        static double Power(double[] sample) => sample is [var i, var q] ? (i * i) + (q * q) : sample[0];
        return [.. values.Chunk(values.Count / samples).Select(sample => 10 * Math.Log10(Power(sample)))];
    }

    [Theory]
    [InlineData(0, ChoiceStudy.Form.WholeDb)]
    [InlineData(1, ChoiceStudy.Form.Levels)]
    [InlineData(2, ChoiceStudy.Form.IAndQ)]
    [InlineData(3, ChoiceStudy.Form.Levels)]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void TheSpectrumAndItsFrequencyAreFoundIn500Cycles(int index, object form)
    {
        var (name, channel, dopplerScale) = ChoiceStudy.Cases[index];
        ChannelFit fit = ChoiceStudy.Fit(channel, (ChoiceStudy.Form)form, seed: 101);
        Assert.Equal((name, false), (fit.Candidates[0].Name, fit.Channel.Link.IsShadowed));
        Check.Unbiased(dopplerScale, fit.Values[1], maxError: 0.011 * dopplerScale);
        Assert.Empty(fit.Warnings);
    }

    /// <summary>Whole dB raise the rate that the likelihood finds in these slow channels by over a tenth.</summary>
    [Theory]
    [InlineData("--model nakagami --m 2.3 --rate 0.1")]
    [InlineData("--model rice --k-factor 8 --rate 0.1")]
    [Trait("Category", "Slow")]
    public void ASteadyLogInWholeDecibelsGivesItsRareMargin(string flags)
    {
        Channel truth = Reference.Parse($"{flags} --threshold 1 --horizon 1").Problem.Channel;
        double[] levels = Array.ConvertAll(Levels(truth, 100_000), Math.Round);
        ChannelFit fit = SignalTrace.FromLevels(levels, LevelUnit.Db, 1).Fit(Auto);
        Assert.Equal((truth.Model, false), (fit.Channel.Model, fit.Channel.Link.IsShadowed));
        Check.Unbiased(0.1, fit.ValueOf(Parameter.Rate), maxError: 0.005);
        Margin found = MarginOf(fit.Channel, 1e-6);
        double expected = MarginOf(truth, 1e-6).Threshold.Value;
        Check.Near(Decibels(expected), Decibels(found.Threshold.Value), 1);
        Check.Unbiased(expected, found.Threshold, maxError: 0.1 * expected);
        Assert.Contains("rarer than anything", Assert.Single(found.Warnings));
    }

    [Fact]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void TheFirstHalfOfADriftingLogForetellsTheSecond()
    {
        // The drift is the sum of three slow waves, whose law is far from lognormal.
        const int Half = 60_000;
        static double Drift(int n) => (9 * Math.Sin(n / 310.0)) + (3 * Math.Sin(n / 170.0)) - (3 * Math.Cos(n / 155.0));
        double[] levels =
            [.. Levels(Channel.Rayleigh(1e-7, Spectrum.Clarke(0.06)), 2 * Half).Select((x, n) => Math.Round(x + Drift(n)))];
        SignalTrace first = SignalTrace.FromLevels(levels.AsSpan(0, Half), LevelUnit.Db, 1);
        ChannelFit fit = first.Fit(Auto with { ComparesFades = true });
        Assert.Equal("quantiles", fit.Candidates.Last(each => each.IsChosen).Name);
        Check.Relative(0.06, fit.ValueOf(Parameter.DopplerHz).Value, 0.05);
        foreach (double share in (double[])[0.05, 0.2])
        {
            Margin margin = MarginOf(fit.Channel, share);
            Check.Near(Replay(levels[Half..], share), Decibels(margin.Threshold.Value), 2);
            Assert.Empty(margin.Warnings);
        }

        FitComparison[] rates = [.. fit.Comparisons.Where(each => each.Statistic == FitStatistic.FadeRate)];
        Assert.Equal(3, rates.Length);
        Assert.All(rates, each => Check.Relative(each.Trace.Value, each.Model, 0.3));
        Assert.Contains("drifts", $"{first.Fit(new() { Spectrum = FitSpectrum.Clarke, ComparesFades = false })}");
    }

    [Fact]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void LostSamplesAJitteryClockAndAFrequencyOffsetLeaveTheFrequencyAsItIs()
    {
        List<double> values = [];
        Channel.Rayleigh(1, Spectrum.Clarke(0.05)).Simulate(1, 20_000, 1, piece => values.AddRange(piece));
        Random random = new(1);
        int[] kept = [.. Enumerable.Range(0, 20_000).Where(_ => random.Next(5) > 0)];
        Complex Turned(int n) => new Complex(values[2 * n], values[(2 * n) + 1]) * Complex.FromPolarCoordinates(1, 0.2 * n);
        Complex[] gains = Array.ConvertAll(kept, Turned);
        ChannelFit fit =
            SignalTrace.FromIq(gains, [.. kept.Select(n => n + (n % 3 / 10.0))]).Fit(new() { Spectrum = FitSpectrum.Clarke });
        Check.Unbiased(0.05, fit.ValueOf(Parameter.DopplerHz), maxError: 0.002);
        Assert.Collection(
            fit.Warnings, first =>
                Assert.Contains("20% of the packets", first), second => Assert.Contains("levels alone", second));
    }

    /// <summary>
    /// Over 30 logs, the mean square of the misses in units of their errors lies outside 0.35 to 2.2 once in 1,500 times.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TheErrorOfAFittedMarginIsItsSpreadBetweenLogs()
    {
        Channel truth = Channel.Rayleigh(1, rate: 0.3);
        double expected = MarginOf(truth, 1e-3).Threshold.Value;
        double Residual(int seed)
        {
            SignalTrace trace = SignalTrace.FromLevels(Levels(truth, 2000, (ulong)seed), LevelUnit.Db, 1);
            Estimate found = MarginOf(trace.Fit(new() { ComparesFades = false }).Channel, 1e-3).Threshold;
            return Math.Log(found.Value / expected) / found.RelativeError;
        }

        Assert.InRange(Enumerable.Range(1, 30).Select(Residual).Average(residual => residual * residual), 0.35, 2.2);
    }

    [Fact]
    public void TheDefaultModelNamesAutoForALogThatHardlyFades()
    {
        SignalTrace trace = SignalTrace.FromLevels(Levels(Channel.Rice(60, 1, rate: 0.5), 300), LevelUnit.Db, 1);
        Assert.Matches("not follow the rayleigh law.*--model auto", $"{trace.Fit()}");
    }

    private static double Decibels(double envelope) => 20 * Math.Log10(envelope);

    private static Margin MarginOf(Channel channel, double probability) => FadeTime.Margin(
        new(channel, Threshold.FromEnvelope(1), Window, Window), Run - 1, probability, new() { Quantity = FadeQuantity.Longest });
}
