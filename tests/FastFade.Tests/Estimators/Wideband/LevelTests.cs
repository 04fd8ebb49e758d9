using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;
using FastFade.Simd.Receivers;
using static FastFade.Tests.Estimators.Wideband.Traces;
using static FastFade.Tests.Streamed;

namespace FastFade.Tests.Estimators.Wideband;

/// <summary>Each sampled value is held to 4.5 of its errors, or to a false alarm in a million.</summary>
public class LevelTests
{
    private const string Band = $"{Moving} --profile tdl-d --delay-spread-ns 200 --bandwidth-mhz 20 --subcarriers 21";
    private const string Twice = "--repetitions 2 --repetition-gap 0.0004";

    public static TheoryData<string> Links =>
    [
        Band,
        $"{Band} --required-snr-db 25 --branches 2 --transmit-antennas 2 --antenna-case high --shadowing-db 4",
        $"{Band} --mapping eesm --eesm-beta 2 --required-snr-db 8 {Twice} --hops 3 --hop-mhz 7",
        $"{Band} --mapping mean --branch-gains-db 0,-5,1 --branch-correlation 0.5 --combining equal-gain "
        + $"{Twice} --harq incremental",
        $"{Band} --required-snr-db 6 --branches 2 --transmit-antennas 3 --antenna-case medium --combining selection "
        + $"{Twice} --harq incremental",
        $"{Moving} --profile etu --bandwidth-mhz 5 --subcarriers 2 --mapping eesm --eesm-beta 9 {Twice} --harq separate",
        $"--model hoyt --q 0.4 --rate 100 {Twice} --hops 3 --harq incremental --required-snr-db 10",
    ];

    [Theory]
    [MemberData(nameof(Links))]
    public void TheLevelIsWhatTheDefinitionGivesOnTheSameGains(string flags)
    {
        Channel channel = ChannelOf(flags);
        Complex[][] messages = [.. Gains(channel, 5, 9).Chunk((int)channel.Wideband!.GainsPerMessage)];
        foreach (var (gains, level) in Check.Pairs(messages, Levels(channel, 5, 9)))
        {
            Check.Relative(LevelOf(channel, gains), level, 1e-7);
        }
    }

    [Theory]
    [MemberData(nameof(Links))]
    [InlineData($"{Band} --branches 3 --interferer-db 5 --combining mmse --branch-gains-db 0,1,2")]
    [Trait("Category", "Slow")]
    public void EveryWidthGivesTheSameBitsAndComparesAlikeWithNoAllocation(string flags)
    {
        var sources = LinkSources.For(ChannelOf(flags).Unshadowed.Gaussian!, Period, samples: 6, default);
        AlignedBuffer thresholds = new(16);
        double[] LevelsBy(Backend width, double? threshold)
        {
            WidebandPaths paths = new(new(sources, thresholds.Length, width), width, onlyCompares: threshold is not null);
            AlignedBuffer levels = default;
            Check.AllocatesNothing(() =>
            {
                paths.Reset(seed: 3, firstPath: 0);
                paths.WriteThresholds(threshold ?? 1, thresholds);
                levels = paths.NextLevels();
            });
            return [.. levels.Span];
        }

        double[] expected = LevelsBy(Backend.Scalar, threshold: null);
        double median = 1.0001 * expected.Order().ElementAt(expected.Length / 2);
        foreach (Backend width in (Backend[])[Backend.V128, Backend.V256, Backend.V512])
        {
            Assert.Equal(expected, LevelsBy(width, threshold: null));
            Assert.Equal(expected.Select(level => level < median), LevelsBy(width, median).Select(level => level < median));
        }
    }

    [Theory]
    [InlineData("--profile tdlc300 --bandwidth-mhz 1e-7")]
    [InlineData("--profile tdl-b --delay-spread-ns 0 --bandwidth-mhz 20 --mapping eesm --eesm-beta 2")]
    [InlineData("--profile tdl-a --delay-spread-ns 1e-5 --bandwidth-mhz 20 --required-snr-db 20")]
    [Trait("Category", "Slow")]
    public void AVanishingBandOrDelaySpreadGivesTheFlatChannel(string band)
    {
        const string Flat = $"fades {Moving} --sample-period 0.001 --threshold-db -30 --at 0.001 --paths 1e5";
        Agree(FirstRow(Flat), FirstRow($"{Flat} {band}"), maxShare: 0.015);
    }

    [Theory]
    [InlineData(1e4, 1e-3)]
    [InlineData(1e9, 1e-8)]
    public void EesmWithALargeBetaTendsToTheMean(double beta, double tolerance)
    {
        Channel channel = ChannelOf($"{Moving} --profile eva --bandwidth-mhz 10 --subcarriers 16");
        double[] means = Levels(channel.WithMapping(Mapping.Mean), 10, 10);
        Assert.All(
            Check.Pairs(means, Levels(channel.WithMapping(Mapping.Eesm, eesmBeta: beta), 10, 10)),
            pair => Assert.InRange(pair.Second / pair.First, 1 - tolerance, 1 + 1e-9));
    }

    [Fact]
    public void MmseIsNeverWorseThanMaximalRatio()
    {
        const string Link = $"{Band} --branches 3 --antenna-case medium-a --interferer-db 10";
        var pairs = Check.Pairs(Levels(ChannelOf(Link), 20, 50), Levels(ChannelOf($"{Link} --combining mmse"), 20, 50));
        Assert.All(pairs, pair => Assert.True(pair.Second > pair.First));
    }

    /// <summary>A profile's line of sight takes nothing from an interferer, whose mean power is that of its flag.</summary>
    [Theory]
    [InlineData("")]
    [InlineData("--profile tdl-d --delay-spread-ns 100 --bandwidth-mhz 20 --subcarriers 1")]
    [InlineData("--model rice --k-factor 9")]
    public void AnInterfererHasItsWholeMeanPower(string flags)
    {
        Channel channel = ChannelOf($"{Moving} {flags} --interferer-db 10");
        var interference = Gains(channel, 1, 5000).Zip(Levels(channel, 1, 5000), (gain, level) => (Power(gain) / level) - 1);
        Check.Follows(power => 1 - Math.Exp(-power / 10), interference);
    }

    /// <summary>
    /// With two Rayleigh branches, maximal ratio leaves the interferer one branch's power. The law under MMSE is that of Gao,
    /// Smith and Clark (1998).
    /// </summary>
    [Theory]
    [InlineData("maximal-ratio")]
    [InlineData("mmse")]
    [InlineData("selection")]
    public void TwoBranchesBesideAnInterfererHaveTheirClosedForm(string combining)
    {
        const double Interference = 10;
        static double OfOne(double x) => Math.Exp(-x) / (1 + (Interference * x));
        double Below(double x) => combining switch
        {
            "mmse" => 1 - (OfOne(x) * (1 + x + (Interference * x))),
            "selection" => Math.Pow(1 - OfOne(x), 2),
            _ => 1 - (OfOne(x) * (1 + x + (Interference * x / (1 + (Interference * x))))),
        };
        Check.Follows(Below, Levels(ChannelOf($"--rate 1 --branches 2 --interferer-db 10 --combining {combining}"), 1, 20_000));
    }

    [Theory]
    [InlineData(0.5)]
    [InlineData(2)]
    [Trait("Category", "Slow")]
    public void NakagamisTransmittersAddTheirShapes(double m)
    {
        Channel channel = Channel.Nakagami(m, meanPower: 3, Spectrum.Clarke(50)).WithTransmitAntennas(3);
        EnvelopeLaw law = Channel.Nakagami(3 * m, meanPower: 3, rate: 1).StationaryLaw;
        Check.Follows(level => law.Outage(Math.Sqrt(level)), Levels(channel, 1, 20_000));
    }

    private static double Power(Complex gain) => gain.Magnitude * gain.Magnitude;

    private static double LevelOf(Channel channel, Complex[] gains)
    {
        Link link = channel.Link;
        int transmitters = link.Arrays.Transmitters;
        int subcarriers = channel.Subcarriers;
        double OfBranch(int attempt, int branch, int subcarrier) => Enumerable.Range(0, transmitters).Average(
            transmitter => Power(
                gains[(((((attempt * link.Branches) + branch) * transmitters) + transmitter) * subcarriers) + subcarrier]));
        double[][] Powers(int[] branches) =>
        [
            .. Enumerable.Range(0, link.Tries.Count).Select(attempt => Enumerable.Range(0, subcarriers).Select(
                subcarrier => link.Combining.Level(
                    [.. branches.Select(branch => OfBranch(attempt, branch, subcarrier))])).ToArray()),
        ];
        double snr = Math.Pow(10, link.Mapping.RequiredSnrDb / 10);
        double Phi(double x) => link.Mapping.Kind switch
        {
            Mapping.Capacity => Math.Log(1 + x),
            Mapping.Eesm => -Math.Exp(-x / link.Mapping.EesmBeta!.Value),
            _ => x,
        };
        double Solve(params double[][] tries) => Math.Exp(Bisection.Narrow(
            -40,
            40,
            logLevel => tries.Sum(powers => powers.Average(power => Phi(snr * power / Math.Exp(logLevel)))) > Phi(snr),
            (low, high) => high - low < 1e-12).Low);
        double OfTries(double[][] tries) => link.Tries.Harq switch
        {
            Harq.Chase => Solve(tries.Aggregate((sums, powers) => [.. sums.Zip(powers, (sum, power) => sum + power)])),
            Harq.Incremental => Solve(tries),
            _ => tries.Max(powers => Solve(powers)),
        };
        int[] all = [.. Enumerable.Range(0, link.Branches)];
        return link.Combining == Combining.Selection ? all.Max(branch => OfTries(Powers([branch]))) : OfTries(Powers(all));
    }
}
