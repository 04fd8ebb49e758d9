using System.Numerics;
using static FastFade.Tests.Streamed;

namespace FastFade.Tests.Simd.Streams;

/// <summary>What a stream promises about its bits, its state and its input. None of this is statistical.</summary>
public class StreamTests
{
    private const string Tries = "--repetitions 3 --repetition-gap 0.0002 --hops 2";

    public static TheoryData<string, StreamOutput> Links => new()
    {
        { "--rate 100", StreamOutput.Gains },
        { "--model iq --k1 30 --theta1 1 --beta1 2 --k2 90 --theta2 -1 --beta2 1 --shadowing-db 4", StreamOutput.Gains },
        { Moving, StreamOutput.Gains },
        { "--spectrum flat --doppler-hz 0.7 --model rice --k-factor 2 --los-angle-deg 20", StreamOutput.Levels },
        { "--spectrum=900,1,1100,2,1200,0 --branches 2 --branch-correlation 0.5", StreamOutput.Gains },
        { $"--rate 50 {Tries}", StreamOutput.Taps },
        { $"{OnEva} {Tries} --hop-mhz 3 --transmit-antennas 2", StreamOutput.Gains },
        { $"{OnEva} --branches 2 --interferer-db 3 --combining mmse", StreamOutput.Levels },
        { "--model nakagami --m 0.8 --rate 200 --branches 2 --combining selection", StreamOutput.Levels },
    };

    [Theory]
    [MemberData(nameof(Links))]
    public void NoCutIntoReadsAndSkipsChangesAValue(string flags, StreamOutput output)
    {
        ChannelStream stream = Of(flags, output);
        double[] whole = Of(flags, output).Next(1500);
        int[] lengths = [1, 0, 3, 97, 1, 8, 300, 2, 31, 1000, 7];
        foreach (var (index, length) in lengths.Index())
        {
            int first = (int)stream.Position * stream.Numbers;
            if (index % 3 == 0)
            {
                stream.Skip(length);
                continue;
            }

            Assert.Equal(whole[first..(first + (length * stream.Numbers))], stream.Next(length));
        }

        Assert.Equal(lengths.Sum(), stream.Position);
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void EveryWidthGivesTheSameBitsAndFloatsAreRounded(string flags, StreamOutput output)
    {
        double[] expected = Of(flags, output, Backend.Scalar).Next(120);
        Assert.All(
            FastFade.Simd.Lanes.Backends.Available, backend => Assert.Equal(expected, Of(flags, output, backend).Next(120)));
        float[] floats = new float[expected.Length];
        Of(flags, output).Read(floats);
        Assert.Equal(expected.Select(value => (float)value), floats);
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void ARestoredStreamGoesOnAsTheSavedOneDoes(string flags, StreamOutput output)
    {
        ChannelStream saved = new(ChannelOf(flags), Period, new() { Output = output, Seed = 5, User = 9 });
        ChannelStream restored = Of(flags, output);
        foreach (int length in (int[])[0, 1, 200])
        {
            saved.Next(length);
            saved.DopplerHz *= 0.9;
            restored.Restore(saved.Save());
            Assert.Equal((saved.Position, saved.DopplerHz), (restored.Position, restored.DopplerHz));
            Assert.Equal(saved.Next(150), restored.Next(150));
        }
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void NoReadSkipOrChangeOfSpeedAllocates(string flags, StreamOutput output)
    {
        ChannelStream stream = Of(flags, output);
        double[] doubles = new double[130 * stream.Numbers];
        float[] floats = new float[stream.Numbers];
        Check.AllocatesNothing(() =>
        {
            stream.Read(doubles);
            stream.Skip(100);
            stream.DopplerHz *= 0.99;
            stream.Read(floats);
        });
    }

    [Theory]
    [MemberData(nameof(Links))]
    public void AParkedUserKeepsTheGainThatItWouldHaveHadNext(string flags, StreamOutput output)
    {
        // Two samples take the tries once round the hops.
        ChannelStream parked = Of(flags, output), moving = Of(flags, output);
        parked.Skip(40);
        moving.Skip(40);
        parked.DopplerHz = 0;
        double[] first = parked.Next(2);
        parked.Skip(1_000_000_000_000);
        Assert.Equal(first, parked.Next(2));
        Assert.Equal(moving.Next(1)[0], first[0]);
    }

    [Fact]
    public void AChangeOfSpeedOnlyRunsTheSameChannelFaster()
    {
        const string Rice = $"{Moving} --model rice --k-factor 3 --los-angle-deg 40";
        Complex[] steady = Of(Rice).Gains(400);
        ChannelStream stream = Of(Rice);
        stream.Skip(100);
        stream.DopplerHz = Spectrum.DopplerHzOf(speedKmh: 90, carrierGhz: 3.5);
        Assert.All(
            stream.Gains(100).Index(), gain => Check.Near(0, (gain.Item - steady[100 + (3 * gain.Index)]).Magnitude, 1e-5));
    }

    [Fact]
    public void GainsAreTheTransformOfTheTapsAtAnyFrequencies()
    {
        double[] megahertz = [-7.5, 0, 0.015, 3, 40];
        Channel channel = ChannelOf($"{Moving} --profile 20,0,130,-3 --bandwidth-mhz 1 --model rice --k-factor 2 --branches 2");
        ChannelStream ofTaps = new(channel, Period, new() { Output = StreamOutput.Taps });
        ChannelStream ofGains = new(channel, Period, new() { FrequenciesMhz = megahertz });
        Assert.Equal([20, 130, 0], ofTaps.DelaysNs);
        Assert.Equal([1, 2, 1, 5], ofGains.Shape);
        Complex[] Response(Complex[] taps) => Array.ConvertAll(
            megahertz, f => taps.Zip(ofTaps.DelaysNs, (tap, delay) => tap * Phasor(-1e-3 * f * delay)).Aggregate(Complex.Add));
        Assert.All(
            Check.Pairs(ofTaps.Gains(110).Chunk(3).SelectMany(Response), ofGains.Gains(110)),
            pair => Check.Near(0, (pair.First - pair.Second).Magnitude, 1e-12));
    }

    /// <summary>The check of the phases raises a false alarm 7 times in a million at most.</summary>
    [Fact]
    public void EachUsersLineOfSightHasAPhaseOfItsOwn()
    {
        ChannelStream first = new(ChannelOf($"{Moving} --model rice --k-factor 1e8"), Period);
        Complex[] gains = [.. Enumerable.Range(0, 400).Select(user => first.ForUser(user).Gains(1)[0])];
        Check.Near(0, (gains[0] - 1).Magnitude, 1e-3, "user 0");
        Assert.All(gains, gain => Check.Relative(1, gain.Magnitude, 1e-3));
        Check.Follows(phase => 0.5 + (phase / Math.Tau), gains.Skip(1).Select(gain => gain.Phase));
    }

    [Fact]
    public void AnotherUserIsTheOneThatTheOptionsName()
    {
        ChannelStream first = Of(OnEva);
        first.Skip(10);
        double[] other = first.ForUser(7).Next(5);
        Assert.Equal(new ChannelStream(ChannelOf(OnEva), Period, new() { User = 7 }).Next(5), other);
        Assert.Empty(Of(OnEva).Next(5).Intersect(other));
    }

    [Theory]
    [InlineData(Moving)]
    [InlineData("--rate 100")]
    public void OneMoreUserTakesUnder20Kilobytes(string flags)
    {
        Channel channel = ChannelOf(flags);
        Assert.InRange(Check.Allocated(() => _ = new ChannelStream(channel, Period)), 1, 20_000);
    }

    [Fact]
    public void ADamagedOrForeignStateIsRefusedAndChangesNothing()
    {
        ChannelStream stream = Of("--rate 100");
        stream.Skip(5);
        byte[] state = stream.Save();
        string Refusal(byte[] bytes) => Assert.Throws<InvalidDataException>(() => stream.Restore(bytes)).Message;
        for (int at = 0; at < state.Length; at++)
        {
            byte[] damaged = [.. state];
            damaged[at] ^= 0x10;
            Assert.Contains(at < 8 ? "not the state" : "damaged", Refusal(damaged), StringComparison.Ordinal);
            Assert.Contains(at < 8 ? "not the state" : "cut short", Refusal(state[..at]), StringComparison.Ordinal);
        }

        Assert.All(
            (string[])["--rate 101", "--rate 100 --power 2", "--rate 100 --shadowing-db 1", "--rate 100 --branches 2", Moving],
            other => Assert.Contains("another channel", Refusal(Of(other).Save()), StringComparison.Ordinal));
        Assert.Equal(state, stream.Save());
    }

    [Theory]
    [InlineData("--branches 2 --branch-gains-db 0,-10", "--branches 2 --branch-gains-db -10,0")]
    [InlineData("--branches 2", "--transmit-antennas 2")]
    public void AStateOfOtherAntennasIsRefused(string saved, string opened)
    {
        byte[] state = Of($"{Moving} {saved}").Save();
        Assert.Throws<InvalidDataException>(() => Of($"{Moving} {opened}").Restore(state));
    }

    [Fact]
    public void ASpeedOfMinusZeroParksTheUser()
    {
        ChannelStream stream = Of(Moving);
        stream.DopplerHz = -0.0;
        Complex[] parked = stream.Gains(1);
        using CancellationTokenSource ifEndless = new(TimeSpan.FromMinutes(1));
        stream.Skip(10, ifEndless.Token);
        Assert.Equal(parked, stream.Gains(1));
    }

    [Fact]
    public void AChannelWithNoFastFadingHasNoDopplerShift()
    {
        ChannelStream stream = Of("--model steady --shadowing-db 6 --shadowing-time 5");
        Assert.Equal(0, stream.DopplerHz);
        Check.Refused("dopplerHz", () => stream.DopplerHz = 100);
    }

    [Fact]
    public void NoReadPassesTheLastPosition()
    {
        ChannelStream stream = Of("--rate 100");
        stream.Skip((1L << 53) - 1);
        Assert.Equal("values", Assert.ThrowsAny<ArgumentException>(() => stream.Gains(2)).ParamName);
        Assert.Single(stream.Gains(1));
    }

    [Fact]
    public void BadInputNamesItsCause()
    {
        string ofUser = Assert.ThrowsAny<ArgumentException>(() => Of(Moving).ForUser(1_000_000_000_000_001)).Message;
        Assert.Contains("1000000000000001", ofUser, StringComparison.Ordinal);
        Check.Refused("Output", () => Of("--model nakagami --m 2 --rate 1"));
        Check.Refused("sample-period", () => new ChannelStream(ChannelOf(Moving), samplePeriod: 1000));
        Check.Refused("FrequenciesMhz", () => new ChannelStream(ChannelOf(OnEva), Period, new() { FrequenciesMhz = [15_000] }));
        Check.Refused("dopplerHz", () => Of(Moving).DopplerHz = double.NaN);
        Assert.Equal("samples", Assert.ThrowsAny<ArgumentException>(() => Of(Moving).Skip(-1)).ParamName);
        Assert.Equal("values", Assert.ThrowsAny<ArgumentException>(() => Of(OnEva).Read(new Complex[7])).ParamName);
        Assert.Throws<InvalidOperationException>(() => Of(Moving, StreamOutput.Levels).Gains(1));
        Assert.Throws<OperationCanceledException>(() => Of(Moving).Skip(1L << 50, new CancellationToken(canceled: true)));
    }

    [Theory]
    [InlineData("--rate 100 --model rice --k-factor 2 --shadowing-db 3")]
    [InlineData("--rate 100 --model hoyt --q 0.3")]
    public void OnePathAloneHasTheBitsOfItsLaneInABlock(string flags)
    {
        List<double> block = [];
        ChannelOf(flags).Simulate(Period, steps: 600, paths: 3, piece => block.AddRange(piece));
        GainGenerator generator = new(ChannelOf(flags), Period);
        generator.Reset(path: 2);
        var gains = new Complex[600];
        generator.Read(gains);
        Assert.Equal(block[^1200..], gains.SelectMany(gain => (double[])[gain.Real, gain.Imaginary]));
    }
}
