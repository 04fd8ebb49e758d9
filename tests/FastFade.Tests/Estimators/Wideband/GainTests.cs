using System.Numerics;
using FastFade.Core.Catalogue;
using FastFade.Core.Special;
using FastFade.Core.Wideband;
using static FastFade.Tests.Estimators.Wideband.Traces;
using static FastFade.Tests.Streamed;

namespace FastFade.Tests.Estimators.Wideband;

/// <summary>Each sampled value is held to 4.5 of its errors, so each raises a false alarm 7 times in a million.</summary>
public class GainTests
{
    public static TheoryData<string> Profiles => Reference.Names("profiles");

    [Theory]
    [MemberData(nameof(Profiles))]
    public void TheModesOfAStandardProfileHaveItsCovarianceOnEveryHop(string name)
    {
        const int Subcarriers = 7, Hops = 3;
        var table = Reference.Of("profiles", name).Node;
        double? spread = (string?)table["delayUnit"] == "ns" ? null : 70;
        double[] delays = [.. table["delays"]!.AsArray().Select(delay => (double)delay! * (spread ?? 1))];
        double[] powers = [.. table["powersDb"]!.AsArray().Select(power => Math.Pow(10, (double)power! / 10))];
        double inSight = Math.Pow(10, (double?)table["lineOfSightDb"] / 10 ?? double.NegativeInfinity);
        var profile = DelayProfile.Standard(Enum.GetValues<StandardProfile>().Single(each => each.Word() == name), spread);
        Check.Near(inSight / (inSight + powers.Sum()), profile.LineOfSightShare, 1e-14);

        BandModes band = new(new() { Profile = profile, WidthMhz = 9 }, Subcarriers, Tries.One.Hopping(Hops, 13));
        Complex[] OnDrawnModes(int hop, int subcarrier) =>
        [
            .. band.DrawnPowers.Select((_, drawn) =>
                band.GainsAt(subcarrier).Zip(band.OnHop(hop), (gain, row) => gain * row[drawn]).Aggregate(Complex.Add)),
        ];
        Complex[] first = OnDrawnModes(0, 0);
        for (int at = 0; at < Hops * Subcarriers; at++)
        {
            var (hop, subcarrier) = Math.DivRem(at, Subcarriers);
            double megahertz = (13 * hop) + (9.0 * subcarrier / Subcarriers);
            Complex expected =
                delays.Zip(powers, (delay, power) => Phasor(-1e-3 * megahertz * delay) * power).Aggregate(Complex.Add);
            Complex actual = OnDrawnModes(hop, subcarrier).Zip(first, (a, b) => a * Complex.Conjugate(b)).Aggregate(Complex.Add);
            Check.Near(0, (actual - (expected / powers.Sum())).Magnitude, 1e-10, $"hop {hop}, subcarrier {subcarrier}");
        }
    }

    [Theory]
    [InlineData(Moving, 3)]
    [InlineData(Moving, 400)]
    [InlineData("--rate 300", 3)]
    [InlineData("--spectrum=-40,1,150,2,200,0", 3)]
    [InlineData("--spectrum=-40,1,150,2,200,0", 400)]
    [Trait("Category", "Slow")]
    public void TheGainsHaveTheProductOfTheirCovariancesInTimeFrequencyAndSpace(string motion, int steps)
    {
        const int Tries = 3, Branches = 3, Transmitters = 2, Subcarriers = 3;
        const int Width = Tries * Branches * Transmitters * Subcarriers;
        Channel channel = ChannelOf(
            $"{motion} --power 2 --model rice --k-factor 1 --los-doppler-hz 60 --profile 0,0,40,-3 "
            + "--bandwidth-mhz 9 --subcarriers 3 "
            + "--repetitions 3 --repetition-gap 0.0004 --hops 2 --hop-mhz 5 --transmit-antennas 2 --antenna-case medium "
            + "--branch-gains-db 0,-3,2");
        (double Time, double Megahertz, int Branch, int Transmitter) Place(int index)
        {
            int attempt = index / (Width / Tries);
            double time = (attempt / Tries * Period) + (attempt % Tries * 0.0004);
            int antenna = index / Subcarriers;
            double megahertz = (5 * (attempt % 2)) + (3 * (index % Subcarriers));
            return (time, megahertz, antenna / Transmitters % Branches, antenna % Transmitters);
        }

        Complex Expected(int first, int second)
        {
            var (a, b) = (Place(first), Place(second));
            double lag = a.Time - b.Time;
            Complex inTime = channel.Spectrum?.Correlation(lag) ?? Math.Exp(-150 * Math.Abs(lag));
            double late = Math.Pow(10, -0.3);
            Complex inFrequency = (1 + (late * Phasor(-0.04 * (a.Megahertz - b.Megahertz)))) / (1 + late);
            double inSpace = Math.Pow(0.9, Math.Pow((a.Branch - b.Branch) / 2.0, 2)) * (a.Transmitter == b.Transmitter ? 1 : 0.3);
            double[] gainsDb = [0, -3, 2];
            double amplitude = Math.Pow(10, (gainsDb[a.Branch] + gainsDb[b.Branch]) / 20);
            return amplitude * ((inTime * inFrequency * inSpace) + Phasor(60 * lag));
        }

        // The last three messages of each path. A long path is streamed, and a short one is factored.
        int skipped = (steps - 3) * Width;
        List<Complex[]> paths = [];
        channel.Simulate(Period, steps, 1500, piece => paths.AddRange(piece.ToArray().Chunk(2 * steps * Width).Select(
            path => path[(2 * skipped)..].Chunk(2).Select(parts => new Complex(parts[0], parts[1])).ToArray())));
        for (int index = 0; index < 3 * Width; index += 7)
        {
            Complex expected = Expected(skipped + index, skipped + 4);
            Complex[] products = [.. paths.Select(path => path[index] * Complex.Conjugate(path[4]))];
            Check.Mean(expected.Real, products.Select(product => product.Real), 0.07, $"gain {index}");
            Check.Mean(expected.Imaginary, products.Select(product => product.Imaginary), 0.07, $"gain {index}");
        }
    }

    [Fact]
    public void FlatHopsAreIndependentAndComeRoundAgain()
    {
        Complex[][] paths = [.. Gains(ChannelOf("--rate 1 --hops 3"), 4, 4000).Chunk(4)];
        double[] expected = [1, 0, 0, Math.Exp(-1.5 * Period)];
        for (int lag = 0; lag < 4; lag++)
        {
            Check.Mean(expected[lag], paths.Select(path => (path[lag] * Complex.Conjugate(path[0])).Real), 0.02);
        }
    }

    [Theory]
    [InlineData("--model rice --k-factor 20 --los-angle-deg 60", 0.5)]
    [InlineData("--model rice --k-factor 20 --los-angle-deg 90 --spectrum flat", 0)]
    [InlineData("--model rice --k-factor 20 --los-angle-deg 180 --spectrum exponential", -1)]
    [InlineData("--profile tdl-e --delay-spread-ns 10 --bandwidth-mhz 5", 0.7)]
    [InlineData("--profile tdl-e --delay-spread-ns 10 --bandwidth-mhz 5 --los-doppler-hz 0", 0)]
    public void ALineOfSightsShiftFollowsTheSpeed(string flags, double cosine)
    {
        foreach (double speed in (double[])[3, 120])
        {
            double largest = Spectrum.DopplerHzOf(speed, 3.5);
            Channel channel = ChannelOf($"--speed-kmh {speed} --carrier-ghz 3.5 {flags}");
            Check.Near(cosine * largest, channel.LineOfSightDopplerHz, 1e-12 * largest);
        }
    }

    [Fact]
    public void EigenvectorsAreOrthonormalAndRebuildASingularMatrix()
    {
        const int Size = 20;
        static double Entry(int i, int j) => Math.Exp(-0.01 * (i - j) * (i - j));
        Eigenpair[] pairs = SymmetricEigen.All(Size, Entry);
        for (int at = 0; at < Size * Size; at++)
        {
            var (i, j) = Math.DivRem(at, Size);
            Check.Near(i == j ? 1 : 0, SymmetricEigen.Dot(pairs[i].Vector, pairs[j].Vector), 1e-13);
            Check.Near(Entry(i, j), pairs.Sum(pair => pair.Value * pair.Vector[i] * pair.Vector[j]), 1e-13);
        }
    }
}
