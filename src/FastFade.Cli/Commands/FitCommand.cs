using System.CommandLine;
using System.Diagnostics;
using FastFade.Cli.Flags;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Cli.Storage;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade fit</c>: the channel behind a measured signal.</summary>
internal sealed class FitCommand : Command
{
    private const string Help = """
        Fits a channel to a measured signal by maximum likelihood, and warns where the model does not suit it.
        A level fits rayleigh, rice and nakagami. I and Q fit every model.

        Example:
          fastfade fit log.csv --model rice --column rssi --plot fit.svg
        """;

    private readonly Argument<string?> file = new("FILE")
    {
        Description = "Delimited text, .npy, .cf32, .sigmf-meta, .sigmf, .sigmf.gz or .sigmf.zip, with 50 to 5e7 samples.",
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
        Flag[] reading = CommandLineSettings.Flags(
            ChannelSettings.Model,
            QuestionSettings.Unit,
            QuestionSettings.Column,
            QuestionSettings.TimeColumn,
            QuestionSettings.TimeAxis,
            ProblemSettings.SamplePeriod,
            RunSettings.Threads);
        Array.ForEach([.. reading, plotFlag, .. reportFlags.All], Add);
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
        var trace = SignalTrace.Read(path, reading, terminal.Interrupt);
        InputFile.Check(trace.Recording.PairedFiles, parsed, reportFlags.Out, plotFlag);
        ChannelFit fit = ProgressLine.While(terminal, progress => trace.Fit(options, progress, terminal.Interrupt));
        Report report = Describe(path, trace, fit, clock.Elapsed.TotalSeconds);
        print(report);
        plot(() => FitFigure.Of(trace, fit, path, $"{report.Summary["flags"]}"));
        return fit.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }

    private Report Describe(string path, SignalTrace trace, ChannelFit fit, double seconds)
    {
        Fields[] rows = [.. fit.Parameters.Select(parameter => parameter.Word()).Zip(fit.Values, Fields.Named)];
        string flags = $"--model {fit.Channel.Model.Word()} "
            + string.Join(' ', rows.Select(row => $"--{row["name"]} {Tables.Text(row["value"], "g6")}"));
        string samples = trace.Unit?.Word() ?? "iq";
        Fields facts = new()
        {
            { "file", path },
            { "columns", trace.Columns },
            { "unit", samples },
            { "samples", trace.Count },
            { "samplePeriod", trace.SamplePeriod },
            { "regular", trace.IsRegular },
            { "duration", trace.Duration },
        };
        double decibels = 10 * Math.Log10(fit.Channel.MeanPower);
        Fields[] comparisons = [.. fit.Comparisons.Select(each =>
            new Fields { { "name", each.Statistic.Word() }, { "at", each.At } }.With(each.Trace).With("model", each.Model))];
        Findings found = new(fit.IsFullLikelihood ? "likelihood" : "pair-likelihood", new(), [fit], rows)
        {
            ValueTitle = "value",
            Extras =
                [("trace", null, facts), ("flags", null, flags), ("powerDb", null, decibels), ("comparisons", null, comparisons)],
        };
        return found.Describe(Name, ProblemFields.Of(fit.Channel), hasSteps: true, seconds) with
        {
            Summary = new()
            {
                { "file", trace.Columns.Length > 0 ? $"{path}: {trace.Columns}" : path },
                { "trace", $"{trace.Count} samples ({samples}), {Spacing(trace)}" },
                { "method", $"{found.Method}, in {Tables.Text(seconds, "0.000")} s" },
                { "mean power", $"{Tables.Text(decibels, "0.00")} dB" },
                { "flags", flags },
            },
            Appendix = [.. fit.Comparisons.Select(Beside)],
        };
    }

    private static string Spacing(SignalTrace trace) => (trace.IsRegular ? "" : "typically ")
        + $"{Tables.Text(trace.SamplePeriod, "g6")} s apart, over {Tables.Text(trace.Duration, "g6")} s";

    private static Fields Beside(FitComparison each) => new()
    {
        { "statistic", each.Statistic.Word() },
        { "at", Tables.Text(each.At, "g4") + (each.Statistic == FitStatistic.Autocorrelation ? " s" : " dB re mean") },
        { "trace", each.Trace.Value },
        { "error", each.Trace.Error },
        { "model", each.Model },
    };
}
