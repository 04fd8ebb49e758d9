using System.Runtime.InteropServices;
using FastFade.Cli;
using FastFade.Cli.Shell;
using FastFade.Cli.Storage;

namespace FastFade.Tests.Cli;

public sealed class ApplyTests : IDisposable
{
    private const string Link = $"{Streamed.Moving} --profile eva --sample-rate-mhz 7.68";
    private const int Samples = 9001;

    private readonly Scratch scratch = new();
    private readonly byte[] sent =
        MemoryMarshal.AsBytes<float>([.. Enumerable.Range(0, 2 * Samples).Select(n => MathF.Sin(n))]).ToArray();

    public void Dispose() => scratch.Dispose();

    [Fact]
    public void TheResultIsTheDelayLinesWithoutItsLatency()
    {
        DelayLine line = new(Streamed.ChannelOf($"{Streamed.OnEva} --branches 2"), 7.68, snrDb: 20, new() { Seed = 4, User = 2 });
        float[] expected = new float[4 * (Samples + line.Latency)];
        line.Apply([.. MemoryMarshal.Cast<byte, float>(sent.AsSpan()), .. new float[2 * line.Latency]], expected);
        string file = scratch.Write("sent.cf32", sent);
        byte[] received = Applied(file, "out.cf32", $"{Link} --branches 2 --snr-db 20 --seed 4 --user 2");
        Assert.Equal(MemoryMarshal.AsBytes(expected.AsSpan(4 * line.Latency)).ToArray(), received);
    }

    [Theory]
    [InlineData("between.npy")]
    [InlineData("between.sigmf")]
    public void EachFormatIsReadAsItIsWritten(string name)
    {
        string file = scratch.Write("sent.cf32", sent);
        Applied(file, "between.cf32", $"{Link} --branches 2");
        Applied(file, name, $"{Link} --branches 2");
        Assert.Equal(
            Applied(Beside(file, "between.cf32"), "first.cf32", $"{Link} --transmit-antennas 2"),
            Applied(Beside(file, name), "second.cf32", $"{Link} --transmit-antennas 2"));
    }

    [Fact]
    public void ARecordingGivesItsRateAndItsIntegersAreScaled()
    {
        scratch.Write("a.sigmf-meta", """{"global": {"core:datatype": "ci16_be", "core:sample_rate": 7.68e6}}""");
        string recording = scratch.Write("a.sigmf-data", [0x40, 0, 0xE0, 0]);
        string plain = scratch.Write("a.cf32", MemoryMarshal.AsBytes<float>([0.5f, -0.25f]).ToArray());
        Assert.Equal(Applied(plain, "plain.cf32", Link), Applied(recording, "own.cf32", $"{Streamed.Moving} --profile eva"));
        Assert.Contains(
            "--sample-rate-mhz: The recording says that its rate is 7.68 MHz",
            Outcome.Of($"apply {recording} {Streamed.Moving} --sample-rate-mhz 10 --out {Beside(plain, "b.npy")}").Error,
            StringComparison.Ordinal);
    }

    [Fact]
    public void ARecordingKeepsItsCapturesAndAnnotationsAndTellsHowItWasMade()
    {
        const string Timeline = """
            "captures":[{"core:sample_start":0,"core:frequency":3.5e9}],"annotations":[{"core:sample_start":7,"core:label":"a"}]
            """;
        scratch.Write("a.sigmf-meta", $$"""{"global": {"core:datatype": "cf32_le"}, {{Timeline}}}""");
        byte[] archive = Applied(scratch.Write("a.sigmf-data", sent), "b.sigmf", $"{Link} --snr-db 7 --user 3");
        string text = System.Text.Encoding.Latin1.GetString(archive);
        Assert.Contains(Timeline, text, StringComparison.Ordinal);
        Assert.Contains("snr-db=7 seed=1 user=3", text, StringComparison.Ordinal);
    }

    [Fact]
    public void AParkedUsersFlatChannelIsOneGain()
    {
        float[] ones = [.. Enumerable.Range(0, 6000).Select(n => (float)(1 - (n % 2)))];
        string file = scratch.Write("ones.cf32", MemoryMarshal.AsBytes<float>(ones).ToArray());
        byte[] received = Applied(file, "out.cf32", "--speed-kmh 0 --carrier-ghz 3.5 --sample-rate-mhz 1e-6");
        float[] gains = MemoryMarshal.Cast<byte, float>(received.AsSpan()).ToArray();
        Assert.NotEqual(0, gains[0]);
        Assert.All(gains.Index(), part => Check.Near(gains[part.Index % 2], part.Item, 1e-6));
    }

    [Theory]
    [InlineData(0, 0)]
    [InlineData(5, 2)]
    public void APipeGivesWhatAFileDoesAndKeepsEveryWholeSample(int strayBytes, int code)
    {
        using StringWriter text = new(), error = new();
        using MemoryStream received = new();
        Terminal terminal = new(text, error, ShowsProgress: false, default)
        {
            OpenInput = () => new Trickle([.. sent, .. new byte[strayBytes]]),
            OpenOutput = () => received,
        };
        Assert.Equal(code, App.Run($"apply - {Link}".Split(' '), terminal));
        Assert.Equal(Applied(scratch.Write("sent.cf32", sent), "out.cf32", Link), received.ToArray());
        Assert.Equal("", $"{text}");
        Assert.Equal(strayBytes > 0, $"{error}".Contains("ends 5 bytes into a sample", StringComparison.Ordinal));
    }

    [Fact]
    public void AnInterruptThatAlsoEndsThePipeIsStillAnInterrupt()
    {
        using CancellationTokenSource interrupt = new();
        using StringWriter text = new();
        Terminal terminal = new(text, text, ShowsProgress: false, interrupt.Token)
        {
            OpenInput = () => new InterruptedPipe(interrupt),
            OpenOutput = () => Stream.Null,
        };
        Assert.Equal(1, App.Run($"apply - {Link}".Split(' '), terminal));
    }

    [Theory]
    [InlineData("cut.cf32", Link, "It ends inside a sample, after 9000 whole ones")]
    [InlineData("sent.cf32", $"{Link} --transmit-antennas 2", "It ends inside a sample")]
    [InlineData("sent.wav", Link, "Its name must end in .cf32")]
    [InlineData("real.npy", Link, "Its array is real")]
    [InlineData("two.npy", Link, "--transmit-antennas: It is 1, and each sample of the signal has 2")]
    [InlineData("npy.cf32", Link, "The signal begins as a NumPy file does")]
    [InlineData("out.cf32", Link, "would be lost")]
    [InlineData("sent.cf32", Streamed.Moving, "--sample-rate-mhz: It is missing")]
    [InlineData("sent.cf32", $"{Streamed.Moving} --sample-rate-mhz 7.68e6", "--sample-rate-mhz: The sample rate must be")]
    [InlineData("sent.cf32", $"{Link} --horizon 1", "--horizon: A stream is stationary and endless")]
    [InlineData("sent.cf32", $"{Link} --sample-period 1", "--sample-period: A signal has a rate")]
    [InlineData("sent.cf32", $"{Link} --repetitions 2 --repetition-gap 0", "--repetitions: A delay line passes")]
    [InlineData("sent.cf32", "--sample-rate-mhz 1 --model nakagami --m 2 --rate 1", "--model: The nakagami model has no phase")]
    public void BadInputNamesItsCauseAndLosesNothing(string input, string flags, string cause)
    {
        string output = scratch.Write("out.cf32", sent);
        scratch.Write("sent.cf32", sent);
        scratch.Write("sent.wav", sent);
        scratch.Write("cut.cf32", sent.AsSpan(..^3));
        scratch.Write("real.npy", [.. TraceWriter.NpyHeader("<f4", "(4,)"), .. sent.AsSpan(0, 16)]);
        scratch.Write("two.npy", [.. TraceWriter.NpyHeader("<c8", "(3, 2)"), .. sent.AsSpan(0, 48)]);
        scratch.Write("npy.cf32", [.. TraceWriter.NpyHeader("<c8", "(6,)"), .. sent.AsSpan(0, 48)]);
        Outcome outcome = Outcome.Of($"apply {Beside(output, input)} {flags} --out {output}");
        Assert.Equal(2, outcome.Code);
        Assert.Contains(cause, outcome.Error, StringComparison.Ordinal);
        Assert.Equal(sent, File.ReadAllBytes(output));
    }

    private static string Beside(string path, string name) => Path.Join(Path.GetDirectoryName(path), name);

    private static byte[] Applied(string input, string output, string flags)
    {
        Outcome.Done($"apply {input} {flags} --out {Beside(input, output)}");
        return File.ReadAllBytes(Beside(input, output));
    }

    /// <summary>A pipe, which hands over its bytes in pieces that end inside a sample.</summary>
    private sealed class Trickle(byte[] bytes) : MemoryStream(bytes)
    {
        public override bool CanSeek => false;

        public override int Read(Span<byte> buffer) => base.Read(buffer[..Math.Min(buffer.Length, 1003)]);
    }

    /// <summary>A pipe that Ctrl+C ends while its reader waits.</summary>
    private sealed class InterruptedPipe(CancellationTokenSource interrupt) : MemoryStream
    {
        public override int Read(Span<byte> buffer)
        {
            interrupt.Cancel();
            return 0;
        }
    }
}
