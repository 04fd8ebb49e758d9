using System.CommandLine;
using System.Diagnostics;
using FastFade.Cli.Flags;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Cli.Storage;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Core.Files;
using FastFade.Estimators.Binding;
using FastFade.Estimators.RarePaths;
using FastFade.Estimators.Simulation;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade simulate</c>: traces of a channel, as a file or a plot.</summary>
internal sealed class SimulateCommand : Command
{
    private const string Help = """
        Writes traces of a channel. With --at they are weighted paths whose fade time exceeds W, however rare that is.
        A threshold is needed only for that, and to shade the fades of a plot.

        Example:
          fastfade simulate --model rice --k-factor 4 --spectrum clarke --doppler-hz 25 --horizon 2 --steps 2000 --out trace.npy
        """;

    private readonly Flag output = new("--out", "FILE", "The traces, as .npy, .csv or .cf32. A pipe takes CSV.");
    private readonly PlotFlag plotFlag = new() { Description = "Draw the first path there." };
    private readonly Terminal terminal;

    public SimulateCommand(Terminal terminal)
        : base("simulate", Help)
    {
        this.terminal = terminal;
        Flag at = CommandLineSettings.OneFadeTime("Draw only paths that are faded for more than this, in seconds.");
        Flag[] ofProblem = CommandLineSettings.ProblemFlags();
        Flag[] ofRun = CommandLineSettings.RunFlags(defaultPaths: "1", defaultError: null);
        Array.ForEach<Flag>(
            [.. ofProblem, at, .. ofRun, new(RunSettings.Trace), output, plotFlag, new(ReportFlags.FormatSetting)], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        GivenSettings given = parsed.Given();
        var (problem, steps) = given.ToTrace(readsThreshold: true);
        bool hasThreshold = given.OneOf(ProblemSettings.Threshold) is not null;
        WorkOptions options = given.ToWorkOptions();
        long paths = (long?)given.Whole(RunSettings.Paths) ?? 1;
        Format format = ReportFlags.FormatOf(parsed);
        double? fadeTime = given.Number(QuestionSettings.At);
        string? path = output.Text(parsed);
        if (path is null && plotFlag.Text(parsed) is null)
        {
            throw output.Refuse("The traces need a place. Give --out trace.npy, or --plot path.svg.");
        }

        if (fadeTime is not null && !hasThreshold)
        {
            throw QuestionSettings.At.Refusal("A fade time needs a threshold. Give --threshold or --threshold-db.");
        }

        InputFile.CheckChannel(parsed, output, plotFlag);
        Channel channel = problem.Channel;
        TraceShape shape = new(paths, steps, problem.Horizon / steps, GainAxes(channel, options, isRare: fadeTime is not null));
        TraceWriter? writer = path is null ? null : new(output, path, shape);
        Action<Func<Figure>?> plot = plotFlag.Read(parsed, output);

        var clock = Stopwatch.StartNew();
        IReadOnlyList<RarePath>? rare = fadeTime is { } w ? DrawRare(problem, shape, w, options) : null;
        double[]? weights = rare?.Select(each => each.Weight).ToArray();
        PathPlan PlanWith(WorkOptions own) =>
            ChannelSimulation.Plan(channel, shape.Period, steps, paths, problem.Start, own, terminal.Interrupt);
        PathPlan? plan = rare is null ? PlanWith(options) : null;
        string[] inexact = plan?.Warnings ?? [];

        // A wideband link's level does not follow from the gains that are written, so its first path is drawn again as levels.
        bool drawsAgain = channel.Wideband is not null && shape.HasPhase;
        TraceShape ofFigure = drawsAgain ? new(Paths: 1, steps, shape.Period, GainAxes: null) : shape with { Paths = 1 };
        PathFigure figure = new(ofFigure, channel.Link.Combining);
        if (path is not null)
        {
            Action<ReadOnlySpan<double>>? observe = drawsAgain ? null : figure.Observe;
            OutputPlace.Write(path, file => Draw(shape, plan, rare, observe + writer!.Begin(file, weights)));
        }

        if (plotFlag.Text(parsed) is not null && (path is null || drawsAgain))
        {
            Draw(ofFigure, drawsAgain ? PlanWith(options with { WritesLevels = true }) : plan, rare, figure.Observe);
        }

        Fields parameters = ProblemFields.Of(problem);
        parameters["steps"] = steps;
        if (!hasThreshold)
        {
            parameters["threshold"] = null;
            parameters["thresholdDb"] = null;
        }

        Fields[] rows = [.. (weights ?? []).Select((weight, index) => new Fields { { "path", index }, { "weight", weight } })];
        Findings found = new(rare is null ? "mc" : "guided", options, [], rows)
        {
            Paths = shape.Paths,
            Warnings = [.. inexact, .. DopplerWarning.Warnings(given.DopplerHzForRate())],
            IsApproximate = options.Approximates(problem) || inexact.Length > 0,
            Extras = [("w", rare is null ? null : "w", fadeTime), ("out", path is null ? null : "out", path)],
        };
        Report report = found.Describe(Name, parameters, hasSteps: true, clock.Elapsed.TotalSeconds);
        report.Summary["quantity"] = (writer?.Contents ?? "a plot of path 0") + (found.IsApproximate ? ", approximate" : "");
        report.Write(OutputFile.Beside(path, terminal), format);
        plot(() => figure.Of(problem.Channel, hasThreshold ? problem.Threshold : null, ProblemFields.Caption(parameters)));
        return ExitCode.Done;
    }

    /// <summary>A rare path has one gain or none, whatever its antennas.</summary>
    private static (string, int)[]? GainAxes(Channel channel, WorkOptions options, bool isRare)
    {
        if (!isRare)
        {
            return options.GainAxes(channel);
        }

        return RarePathSampler.SampleWidth(channel, options) > 1 ? [] : null;
    }

    private IReadOnlyList<RarePath> DrawRare(FadeProblem window, TraceShape shape, double fadeTime, WorkOptions options)
    {
        FadeProblem problem = window.WithWindow(window.Horizon, shape.Samples);
        int count = int.CreateSaturating(shape.Paths);
        return ProgressLine.While(
            terminal, progress => FadeTime.RarePaths(problem, fadeTime, count, options, progress, terminal.Interrupt));
    }

    /// <summary>Writes the rare paths if there are any, and otherwise simulates and writes ordinary ones.</summary>
    private void Draw(TraceShape shape, PathPlan? plan, IReadOnlyList<RarePath>? rare, Action<ReadOnlySpan<double>> write)
    {
        using ProgressLine progress = new(terminal);
        double done = 0;
        double all = (double)shape.Paths * shape.Samples * shape.Width;
        write += piece =>
        {
            done += piece.Length;
            progress.Report(done / all);
        };
        if (rare is null)
        {
            ChannelSimulation.Write(plan!, shape.Samples, shape.Paths, write, terminal.Interrupt);
            return;
        }

        double[] values = new double[shape.Samples * shape.Width];
        foreach (RarePath path in rare.Take((int)shape.Paths))
        {
            terminal.Interrupt.ThrowIfCancellationRequested();
            path.CopyTo(values);
            write(values);
        }
    }
}
