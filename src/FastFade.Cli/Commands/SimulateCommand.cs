using System.CommandLine;
using System.Diagnostics;
using FastFade.Files;

namespace FastFade.Cli;

/// <summary><c>fastfade simulate</c>: traces of a channel, as a file or a plot.</summary>
internal sealed class SimulateCommand : Command
{
    private const string Help = """
        Writes traces of a channel. With --at they are weighted paths whose fade time exceeds W, however rare that is.
        A threshold is needed only for that, and to shade the fades of a plot.

        Example:
          fastfade simulate --model rice --k-factor 4 --doppler-hz 25 --horizon 10 --sample-period 0.001 --out trace.npy
        """;

    private readonly ProblemFlags problemFlags = new();
    private readonly RunFlags runFlags = new();
    private readonly Flag at = new("--at", "W", "Draw only paths that are faded for more than this, in seconds.");
    private readonly Flag output = new("--out", "FILE", "The traces, as .npy, .csv or .cf32. A pipe takes CSV.");
    private readonly PlotFlag plotFlag = new() { Description = "Draw the first path there." };
    private readonly Choice<Format> format = Report.FormatFlag();
    private readonly Terminal terminal;

    public SimulateCommand(Terminal terminal)
        : base("simulate", Help)
    {
        this.terminal = terminal;
        Array.ForEach<Flag>([.. problemFlags.All, at, .. runFlags.ForTraces(), output, plotFlag, format], Add);
        SetAction(Run);
    }

    private int Run(ParseResult parsed)
    {
        var (problem, steps, hasThreshold) = problemFlags.ReadForTrace(parsed);
        TailOptions options = runFlags.Apply(parsed, new TailOptions());
        var (printed, fadeTime, path) = (format.Read(parsed), at.Number(parsed), output.Text(parsed));
        if (path is null && plotFlag.Text(parsed) is null)
        {
            throw output.Refuse("The traces need a place. Give --out trace.npy, or --plot path.svg.");
        }

        if (fadeTime is not null && !hasThreshold)
        {
            throw at.Refuse("A fade time needs a threshold. Give --threshold or --threshold-db.");
        }

        bool hasPhase = problem.Channel.InPhase is not null && options.Projection == Projection.None;
        TraceShape shape = new(options.Paths ?? 1, steps, problem.Horizon / steps, hasPhase);
        TraceWriter? writer = path is null ? null : new(output, path, shape);
        Action<Func<Figure>?> plot = plotFlag.Read(parsed, output);

        var clock = Stopwatch.StartNew();
        IReadOnlyList<RarePath>? rare = fadeTime is { } w ? DrawRare(problem, shape, w, options) : null;
        double[]? weights = rare?.Select(each => each.Weight).ToArray();
        PathFigure figure = new(shape);
        if (path is null)
        {
            Draw(problem, shape with { Paths = 1 }, options, rare, figure.See);
        }
        else
        {
            OutputPlace.Write(path, file => Draw(problem, shape, options, rare, figure.See + writer!.Begin(file, weights)));
        }

        Fields parameters = problemFlags.Describe(problem);
        parameters["steps"] = steps;
        if (!hasThreshold)
        {
            parameters["threshold"] = parameters["thresholdDb"] = null;
        }

        Fields[] rows = [.. (weights ?? []).Select((weight, index) => new Fields { { "path", index }, { "weight", weight } })];
        Findings found = new(rare is null ? "mc" : "guided", options, [], rows)
        {
            Paths = shape.Paths,
            Warnings = Clarke.Caution(problemFlags.Doppler(parsed), shape.Period),
            IsApproximate = options.Projection != Projection.None && problem.Channel.Model is not
                (ChannelModel.Rayleigh or ChannelModel.Nakagami),
            Extras = [("w", rare is null ? null : "w", fadeTime), ("out", path is null ? null : "out", path)],
        };
        Report report = found.Describe(Name, parameters, hasSteps: true, clock.Elapsed.TotalSeconds);
        report.Summary["quantity"] = (writer?.Contents ?? "a plot of path 0") + (found.IsApproximate ? ", approximate" : "");
        report.Write(OutputFile.Beside(path, terminal), printed);
        plot(() => figure.Of(problem.Channel, hasThreshold ? problem.Threshold : null, ProblemFlags.Caption(parameters)));
        return ExitCode.Done;
    }

    private IReadOnlyList<RarePath> DrawRare(FadeProblem window, TraceShape shape, double fadeTime, WorkOptions options)
    {
        var threshold = Threshold.FromEnvelope(window.Threshold);
        FadeProblem problem = new(window.Channel, threshold, window.Horizon, shape.Samples, window.Start);
        int count = int.CreateSaturating(shape.Paths);
        return ProgressLine.While(
            terminal, progress => FadeTime.RarePaths(problem, fadeTime, count, options, progress, terminal.Interrupt));
    }

    /// <summary>Hands on the rare paths, or else simulates ordinary ones.</summary>
    private void Draw(
        FadeProblem problem,
        TraceShape shape,
        WorkOptions options,
        IReadOnlyList<RarePath>? rare,
        Action<ReadOnlySpan<double>> write)
    {
        using ProgressLine progress = new(terminal);
        double done = 0, all = (double)shape.Paths * shape.Samples * shape.Width;
        write += piece => progress.Report((done += piece.Length) / all);
        if (rare is null)
        {
            problem.Channel.Simulate(shape.Period, shape.Samples, shape.Paths, write, problem.Start, options, terminal.Interrupt);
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
