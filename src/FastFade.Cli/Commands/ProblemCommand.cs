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
    protected ReportFlags ReportFlags { get; } = new(terminal);

    /// <summary>A command that has a figure adds this among its own flags.</summary>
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
        Array.ForEach<Flag>([.. ofProblem, .. own, .. ofRun, .. ReportFlags.All], Add);
        SetAction(Run);
    }

    protected virtual FadeProblem Bind(GivenSettings given) => given.ToProblem();

    protected abstract Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress);

    protected virtual int Run(ParseResult parsed)
    {
        GivenSettings given = parsed.Given();
        FadeProblem problem = Bind(given);
        InputFile.CheckChannel(parsed, ReportFlags.Out, PlotFlag);
        Action<Report> print = ReportFlags.Read(parsed);
        Action<Func<Figure>?> plot = PlotFlag.Read(parsed, ReportFlags.Out);
        var clock = Stopwatch.StartNew();
        Findings found = ProgressLine.While(terminal, progress => Compute(given, problem, progress));
        found = found with { Warnings = DopplerWarning.Caution(given.DopplerHzForRate()) };
        problem = found.Problem ?? problem;
        Fields parameters = found.HasWindow ? ProblemFields.Of(problem) : ProblemFields.OfLongRun(problem);
        print(found.Describe(Name, parameters, problem.Steps is not null, clock.Elapsed.TotalSeconds));
        plot(found.Figure);
        return found.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }
}
