using System.Numerics;
using static FastFade.Tests.Streamed;

namespace FastFade.Tests.Simd.Streams;

public class DelayLineTests
{
    private const string Mimo = $"{OnEva} --branches 3 --transmit-antennas 2 --antenna-case medium-a";

    /// <summary>The error that the manual states, as an amplitude: −55 dB.</summary>
    private static readonly double MaxError = Math.Pow(10, -55.0 / 20);

    [Fact]
    [Trait("Category", "Slow")]
    public void EveryPartOfASampleMeetsTheStatedErrorAcrossTheBand()
    {
        for (double delay = 0; delay < 1.1; delay += 1.0 / 32)
        {
            Channel channel = ChannelOf(Moving).WithProfile(DelayProfile.FromTaps([1000 * delay], [0]), 1, subcarriers: 1);
            Complex gain = new ChannelStream(channel, 1e-6, new() { Output = StreamOutput.Taps }).Gains(1)[0];
            DelayLine line = new(channel, sampleRateMhz: 1) { DopplerHz = 0 };
            Complex[] impulse = Through(line, [1, .. new Complex[30]]);
            for (double frequency = -0.4; frequency < 0.401; frequency += 0.005)
            {
                Complex response =
                    impulse.Select((tap, n) => tap * Phasor(-frequency * (n - line.Latency))).Aggregate(Complex.Add);
                Check.Near(0, ((response / gain) - Phasor(-frequency * delay)).Magnitude, MaxError, $"{delay}, {frequency}");
            }
        }
    }

    [Theory]
    [InlineData(0)]
    [InlineData(7)]
    public void AWholeDelayPassesAWhiteSignalUnchanged(int delay)
    {
        Channel channel = ChannelOf(Moving).WithProfile(DelayProfile.FromTaps([1000.0 * delay], [0]), 1, subcarriers: 1);
        Complex gain = new ChannelStream(channel, 1e-6, new() { Output = StreamOutput.Taps }).Gains(1)[0];
        DelayLine line = new(channel, sampleRateMhz: 1) { DopplerHz = 0 };
        Complex[] sent = [.. Enumerable.Range(0, 1200).Select(n => Phasor(0.37 * n * n))];
        var pairs = sent.Zip(Through(line, sent).Skip(line.Latency + delay));
        Check.Near(0, pairs.Max(pair => ((pair.Second / gain) - pair.First).Magnitude), 1e-6);
    }

    /// <summary>A tone on each antenna comes out times the gains that a stream of the same user has at its frequency.</summary>
    [Theory]
    [InlineData(Mimo, 30.72)]
    [InlineData("--speed-kmh 300 --carrier-ghz 28 --profile tdl-d --delay-spread-ns 300 --bandwidth-mhz 1", 7.68)]
    [InlineData("--spectrum=900,1,1100,2,1200,0 --shadowing-db 3", 1)]
    [InlineData("--rate 300 --model hoyt --q 0.5", 0.1)]
    public void TonesComeOutWithTheGainsOfTheStream(string flags, double rateMhz)
    {
        const int Samples = 2500, Settled = 130;
        double[] cycles = [0.31, -0.4];
        StreamOptions options = new() { Seed = 3, User = 4, FrequenciesMhz = [.. cycles.Select(each => each * rateMhz)] };
        DelayLine line = new(ChannelOf(flags), rateMhz, options: options);
        Complex[] gains = new ChannelStream(ChannelOf(flags), 1e-6 / rateMhz, options).Gains(Samples);
        int[] antennas = [.. Enumerable.Range(0, line.Transmitters)];
        Complex[] received =
            Through(line, [.. Enumerable.Range(0, Samples).SelectMany(n => antennas.Select(t => Phasor(cycles[t] * n)))]);
        for (int at = Settled * line.Branches; at < (Samples - line.Latency) * line.Branches; at++)
        {
            int sample = at / line.Branches;
            Complex expected = antennas.Select(t => gains[(2 * ((at * antennas.Length) + t)) + t] * Phasor(cycles[t] * sample))
                .Aggregate(Complex.Add);
            Check.Near(0, (received[at + (line.Latency * line.Branches)] - expected).Magnitude, 2 * MaxError, $"sample {sample}");
        }
    }

    /// <summary>The changes come at the start, within a line, within the latency of each other, and after a bookmark.</summary>
    [Theory]
    [InlineData($"{Moving} --model rice --k-factor 1 --los-angle-deg 20", 70_000)]
    [InlineData("--rate 300", 700)]
    [InlineData("--rate 0.001", 7000)]
    public void ItKeepsToAStreamWhoseSpeedChangesAtTheSameSamples(string flags, int longestBlock)
    {
        DelayLine line = new(ChannelOf(flags), sampleRateMhz: 1);
        ChannelStream stream = new(ChannelOf(flags), 1e-6);
        double usual = stream.DopplerHz;
        List<Complex> received = [], gains = [];
        (double Speed, int Samples)[] legs =
        [
            (0, 500), (9, 3), (0.1, 1), (20, 9), (2, 10), (0, 0), (7, 11), (0, 100), (30, 1500), (0, 50), (1, longestBlock),
            (8, 900),
        ];
        foreach (var (speed, samples) in legs)
        {
            line.DopplerHz = stream.DopplerHz = speed * usual;
            received.AddRange(Through(line, [.. Enumerable.Repeat(Complex.One, samples)]));
            gains.AddRange(stream.Gains(samples));
        }

        // The signal's own start takes a filter's length to pass.
        double worst = received.Skip(line.Latency).Zip(gains, (own, gain) => (own - gain).Magnitude).Skip(line.Latency).Max();
        Check.Near(0, worst, MaxError, flags);
        Complex[] block = new Complex[30];
        Check.AllocatesNothing(() =>
        {
            line.DopplerHz += usual;
            line.Apply(block, block);
        });
    }

    [Fact]
    public void NeitherTheBlocksNorTheWidthChangeABit()
    {
        DelayLine New(Backend backend) => new(ChannelOf(Mimo), 3, snrDb: 10, new() { Backend = backend });
        float[] sent = new float[4 * 1300];
        new NormalGenerator(seed: 1).Fill(sent);
        float[] whole = new float[6 * 1300];
        New(Backend.Scalar).Apply(sent, whole);
        foreach (DelayLine line in FastFade.Simd.Lanes.Backends.Available.Select(New))
        {
            float[] pieces = new float[whole.Length];
            int first = 0;
            foreach (int length in (int[])[1, 0, 9, 1, 700, 17, 572])
            {
                line.Apply(sent.AsSpan(4 * first, 4 * length), pieces.AsSpan(6 * first, 6 * length));
                first += length;
            }

            Assert.Equal(whole, pieces);
        }
    }

    [Fact]
    public void ABlockMayBePassedInPlaceAndAllocatesNothing()
    {
        DelayLine New() => new(ChannelOf(OnEva), 30.72, snrDb: 20);
        Complex[] signal = [.. Enumerable.Range(0, 2200).Select(n => Phasor(1e-4 * n * n))];
        Complex[] expected = Through(New(), signal);
        DelayLine line = New();
        line.Apply(signal, signal);
        Assert.Equal(expected, signal);
        Check.AllocatesNothing(() => line.Apply(expected, signal));
    }

    /// <summary>Each check raises a false alarm 7 times in a million at most.</summary>
    [Fact]
    public void TheNoiseIsWhiteAndLiesBelowTheMeanPowerByTheSnr()
    {
        DelayLine line = new(ChannelOf($"{Moving} --power 4 --branches 2"), 1, snrDb: 20);
        Complex[][] noise = [.. Through(line, new Complex[20_000]).Chunk(2)];
        Check.Follows(power => 1 - Math.Exp(-power / 0.04), noise.Select(sample => Math.Pow(sample[1].Magnitude, 2)));
        Check.Mean(0, noise.Select(sample => (sample[0] * Complex.Conjugate(sample[1])).Real), 3e-4);
        Check.Mean(0, noise.Zip(noise[1..], (first, next) => (first[0] * Complex.Conjugate(next[0])).Real), 3e-4);
    }

    [Fact]
    public void BadInputNamesItsCause()
    {
        static DelayLine New(string flags, double rateMhz = 1) => new(ChannelOf(flags), rateMhz);
        static string? Culprit(Action apply) => Assert.ThrowsAny<ArgumentException>(apply).ParamName;
        Check.Refused("sampleRateMhz", () => New(Moving, rateMhz: 30.72e6));
        Check.Refused("sampleRateMhz", () => New($"{Moving} --profile 0,0,1e7,0 --bandwidth-mhz 1e-3", rateMhz: 1000));
        Check.Refused("model", () => New("--model nakagami --m 2 --rate 1"));
        Check.Refused("hops", () => New($"{Moving} --hops 2"));
        Check.Refused("interferer-db", () => New($"{Moving} --interferer-db 2"));
        float[] block = new float[12];
        Assert.Equal("input", Culprit(() => New(Mimo).Apply(new float[6], block)));
        Assert.Equal("output", Culprit(() => New(Mimo).Apply(new float[12], block)));
        Assert.Equal("output", Culprit(() => New(Moving).Apply(block.AsSpan(0, 10), block.AsSpan(2))));
    }

    private static Complex[] Through(DelayLine line, Complex[] sent)
    {
        var received = new Complex[sent.Length / line.Transmitters * line.Branches];
        line.Apply(sent, received);
        return received;
    }
}
