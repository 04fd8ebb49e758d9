using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Plots;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade ccdf</c>: the distribution of the fade time.</summary>
internal sealed class CcdfCommand : ShardedCommand
{
    private const string Help = """
        P(Z > w): the chance that the channel is faded for more than a time w within the window.
        Times are in seconds, or in any one unit that the rates share.

        Examples:
          fastfade ccdf --model rice --k-factor-db 6 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100 --at 0.01,0.02
          fastfade ccdf --spectrum clarke --doppler-hz 25 --branches 2 --threshold-db -5 --horizon 0.1 --steps 100 --at 0.01
        """;

    public CcdfCommand(Terminal terminal)
        : base("ccdf", Help, terminal)
    {
        Flag at = CommandLineSettings.WithDefault(QuestionSettings.At, "the whole distribution");
        Flag[] own =
            CommandLineSettings.Flags(QuestionSettings.DistributionMethod, QuestionSettings.Modes, QuestionSettings.Quantity);
        AddFlags([at, .. own, PlotFlag, ShardFlag], defaultPaths: "1e6", defaultError: "1e-8 for exact, 1e-3 for kbe");
    }

    public static Findings Present(FadeTimeDistribution result, SimulationOptions options) => new(
        result.Method.Word(),
        options with { Scheme = result.Scheme, Projection = result.Projection },
        [result],
        result.FadeTimes.Select(w => new Fields { { "w", w } }.With(result.Exceeding(w))))
    {
        Quantity = result.Quantity == FadeQuantity.Longest ? "longest" : null,
        Extras = !result.IsComplete ? [] :
        [
            ("mean", "mean", result.Mean),
            ("variance", "variance", result.Variance),
            ("noFade", "P(Z = 0)", result.NoFade),
        ],
    };

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        DistributionOptions options = ReadOptions(given);
        FadeTimeDistribution result = FadeTime.Distribution(problem, options, progress, Interrupt);
        return Present(result, options) with
        {
            Problem = result.Method == DistributionMethod.Replay ? result.Problem : null,
            Figure = () => CcdfFigure.Of(result, isWhole: options.At is null, ProblemFields.Caption(problem)),
        };
    }

    protected override Shard PlanShard(GivenSettings given, FadeProblem problem, ShardIndex share) =>
        Shard.PlanDistribution(problem, share, ReadOptions(given));

    private static DistributionOptions ReadOptions(GivenSettings given) =>
        given.ToDistributionOptions() with { At = given.ToFadeTimes() };
}
