using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>fastfade ccdf</c>: the distribution of the fade time.</summary>
internal sealed class CcdfCommand : ShardedCommand
{
    private const string Help = """
        P(Z > w): the chance that the channel is faded for more than a time w within the window.
        Times are in seconds, or in any one unit that the rates share.

        Example:
          fastfade ccdf --model rice --k-factor-db 6 --doppler-hz 25 --threshold-db -10 --horizon 0.1 --steps 100 --at 0.01,0.02
        """;

    private readonly Flag at = new("--at", "W1,W2", "The fade times to report, in seconds. Default: the whole distribution.");
    private readonly Choice<FadeQuantity> quantity = QuantityFlag();
    private readonly Choice<DistributionMethod> method = MethodFlag();
    private readonly Flag modes = new("--modes", "J", "chaos: the sine modes that its approximate paths keep. Default: 256.");

    public CcdfCommand(Terminal terminal)
        : base("ccdf", Help, terminal)
    {
        RunFlags.NameDefaults("1e6", "1e-8 for exact, 1e-3 for kbe");
        AddFlags(at, method, modes, quantity, PlotFlag, ShardFlag);
    }

    public static Choice<FadeQuantity> QuantityFlag() => new(
        "--quantity",
        "What Z measures: all faded time in the window, or its longest unbroken fade. Default: total.",
        ("total", FadeQuantity.Total),
        ("longest", FadeQuantity.Longest));

    public static Choice<DistributionMethod> MethodFlag(bool withChaos = true)
    {
        (string, DistributionMethod)[] methods =
        [
            ("auto", DistributionMethod.Auto),
            ("mc", DistributionMethod.MonteCarlo),
            ("exact", DistributionMethod.Exact),
            ("kbe", DistributionMethod.BackwardEquation),
            ("chaos", DistributionMethod.Chaos),
        ];
        return new(
            "--method",
            "mc simulates paths; exact needs none; kbe is for a continuous fade time. Default: auto, the best that fits.",
            withChaos ? methods : methods[..^1]);
    }

    public static Findings Present(FadeTimeDistribution result, SimulationOptions options) => new(
        MethodFlag().WordFor(result.Method),
        options with { Scheme = result.Scheme, Projection = result.Projection },
        [result],
        [.. result.FadeTimes.Select(w => new Fields { { "w", w } }.With(result.Exceeding(w)))])
    {
        Quantity = result.Quantity == FadeQuantity.Longest ? "longest" : null,
        Extras = !result.IsComplete ? [] :
        [
            ("mean", "mean", result.Mean),
            ("variance", "variance", result.Variance),
            ("noFade", "P(Z = 0)", result.NoFade),
        ],
    };

    protected override Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress)
    {
        DistributionOptions options = ReadOptions(parsed);
        FadeTimeDistribution result = FadeTime.Distribution(problem, options, progress, Interrupt);
        return Present(result, options) with
        {
            Figure = () => CcdfFigure.Of(result, isWhole: options.At is null, ProblemFlags.Caption(problem)),
        };
    }

    protected override Shard PlanShard(ParseResult parsed, FadeProblem problem, ShardIndex share) =>
        Shard.PlanDistribution(problem, share, ReadOptions(parsed));

    private DistributionOptions ReadOptions(ParseResult parsed) => RunFlags.Apply(parsed, new DistributionOptions
    {
        Quantity = quantity.Read(parsed),
        Method = method.Read(parsed),
        At = at.Numbers(parsed),
        Modes = (int?)modes.Whole(parsed, 1, 1e5m),
    });
}
