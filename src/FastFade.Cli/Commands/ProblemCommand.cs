using System.CommandLine;
using System.Diagnostics;

namespace FastFade.Cli;

/// <summary>A command that reads a problem, computes something about it, and prints a report.</summary>
internal abstract class ProblemCommand(string name, string help, Terminal terminal) : Command(name, help)
{
    private readonly Choice<Format> format = Report.FormatFlag();

    protected ProblemFlags ProblemFlags { get; } = new();

    protected RunFlags RunFlags { get; } = new();

    protected CancellationToken Interrupt => terminal.Interrupt;

    /// <summary>Adds the shared flags around the command's own, in the order of the help.</summary>
    protected void AddFlags(params Flag[] own)
    {
        foreach (Flag flag in (Flag[])[.. ProblemFlags.All, .. own, .. RunFlags.All, format])
        {
            Add(flag);
        }

        SetAction(Run);
    }

    protected abstract Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress);

    private int Run(ParseResult parsed)
    {
        FadeProblem problem = ProblemFlags.Read(parsed);
        Format form = format.Read(parsed);
        var clock = Stopwatch.StartNew();
        Findings found;
        using (ProgressLine progress = new(terminal))
        {
            found = Compute(parsed, problem, progress);
        }

        Describe(problem, found, clock.Elapsed.TotalSeconds).Write(terminal, form);
        return found.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }

    private Report Describe(FadeProblem problem, Findings found, double seconds)
    {
        Fields parameters = ProblemFlags.Describe(problem);
        Fields facts = new()
        {
            { "schema", Json.Schema },
            { "command", Name },
            { "method", found.Method },
            { "quantity", problem.Steps is null || found.IsContinuous ? "continuous" : "sampled" },
            { "approximate", found.IsApproximate },
            { "problem", parameters },
            { "scheme", RunFlags.Scheme.WordFor(found.Scheme) },
            { "projection", RunFlags.Projection.WordFor(found.Options.Projection) },
            { "backend", RunFlags.Backend.WordFor(found.Results[0].Backend) },
            { "precision", RunFlags.Precision.WordFor(found.Options.Precision) },
            { "seed", found.Options.Seed },
            { "streamVersion", Machine.StreamVersion },
            { "paths", found.Paths },
            { "seconds", seconds },
            { "converged", found.Converged },
        };
        string effort = found.Paths > 0 ? $", {found.Paths} paths, seed {found.Options.Seed}" : "";
        string steps = found.Scheme == Scheme.Exact ? "" : $", {facts["scheme"]} steps";
        string projection = found.Options.Projection == Projection.None ? "" : $", {facts["projection"]} projection";
        string precision = found.Options.Precision == Precision.Double ? "" : ", single precision";
        Fields summary = new()
        {
            { "problem", Tables.Line(parameters) },
            { "quantity", $"{facts["quantity"]} fade time Z{(found.IsApproximate ? ", approximate" : "")}" },
            { "method", $"{found.Method}{effort}{steps}{projection}{precision}" },
            { "time", $"{Tables.Text(seconds, "0.000")} s on {facts["backend"]}" },
        };
        foreach (var (field, label, value) in found.Extras)
        {
            facts.Add(field, value is Estimate estimate ? new Fields().With(estimate) : value);
            if (label is not null)
            {
                summary.Add(label, value);
            }
        }

        return new(facts, summary, found.Rows, found.ValueTitle, found.Warnings);
    }
}
