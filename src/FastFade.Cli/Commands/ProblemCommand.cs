using System.CommandLine;
using System.Diagnostics;

namespace FastFade.Cli;

/// <summary>A command that reads a problem, computes something about it, and prints a report.</summary>
internal abstract class ProblemCommand(string name, string help, Terminal terminal) : Command(name, help)
{
    protected ProblemFlags ProblemFlags { get; } = new();

    protected RunFlags RunFlags { get; } = new();

    protected ReportFlags ReportFlags { get; } = new(terminal);

    /// <summary>A command that has a figure adds this among its own flags.</summary>
    protected PlotFlag PlotFlag { get; } = new();

    protected Terminal Terminal => terminal;

    protected CancellationToken Interrupt => terminal.Interrupt;

    /// <summary>Adds the shared flags around the command's own, in the order of the help.</summary>
    protected void AddFlags(params Flag[] own)
    {
        foreach (Flag flag in (Flag[])[.. ProblemFlags.All, .. own, .. RunFlags.All, .. ReportFlags.All])
        {
            Add(flag);
        }

        SetAction(Run);
    }

    protected abstract Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress);

    protected virtual int Run(ParseResult parsed)
    {
        FadeProblem problem = ProblemFlags.Read(parsed);
        Action<Report> print = ReportFlags.Read(parsed);
        Action<Func<Figure>?> plot = PlotFlag.Read(parsed, ReportFlags.Out);
        var clock = Stopwatch.StartNew();
        Findings found = ProgressLine.While(terminal, progress => Compute(parsed, problem, progress));
        found = found with { Warnings = Clarke.Caution(ProblemFlags.Doppler(parsed), problem) };
        problem = found.Problem ?? problem;
        print(found.Describe(Name, ProblemFlags.Describe(problem), problem.Steps is not null, clock.Elapsed.TotalSeconds));
        plot(found.Figure);
        return found.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }
}
