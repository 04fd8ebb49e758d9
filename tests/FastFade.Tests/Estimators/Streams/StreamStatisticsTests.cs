using System.Numerics;
using static FastFade.Tests.Streamed;

namespace FastFade.Tests.Estimators.Streams;

/// <summary>
/// Streams against the theory and the estimators. Each value is held to 4.5 of its errors, a false alarm 7 times in a million.
/// </summary>
[Trait("Category", "Slow")]
public class StreamStatisticsTests
{
    [Theory]
    [InlineData(Moving, 0)]
    [InlineData(Moving, 1500)]
    [InlineData("--spectrum gaussian --doppler-sigma-hz 20", 500)]
    [InlineData("--spectrum=-40,1,150,2,200,0", 900)]
    [InlineData("--spectrum=5000,1,5040,2,5050,0", 100)]
    [InlineData("--rate 30", 0)]
    [InlineData("--rate 30", 100_000_000)]
    public void TheCorrelationInTimeIsTheSpectrums(string flags, int skipped)
    {
        Channel channel = ChannelOf($"{flags} --power 2");
        int[] lags = [0, 1, 2, 4, 7, 15, 60, 300];
        Complex[][] users = [.. Users(channel, 1500).Select(stream => Later(stream, skipped).Gains(lags[^1] + 1))];
        foreach (int lag in lags)
        {
            Complex expected = 2 * (channel.Spectrum?.Correlation(lag * Period) ?? Math.Exp(-15 * lag * Period));
            Agree(expected, users.Select(gains => gains[lag] * Complex.Conjugate(gains[0])), $"lag {lag}");
            Agree(0, users.Select(gains => gains[lag] * gains[0]), $"the complementary one at lag {lag}");
        }
    }

    /// <summary>
    /// An error in one block's matrix or interval would hide in a mean of products, but not in a prediction's error.
    /// </summary>
    [Fact]
    public void ASlowChannelIsSmoothAcrossEveryKnot()
    {
        Complex[] gains = Of("--spectrum clarke --doppler-hz 5").Gains(60_000);
        double curvature = Math.Pow(Math.Tau * 5 * Period, 2);
        IEnumerable<double> bends =
            Enumerable.Range(1, gains.Length - 2).Select(n => (gains[n - 1] - (2 * gains[n]) + gains[n + 1]).Magnitude);
        Assert.InRange(bends.Max(), curvature, 4 * curvature);
    }

    [Fact]
    public void TheGainsHaveTheProductOfTheirCovariancesOverTriesSubcarriersAndAntennas()
    {
        Channel channel = ChannelOf(
            $"{Moving} --model rice --k-factor 1 --los-doppler-hz 60 --profile 0,0,40,-3 --bandwidth-mhz 9 --subcarriers 3 "
            + "--repetitions 3 --repetition-gap 0.0004 --hops 2 --hop-mhz 5 --transmit-antennas 2 --antenna-case medium "
            + "--branch-gains-db 0,-3");
        static Complex Expected(int index)
        {
            var (attempt, antenna, subcarrier) = (index / 12, index / 3 % 4, index % 3);
            double lag = (attempt / 3 * Period) + (attempt % 3 * 0.0004);
            double late = Math.Pow(10, -0.3);
            Complex inFrequency = (1 + (late * Phasor(-0.04 * ((5 * (attempt % 2)) + (3 * subcarrier))))) / (1 + late);
            double inSpace = (antenna / 2 == 0 ? 1 : 0.9) * (antenna % 2 == 0 ? 1 : 0.3);
            Complex inTime = Spectrum.Clarke(Spectrum.DopplerHzOf(30, 3.5)).Correlation(lag);
            return (antenna / 2 == 0 ? 1 : Math.Sqrt(late)) * ((inTime * inFrequency * inSpace) + Phasor(60 * lag)) / 2;
        }

        Complex[][] users = [.. Users(channel, 2000).Select(stream => stream.Gains(3))];
        for (int index = 0; index < users[0].Length; index += 5)
        {
            Agree(Expected(index), users.Select(gains => gains[index] * Complex.Conjugate(gains[0])), $"gain {index}");
        }
    }

    [Theory]
    [InlineData("--model nakagami --m 0.5 --rate 1")]
    [InlineData("--model nakagami --m 0.7 --rate 100 --power 3")]
    [InlineData("--model nakagami --m 300.3 --rate 100 --branches 2")]
    [InlineData("--model nakagami --m 1.5 --spectrum flat --doppler-hz 50")]
    [InlineData("--model iq --k1 30 --theta1 1 --beta1 5 --k2 90 --theta2 -0.5 --beta2 4")]
    public void TheLevelHasTheChannelsLaw(string flags)
    {
        Channel channel = ChannelOf(flags);
        double[] levels = [.. Users(channel, 5000, StreamOutput.Levels).Select(stream => stream.Next(20)[^1])];
        Check.Follows(level => channel.StationaryLaw.Outage(Math.Sqrt(level)), levels, points: 200);
    }

    [Theory]
    [InlineData($"{Moving} --threshold-db -10")]
    [InlineData("--rate 300 --model nakagami --m 0.8 --threshold-db -8")]
    [InlineData("--rate 300 --model hoyt --q 0.5 --hops 2 --threshold-db -5")]
    [InlineData($"{Moving} --branches 2 --combining selection --shadowing-db 3 --threshold-db -5")]
    [InlineData($"{OnEva} --threshold-db -5 --mapping eesm --eesm-beta 2")]
    [InlineData($"{OnEva} --threshold-db 0 --branches 2 --interferer-db 5 --repetitions 2 --repetition-gap 0.0005 "
        + "--harq separate")]
    public void ItsRateOfFadesIsThatOfTheEstimators(string flags)
    {
        const int Samples = 403;
        FadeProblem problem = Reference.Parse($"{flags} --horizon 1").Problem;
        double RateOf(ChannelStream stream)
        {
            bool[] lost = Array.ConvertAll(stream.Next(Samples), level => level < problem.PowerThreshold);
            return Enumerable.Range(0, Samples - 3).Count(n => !lost[n] && lost[n + 1] && lost[n + 2]) / ((Samples - 3) * Period);
        }

        var (mean, deviation) = MathNet.Numerics.Statistics.Statistics.MeanStandardDeviation(
            Users(problem.Channel, 600, StreamOutput.Levels).Select(RateOf));
        Outcome fades = Outcome.Of($"fades {flags} --sample-period 0.001 --at 0.001 --rel-error 0.015 --format json");
        var row = fades.Json["results"]![0]!;
        Estimate own = Estimate.Around(mean, double.Hypot(deviation / Math.Sqrt(600), (double)row["error"]!));
        Check.Unbiased((double)row["value"]!, own, 0.05 * mean);
    }

    private static IEnumerable<ChannelStream> Users(Channel channel, int count, StreamOutput output = default)
    {
        ChannelStream first = new(channel, Period, new() { Output = output });
        return Enumerable.Range(0, count).Select(user => first.ForUser(user));
    }

    private static ChannelStream Later(ChannelStream stream, int skipped)
    {
        stream.Skip(skipped);
        return stream;
    }

    private static void Agree(Complex expected, IEnumerable<Complex> products, string what)
    {
        Check.Mean(expected.Real, products.Select(product => product.Real), 0.06, what);
        Check.Mean(expected.Imaginary, products.Select(product => product.Imaginary), 0.06, what);
    }
}
