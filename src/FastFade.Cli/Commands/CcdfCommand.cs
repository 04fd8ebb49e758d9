using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>fastfade ccdf</c>: the distribution of the fade time.</summary>
internal sealed class CcdfCommand : ProblemCommand
{
    private const string Help = """
        P(Z > w): the chance that the channel is faded for more than a time w within the window.
        Times are in seconds, or in any one unit that the rates share.

        Example:
          fastfade ccdf --model rice --k-factor-db 6 --doppler-hz 25 --threshold-db -10 --horizon 0.1 --steps 100 --at 0.01,0.02
        """;

    private readonly Flag at = new("--at", "W1,W2", "The fade times to report, in seconds. Default: the whole distribution.");
    private readonly Choice<bool> quantity = new("--quantity", "What Z measures: all faded time in the window.", ("total", true));
    private readonly Choice<DistributionMethod> method = new(
        "--method",
        "mc simulates paths; exact needs none; kbe is for a continuous fade time. Default: auto, the best that fits.",
        ("auto", DistributionMethod.Auto),
        ("mc", DistributionMethod.MonteCarlo),
        ("exact", DistributionMethod.Exact),
        ("kbe", DistributionMethod.BackwardEquation));

    public CcdfCommand(Terminal terminal)
        : base("ccdf", Help, terminal) => AddFlags(at, method, quantity);

    protected override Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress)
    {
        var options = RunFlags.Apply(parsed, new DistributionOptions { Method = method.Read(parsed), At = at.Numbers(parsed) });
        quantity.Read(parsed);
        FadeTimeDistribution result = FadeTime.Distribution(problem, options, progress, Interrupt);
        return new(
            method.WordFor(result.Method),
            options with { Backend = result.Backend, Scheme = result.Scheme, Projection = result.Projection },
            [.. result.Times.Select(w => new Fields { { "w", w } }.With(result.Exceeding(w)))])
        {
            Paths = result.Paths,
            IsApproximate = result.IsApproximate,
            Converged = result.Converged,
            Warnings = result.Warnings,
            Extras = !result.IsComplete ? [] :
            [
                ("mean", "mean", result.Mean),
                ("variance", "variance", result.Variance),
                ("noFade", "P(Z = 0)", result.NoFade),
            ],
        };
    }
}
