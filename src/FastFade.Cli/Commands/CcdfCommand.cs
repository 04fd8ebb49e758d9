using System.CommandLine;
using System.Diagnostics;

namespace FastFade.Cli;

/// <summary><c>fastfade ccdf</c>: the distribution of the fade time.</summary>
internal sealed class CcdfCommand : Command
{
    private const string Help = """
        P(Z > w): the chance that the channel is faded for more than a time w within the window.
        Times are in seconds, or in any one unit that the rates share.

        Example:
          fastfade ccdf --model rice --k-factor-db 6 --doppler-hz 25 --threshold-db -10 --horizon 0.1 --steps 100 --at 0.01,0.02
        """;

    private readonly ProblemFlags problemFlags = new();
    private readonly RunFlags runFlags = new();
    private readonly Flag at = new("--at", "W1,W2", "The fade times to report, in seconds. Default: the whole distribution.");
    private readonly Choice<bool> quantity = new("--quantity", "What Z measures: all faded time in the window.", ("total", true));
    private readonly Choice<Format> format = Report.FormatFlag();
    private readonly Choice<DistributionMethod> method = new(
        "--method",
        "mc simulates paths; exact needs none; kbe is for a continuous fade time. Default: auto, the best that fits.",
        ("auto", DistributionMethod.Auto),
        ("mc", DistributionMethod.MonteCarlo),
        ("exact", DistributionMethod.Exact),
        ("kbe", DistributionMethod.BackwardEquation));

    public CcdfCommand(Terminal terminal)
        : base("ccdf", Help)
    {
        foreach (Flag flag in (Flag[])[.. problemFlags.All, at, method, quantity, .. runFlags.All, format])
        {
            Add(flag);
        }

        SetAction(parsed => Run(parsed, terminal));
    }

    private int Run(ParseResult parsed, Terminal terminal)
    {
        FadeProblem problem = problemFlags.Read(parsed);
        var options = runFlags.Apply(parsed, new DistributionOptions { Method = method.Read(parsed), At = at.Numbers(parsed) });
        Format form = format.Read(parsed);
        quantity.Read(parsed);

        var clock = Stopwatch.StartNew();
        FadeTimeDistribution result;
        using (ProgressLine progress = new(terminal))
        {
            result = FadeTime.Distribution(problem, options, progress, terminal.Interrupt);
        }

        Describe(result, options, clock.Elapsed.TotalSeconds).Write(terminal, form);
        return result.Converged ? ExitCode.Done : ExitCode.Inaccurate;
    }

    private Report Describe(FadeTimeDistribution result, DistributionOptions options, double seconds)
    {
        Fields problem = problemFlags.Describe(result.Problem);
        Fields facts = new()
        {
            { "schema", Json.Schema },
            { "command", Name },
            { "method", method.WordFor(result.Method) },
            { "quantity", result.Problem.Steps is null ? "continuous" : "sampled" },
            { "approximate", result.IsApproximate },
            { "problem", problem },
            { "scheme", runFlags.Scheme.WordFor(result.Scheme) },
            { "projection", runFlags.Projection.WordFor(result.Projection) },
            { "backend", runFlags.Backend.WordFor(result.Backend) },
            { "seed", options.Seed },
            { "streamVersion", Machine.StreamVersion },
            { "paths", result.Paths },
            { "seconds", seconds },
            { "converged", result.Converged },
        };
        string effort = result.Paths > 0 ? $", {result.Paths} paths, seed {options.Seed}" : "";
        string steps = result.Scheme == Scheme.Exact ? "" : $", {facts["scheme"]} steps";
        string projection = result.Projection == Projection.None ? "" : $", {facts["projection"]} projection";
        Fields summary = new()
        {
            { "problem", Tables.Line(problem) },
            { "quantity", $"{facts["quantity"]} fade time Z{(result.IsApproximate ? ", approximate" : "")}" },
            { "method", $"{facts["method"]}{effort}{steps}{projection}" },
            { "time", $"{Tables.Text(seconds, "0.000")} s on {facts["backend"]}" },
        };
        (string, string, Estimate)[] moments = result.IsComplete
            ? [("mean", "mean", result.Mean), ("variance", "variance", result.Variance), ("noFade", "P(Z = 0)", result.NoFade)]
            : [];
        foreach (var (field, label, estimate) in moments)
        {
            facts.Add(field, new Fields().With(estimate));
            summary.Add(label, estimate);
        }

        return new(
            facts, summary, [.. result.Times.Select(w => new Fields { { "w", w } }.With(result.Exceeding(w)))], result.Warnings);
    }
}
