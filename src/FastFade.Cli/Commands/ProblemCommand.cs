using System.CommandLine;
using System.Diagnostics;
using FastFade.Cli.Flags;
using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;

namespace FastFade.Cli.Commands;

/// <summary>A command that reads a problem, computes something about it, and prints a report.</summary>
internal abstract class ProblemCommand(string name, string help, Terminal terminal) : Command(name, help)
{
    protected ReportFlags ReportFlags { get; } = new(terminal);

    /// <summary>A command that has a figure adds this among its own flags.</summary>
    protected PlotFlag PlotFlag { get; } = new();

    protected Terminal Terminal => terminal;

    protected CancellationToken Interrupt => terminal.Interrupt;

    /// <summary>Whether the command finds the threshold, and so takes none.</summary>
    protected virtual bool FindsThreshold => false;

    /// <summary>Adds the shared flags around the command's own, in the order of the help.</summary>
    protected void AddFlags(Flag[] own, string defaultPaths, string defaultError)
    {
        Flag[] ofProblem = CommandLineSettings.ProblemFlags(showsThreshold: !FindsThreshold);
        Flag[] ofRun = CommandLineSettings.RunFlags(defaultPaths, defaultError);
        Array.ForEach<Flag>([.. ofProblem, .. own, .. ofRun, .. ReportFlags.All], Add);
        SetAction(Run);
    }

    protected abstract Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress);

    protected virtual int Run(ParseResult parsed)
    {
        GivenSettings given = parsed.Given();
        FadeProblem problem = FindsThreshold ? given.ToProblemWithoutThreshold() : given.ToProblem();
        Action<Report> print = ReportFlags.Read(parsed);
        Action<Func<Figure>?> plot = PlotFlag.Read(parsed, ReportFlags.Out);
        var clock = Stopwatch.StartNew();
        Findings found = ProgressLine.While(terminal, progress => Compute(given, problem, progress));
        found = found with { Warnings = DopplerWarning.Caution(given.DopplerHz(), problem) };
        problem = found.Problem ?? problem;
        print(found.Describe(Name, ProblemFields.Of(problem), problem.Steps is not null, clock.Elapsed.TotalSeconds));
        plot(found.Figure);
        return found.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }
}
