using System.CommandLine;
using System.Diagnostics;
using FastFade.Cli.Flags;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Cli.Storage;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Estimators.Reporting;
using FastFade.Logs.Readers.Binary;
using FastFade.Simd.Streams;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade apply</c>: a signal through a channel, from a file or a pipe to another.</summary>
internal sealed class ApplyCommand : Command
{
    private const string Help = """
        Passes a complex signal through a channel, and can add noise. Each sample of the output has the time of the input's.

        Example:
          fastfade apply sent.cf32 --sample-rate-mhz 30.72 --profile tdlc300 --speed-kmh 30 --carrier-ghz 3.5 --out received.cf32
        """;

    private const string Pipe = "-";
    private const double HzPerMhz = 1e6;

    /// <summary>These are parsed only to be refused by name.</summary>
    private static readonly Setting[] Foreign =
    [
        .. ProblemSettings.All.Except([.. ProblemSettings.OfChannel, ChannelSettings.File]), WidebandSettings.Repetitions,
        WidebandSettings.RepetitionGap, WidebandSettings.Harq, WidebandSettings.Hops, WidebandSettings.HopMhz,
        WidebandSettings.InterfererDb,
    ];

    private readonly Argument<string> file = new("FILE")
    {
        Description = "The signal, as .cf32, .npy or SigMF. With -, it is cf32 on the standard input.",
    };

    private readonly Flag output =
        new("--out", "FILE", "The result, as .cf32, .npy or .sigmf. With -, cf32 on the standard output.");
    private readonly Terminal terminal;

    public ApplyCommand(Terminal terminal)
        : base("apply", Help)
    {
        this.terminal = terminal;
        Add(file);
        Flag[] own = CommandLineSettings.Flags([.. StreamSettings.OfDelayLine, RunSettings.Seed, RunSettings.Backend]);
        Flag[] ofChannel = CommandLineSettings.ProblemFlags(hidden: [.. StreamSettings.OfReceiver, .. Foreign]);
        Array.ForEach<Flag>([.. ofChannel, .. own, output, new(ReportFlags.FormatSetting)], Add);
        SetAction(Run);
    }

    private static double SampleRateMhzOf(GivenSettings given, SignalFile sent)
    {
        // A rate in a file may have been rounded to single precision.
        const double Rounding = 1e-6;
        double? stated = sent.SampleRate / HzPerMhz;
        double rate = given.Number(StreamSettings.SampleRateMhz) ?? stated ?? throw given.Missing(StreamSettings.SampleRateMhz);
        return Math.Abs((rate / stated ?? 1) - 1) <= Rounding ? rate : throw StreamSettings.SampleRateMhz.Refusal(
            $"The recording says that its rate is {Require.Show(stated!.Value)} MHz. Leave the flag out, or mend the recording.");
    }

    private int Run(ParseResult parsed)
    {
        GivenSettings given = parsed.Given();
        Format format = ReportFlags.FormatOf(parsed);
        string source = parsed.GetRequiredValue(file);
        string target = output.Text(parsed) ?? (source == Pipe ? Pipe : throw output.Refuse("It is missing. Give a file, or -."));
        using SignalFile sent = new();
        Open(sent, source, parsed);
        InputFile.CheckChannel(parsed, output);
        SignalWriter? writer = target == Pipe ? null : new(output, target);
        double rateMhz = SampleRateMhzOf(given, sent);
        DelayLine line = given.ToDelayLine(rateMhz);
        if (sent.Antennas is { } antennas && antennas != line.Transmitters)
        {
            throw WidebandSettings.TransmitAntennas.Refusal(
                $"It is {line.Transmitters}, and each sample of the signal has {antennas} values. They must be as many.");
        }

        sent.CountSamples(line.Transmitters);
        Fields parameters = ProblemFields.OfDelayLine(line);
        double? snrDb = given.Number(StreamSettings.SnrDb);
        var clock = Stopwatch.StartNew();
        using ReceivedSignal received = new(sent, line, terminal.Interrupt);
        if (writer is null)
        {
            using Stream pipe = terminal.OpenOutput();
            SignalWriter.Copy(received, pipe);
        }
        else
        {
            string noise = snrDb is { } snr ? $" snr-db={Require.Show(snr)}" : "";
            string description = $"{ProblemFields.Caption(parameters)}{noise} seed={line.Taps.Seed} user={line.Taps.User}";
            writer.Write(received, line.Branches, HzPerMhz * rateMhz, description, sent.Timeline);
        }

        bool isLong = line.DopplerHz * received.Samples / (HzPerMhz * rateMhz) > ChannelStream.ExactCycles;
        string[] inexact = CommonWarnings.LongWindow(isLong ? line.Taps.CorrelationError : 0);
        WorkOptions used = new() { Seed = line.Taps.Seed, Backend = line.Taps.Backend, Precision = Precision.Single };
        Findings found = new("delay-line", used, [], [])
        {
            Paths = 1,
            IsApproximate = inexact.Length > 0,
            Warnings =
            [
                .. Warning.When(
                    received.FirstInvalid is not null,
                    $"Sample {received.FirstInvalid} of the signal is not finite, so the result is not either for a while."),
                .. inexact,
                .. DopplerWarning.Warnings(line.DopplerHz > 0 ? given.DopplerHzForRate() : null),
            ],
            Extras =
            [
                ("sampleRateMhz", null, rateMhz),
                ("snrDb", snrDb is null ? null : "snr-db", snrDb),
                ("user", line.Taps.User == 0 ? null : "user", line.Taps.User),
                ("samples", "samples", received.Samples),
                ("out", "out", target),
            ],
        };
        Report report = found.Describe(Name, parameters, hasSteps: true, clock.Elapsed.TotalSeconds);
        report.Summary["quantity"] = "the received signal, as I and Q in 32-bit floats";
        report.Write(writer is null ? terminal with { Output = terminal.Error } : OutputFile.Beside(target, terminal), format);
        return sent.StrayBytes == 0 ? ExitCode.Done : throw new RefusedException(
            $"The signal ends {sent.StrayBytes} bytes into a sample. The {received.Samples} whole ones before it were written.");
    }

    private void Open(SignalFile sent, string source, ParseResult parsed)
    {
        if (source == Pipe)
        {
            sent.Open(terminal.OpenInput());
            return;
        }

        InputFile.Check([source], parsed);
        sent.Open(source, terminal.Interrupt);
        InputFile.Check(sent.Paths, parsed, output);
    }
}
