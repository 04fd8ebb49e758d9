using System.CommandLine;
using System.Diagnostics;
using FastFade.Cli.Flags;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Cli.Storage;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Estimators.Binding;
using FastFade.Logs.Recordings;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade fit</c>: the channel behind a measured signal.</summary>
internal sealed class FitCommand : Command
{
    private const string Help = """
        Fits a channel to a measured signal, and warns where the model does not suit it.
        With --model auto it chooses the shape, the Doppler spectrum and the law of any drift.

        Example: from a log to a margin
          fastfade fit log.csv --model auto --out link.json --plot fit.svg
          fastfade margin --channel link.json --quantity longest --at 0.003 --horizon 0.02 --steps 20 --probability 1e-3
        """;

    private readonly Argument<string?> file = new("FILE")
    {
        Description = "Text, JSON, ping's output, .npy, .mat, .cf32, .sigmf-meta, .sigmf or .sigmf.zip, plain or gzipped, "
            + "with 50 to 5e7 samples.",
        Arity = ArgumentArity.ZeroOrOne,
    };

    private readonly PlotFlag plotFlag = new();
    private readonly ReportFlags reportFlags;
    private readonly Terminal terminal;

    public FitCommand(Terminal terminal)
        : base("fit", Help)
    {
        this.terminal = terminal;
        reportFlags = new(terminal);
        Add(file);
        static Option FlagOf(Setting setting) =>
            setting == QuestionSettings.Where ? CommandLineSettings.Repeated(setting) : new Flag(setting);
        Setting[] own =
            [QuestionSettings.FitModel, QuestionSettings.FitSpectrum, .. QuestionSettings.OfReading, RunSettings.Threads];
        Array.ForEach<Option>([.. own.Select(FlagOf), plotFlag, .. reportFlags.All], Add);
        SetAction(Run);
    }

    public static string FileOf(ParseResult parsed) => parsed.GetValue<string?>("FILE") ?? "";

    private int Run(ParseResult parsed)
    {
        string path = parsed.GetValue(file)
            ?? throw new RefusedException("The file is missing. Give it as 'fastfade fit log.csv'.");
        InputFile.Check([path], parsed, reportFlags.Out, plotFlag);
        Action<Report> print = reportFlags.Read(parsed);
        Action<Func<Figure>?> plot = plotFlag.Read(parsed, reportFlags.Out);
        FitOptions options = parsed.Given().ToFitOptions();
        TraceOptions reading = parsed.Given().ToTraceOptions();

        var clock = Stopwatch.StartNew();
        SignalTrace trace = Read(path, reading, parsed);
        InputFile.Check(trace.Recording.PairedFiles, parsed, reportFlags.Out, plotFlag);
        ChannelFit fit = ProgressLine.While(terminal, progress => trace.Fit(options, progress, terminal.Interrupt));
        print(FitReport.Of(Name, path, trace, fit, clock.Elapsed.TotalSeconds));
        plot(() => FitFigure.Of(trace, fit, path, ProblemFields.Caption(ProblemFields.Of(fit.Channel))));
        return fit.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }

    /// <summary>Reads the trace. If the file needs more flags, the error suggests a command with guesses for them.</summary>
    private SignalTrace Read(string path, TraceOptions options, ParseResult parsed)
    {
        try
        {
            return SignalTrace.Read(path, options, terminal.Interrupt);
        }
        catch (ArgumentException refusal) when (OpenOption.Of(refusal) is [_, ..] open)
        {
            static string FlagOf(OpenOption each) =>
                Flag.NameOf(QuestionSettings.OfReading.First(setting => setting.IsKnownAs(each.Name)));
            IEnumerable<string> words =
            [
                "fastfade",
                .. parsed.Tokens.Select(token => ShellWord.Of(token.Value)),
                .. open.Select(each => $"{FlagOf(each)} {ShellWord.OfGuess(each.Guess)}"),
            ];
            throw new RefusedException(
                $"{string.Join(", ", open.Select(FlagOf))}: {refusal.Cause()} Check the guessed "
                + $"{(open.Count > 1 ? "values" : "value")} at the end of this command, and run it:")
            {
                Suggestion = string.Join(' ', words),
            };
        }
    }
}
