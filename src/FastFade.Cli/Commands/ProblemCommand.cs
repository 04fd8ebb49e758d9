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

namespace FastFade.Cli.Commands;

/// <summary>A command that reads a problem, computes something about it, and prints a report.</summary>
internal abstract class ProblemCommand(string name, string help, Terminal terminal) : Command(name, help)
{
    private bool hasFigure;

    protected ReportFlags ReportFlags { get; } = new(terminal);

    /// <summary>A command that can plot one result lists this among its own flags. The others plot only sweeps.</summary>
    protected PlotFlag PlotFlag { get; } = new();

    protected Terminal Terminal => terminal;

    protected CancellationToken Interrupt => terminal.Interrupt;

    /// <summary>The settings of a problem that the command refuses by name, and hides from its help.</summary>
    protected virtual IEnumerable<Setting> Unwanted => [];

    /// <summary>Adds the shared flags around the command's own, in the order of the help.</summary>
    protected void AddFlags(Flag[] own, string defaultPaths, string defaultError)
    {
        Flag[] ofProblem = CommandLineSettings.ProblemFlags(hidden: Unwanted);
        Flag[] ofRun = CommandLineSettings.RunFlags(defaultPaths, defaultError);
        hasFigure = own.Contains(PlotFlag);
        PlotFlag.Description = hasFigure ? PlotFlag.Description : "Draw the result of a sweep there too.";
        Option sweep = CommandLineSettings.Repeated(Sweep.Setting);
        Array.ForEach<Option>([.. ofProblem, .. own.Union([PlotFlag]), sweep, .. ofRun, .. ReportFlags.All], Add);
        SetAction(Run);
    }

    protected virtual FadeProblem Bind(GivenSettings given) => given.ToProblem();

    protected abstract Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress);

    protected virtual int Run(ParseResult parsed)
    {
        if (Sweep.Read(parsed) is { } sweep)
        {
            return RunSweep(parsed, sweep);
        }

        GivenSettings given = parsed.Given();
        FadeProblem problem = Bind(given);
        if (!hasFigure && PlotFlag.Text(parsed) is not null)
        {
            throw PlotFlag.Refuse($"One answer of {Name} makes no figure. Give --sweep too, or leave it out.");
        }

        var (print, plot) = Outputs(parsed);
        var (found, report) = ProgressLine.While(terminal, progress => Answer(given, problem, progress));
        print(report);
        plot(found.Figure);
        return found.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }

    private int RunSweep(ParseResult parsed, Sweep sweep)
    {
        var (print, plot) = Outputs(parsed);
        var clock = Stopwatch.StartNew();
        SweepRunner run = new(sweep, parsed.Given(), terminal, (given, progress) => Answer(given, Bind(given), progress).Report);
        print(run.Describe(clock.Elapsed.TotalSeconds));
        plot(run.Draw);
        return run.Code;
    }

    /// <summary>Checks the output flags before any long work.</summary>
    private (Action<Report> Print, Action<Func<Figure>?> Plot) Outputs(ParseResult parsed)
    {
        InputFile.CheckChannel(parsed, ReportFlags.Out, PlotFlag);
        return (ReportFlags.Read(parsed), PlotFlag.Read(parsed, ReportFlags.Out));
    }

    private (Findings Found, Report Report) Answer(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        var clock = Stopwatch.StartNew();
        Findings found = Compute(given, problem, progress) with { Warnings = DopplerWarning.Warnings(given.DopplerHzForRate()) };
        problem = found.Problem ?? problem;
        Fields parameters = found.HasWindow ? ProblemFields.Of(problem) : ProblemFields.OfLongRun(problem);
        return (found, found.Describe(Name, parameters, problem.Steps is not null, clock.Elapsed.TotalSeconds));
    }
}
