using System.Text.Json.Nodes;
using FastFade.Bench.Studies;
using FastFade.Core.Binding;
using FastFade.Core.Channels;
using FastFade.Logs.Replays;

namespace FastFade.Tests.Logs;

/// <summary>Counting in a fitted channel's own log.</summary>
public class ReplayTests
{
    private const int Count = 4000, Window = 20;
    private const double Period = 0.01;

    private static readonly Channel Truth = Channel.Rayleigh(1, rate: 20);
    private static readonly double[] Levels = Array.ConvertAll(LevelsOf(Truth, Period, Count), level => Math.Round(level, 2));
    private static readonly Channel Fitted = Fit(Levels);

    public static double[] LevelsOf(Channel channel, double period, int count, int seed = 1)
    {
        double[] powers = new double[count];
        new ChannelStream(channel, period, new() { Seed = (ulong)seed, Output = StreamOutput.Levels }).Read(powers);
        return Array.ConvertAll(powers, power => 10 * Math.Log10(power));
    }

    [Theory]
    [InlineData(FadeQuantity.Total)]
    [InlineData(FadeQuantity.Longest)]
    public void TheDistributionAndTheMarginAreThoseOfAPlainCount(FadeQuantity quantity)
    {
        double Share(double thresholdDb, int faded) => Enumerable.Range(0, Count - Window + 1).Average(first =>
        {
            int[] runs = Runs(Levels[first..(first + Window)], thresholdDb);
            return (quantity == FadeQuantity.Total ? runs.Sum() : runs.DefaultIfEmpty().Max()) >= faded ? 1.0 : 0;
        });
        DistributionOptions options = new() { Method = DistributionMethod.Replay, Quantity = quantity };
        var curve = FadeTime.Distribution(new(Fitted, At(-5.005), Window * Period, Window), options);
        Assert.All(
            (int[])[1, 4, 9], faded => Check.Relative(Share(-5.005, faded), curve.Exceeding((faded - 1) * Period).Value, 1e-12));

        double found =
            20 * Math.Log10(FadeTime.Margin(Fitted, Window * Period, Window, 3 * Period, 0.05, options).Threshold.Value);
        Assert.InRange(0.05, Share(found - 0.005, faded: 4), Share(found + 0.005, faded: 4));
    }

    [Fact]
    public void TheRatesAreThoseOfAPlainCount()
    {
        FadeStatistics fades = FadeTime.Fades(Fitted, At(-5.005), Period, new() { Method = FadeMethod.Replay, At = [0.03] });
        int[] runs = Runs(Levels, -5.005);
        Check.Relative((double)runs.Sum() / Count, fades.Outage.Value, 1e-12);
        Check.Relative(runs.Length / (Count * Period), fades.CrossingRate.Value, 1e-12);
        Check.Relative(runs.Count(run => run > 3) / (Count * Period), fades.Rows[0].Rate.Value, 1e-12);
    }

    /// <summary>
    /// Intervals that took the windows as independent would hold about half the time. At a true 95%, fewer than 180 of 200 has a
    /// chance of 0.1%.
    /// </summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ItsIntervalsAllowForCorrelation()
    {
        DistributionOptions options = new() { Quantity = FadeQuantity.Longest };
        double exact = FadeTime.Distribution(new(Truth, At(-10), Window * Period, Window), options).Exceeding(0.03).Value;
        Estimate Replayed(int seed)
        {
            short[] codes = Array.ConvertAll(LevelsOf(Truth, Period, 20_000, seed), level => LoggedLevels.CodeOf(level, 0));
            return ThresholdCounts.OfWindows(new(codes, Period, 0, 0), Window, faded: 4, FadeQuantity.Longest).At(-1000).Share;
        }

        Estimate[] shares = [.. Enumerable.Range(1, 200).Select(Replayed)];
        Assert.InRange(shares.Count(share => FitStudy.Holds(share, exact)), 180, 200);
        Check.Relative(
            Math.Sqrt(shares.Average(share => Math.Pow(share.Value - exact, 2))), shares.Average(share => share.Error), 0.3);
    }

    [Fact]
    public void WhatTheLogCannotShowIsRefused()
    {
        DistributionOptions options = new() { Method = DistributionMethod.Replay };
        string Refusal(Channel channel, int steps, double probability) =>
            Assert.ThrowsAny<ArgumentException>(() => FadeTime.Margin(channel, 0.2, steps, 0.03, probability, options)).Message;
        Assert.Contains("nothing rarer", Refusal(Fitted, Window, 1e-4));
        Assert.Contains("replay", Refusal(Fitted, 10 * Window, 0.1));
        Assert.Contains("replay", Refusal(Truth, Window, 0.1));
        Assert.Contains("replay", Refusal(Fitted.WithBranches(2), Window, 0.1));
    }

    [Fact]
    public void TheLevelsComeBackFromTheFileOrAreRefused()
    {
        Random random = new(1);
        short[] codes = [.. Enumerable.Range(0, 300).Select(n => (short)(n % 50 < 9 ? 7 : random.Next(-32_000, 32_001)))];
        string text = LevelCoding.ToJson(new(codes, Period, -70, 0)).ToJsonString();
        Assert.Equal(codes, LevelCoding.FromJson(JsonNode.Parse(text)!).Codes);
        for (int trial = 0; trial < 300; trial++)
        {
            JsonNode log = JsonNode.Parse(text)!;
            byte[] packed = Convert.FromBase64String((string)log["levels"]!);
            packed[random.Next(packed.Length)] ^= (byte)random.Next(1, 256);
            log["levels"] = Convert.ToBase64String(packed);
            try
            {
                Assert.Equal(codes, LevelCoding.FromJson(log).Codes);
            }
            catch (FormatException fault)
            {
                Assert.Contains("damaged", fault.Message);
            }
        }
    }

    /// <summary>Independent levels are the hardest to compress.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ALongLogKeepsItsLowLevelsInUnder10Megabytes()
    {
        Random random = new(1);
        short[] codes = [.. Enumerable.Range(0, 6_000_000).Select(
            _ => LoggedLevels.CodeOf(10 * Math.Log10(-Math.Log(random.NextDouble())), 0))];
        string text = LevelCoding.ToJson(new(codes, Period, 0, 0)).ToJsonString();
        LoggedLevels read = LevelCoding.FromJson(JsonNode.Parse(text)!);
        Assert.InRange(text.Length, 1e6, 1e7);
        Assert.InRange(read.Ceiling!.Value, -1000, 0);
        Assert.True(codes.Select(code => (short)Math.Min(code, read.Ceiling.Value)).SequenceEqual(read.Codes));
    }

    private static Channel Fit(double[] levels) => SignalTrace.FromLevels(levels, LevelUnit.Db, Period).Fit().Channel;

    private static Threshold At(double decibels) => Threshold.FromEnvelope(Math.Pow(10, decibels / 20));

    /// <summary>The lengths of the fades.</summary>
    private static int[] Runs(double[] levels, double thresholdDb) =>
    [
        .. new string(Array.ConvertAll(levels, level => level < thresholdDb ? 'x' : ' '))
            .Split(' ', StringSplitOptions.RemoveEmptyEntries).Select(run => run.Length),
    ];
}
