using System.CommandLine;
using System.Diagnostics;

namespace FastFade.Cli;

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

    private readonly ChannelFlags channelFlags = new();
    private readonly Choice<LevelUnit> unit = new(
        "--unit",
        "The unit of a level. Default: db if any is negative, or else what the column's name says.",
        ("db", LevelUnit.Db),
        ("dbm", LevelUnit.Db),
        ("amplitude", LevelUnit.Amplitude),
        ("power", LevelUnit.Power));

    private readonly Flag column =
        new("--column", "NAME", "The level's column, by name or number from 1. Two, as 2,3, are I and Q.");
    private readonly Flag timeColumn = new("--time-column", "NAME", "The column of the times: seconds, Unix times or ISO 8601.");
    private readonly Flag timeAxis =
        new("--time-axis", "0|1", "The axis of a .npy array along which time runs. Default: the longer one.");
    private readonly Flag samplePeriod = new("--sample-period", "DT", "Or the time between samples, in seconds.");
    private readonly Flag threads = new RunFlags().Threads;
    private readonly PlotFlag plotFlag = new();
    private readonly ReportFlags reportFlags;
    private readonly Terminal terminal;

    public FitCommand(Terminal terminal)
        : base("fit", Help)
    {
        (this.terminal, reportFlags) = (terminal, new(terminal));
        Add(file);
        Flag[] reading = [unit, column, timeColumn, timeAxis, samplePeriod];
        Array.ForEach([channelFlags.Model, .. reading, threads, plotFlag, .. reportFlags.All], Add);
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
        FitOptions options = new() { Model = channelFlags.Model.Read(parsed) };
        options = options with { Threads = (int?)threads.Whole(parsed, 1, 1024) ?? options.Threads };
        TraceOptions reading = new()
        {
            Unit = unit.Text(parsed) is null ? null : unit.Read(parsed),
            Column = column.Text(parsed),
            TimeColumn = timeColumn.Text(parsed),
            TimeAxis = (int?)timeAxis.Whole(parsed, 0, 1),
            SamplePeriod = samplePeriod.Number(parsed),
        };

        var clock = Stopwatch.StartNew();
        var trace = SignalTrace.Read(path, reading, terminal.Interrupt);
        InputFile.Check(trace.PairedFiles, parsed, reportFlags.Out, plotFlag);
        ChannelFit fit = ProgressLine.While(terminal, progress => trace.Fit(options, progress, terminal.Interrupt));
        Report report = Describe(path, trace, fit, clock.Elapsed.TotalSeconds);
        print(report);
        plot(() => FitFigure.Of(trace, fit, path, $"{report.Summary["flags"]}"));
        return fit.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }

    private Report Describe(string path, SignalTrace trace, ChannelFit fit, double seconds)
    {
        Fields[] rows = [.. fit.Parameters.Select(ParameterFlag.WordFor).Zip(fit.Values, Fields.Named)];
        string flags = $"--model {channelFlags.Model.WordFor(fit.Channel.Model)} "
            + string.Join(' ', rows.Select(row => $"--{row["name"]} {Tables.Text(row["value"], "g6")}"));
        string samples = trace.Unit is { } level ? unit.WordFor(level) : "iq";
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
            new Fields { { "name", NameOf(each) }, { "at", each.At } }.With(each.Trace).With("model", each.Model))];
        Findings found = new(fit.IsFullLikelihood ? "likelihood" : "pair-likelihood", new(), [fit], rows)
        {
            ValueTitle = "value",
            Extras =
                [("trace", null, facts), ("flags", null, flags), ("powerDb", null, decibels), ("comparisons", null, comparisons)],
        };
        return found.Describe(Name, channelFlags.Describe(fit.Channel), hasSteps: true, seconds) with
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

    private static string NameOf(FitComparison comparison) => comparison.Statistic switch
    {
        FitStatistic.Outage => "outage",
        FitStatistic.Autocorrelation => "autocorrelation",
        _ => "fade-length",
    };

    private static Fields Beside(FitComparison each) => new()
    {
        { "statistic", NameOf(each) },
        { "at", Tables.Text(each.At, "g4") + (each.Statistic == FitStatistic.Autocorrelation ? " s" : " dB re mean") },
        { "trace", each.Trace.Value },
        { "error", each.Trace.Error },
        { "model", each.Model },
    };
}
