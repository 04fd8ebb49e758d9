using FastFade.Cli.Output;
using FastFade.Cli.Parsing;
using FastFade.Cli.Shell;
using FastFade.Core.Binding;
using FastFade.Core.Catalogue;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Binding;

namespace FastFade.Cli.Commands;

/// <summary><c>fastfade tail</c>: rare tail probabilities by simulation.</summary>
internal sealed class TailCommand : ShardedCommand
{
    private const string Help = """
        P(Z > w) by rare-event simulation, however small. It needs --steps. Each w gets its own run.

        Examples:
          fastfade tail --model rice --k-factor-db 6 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100 --at 0.08
          fastfade tail --speed-kmh 9 --carrier-ghz 3 --threshold-db -60 --horizon 0.1 --steps 100 --quantity longest --at 0.003
        """;

    public TailCommand(Terminal terminal)
        : base("tail", Help, terminal) =>
        AddFlags(
            [.. CommandLineSettings.Flags(
                QuestionSettings.At, QuestionSettings.TailMethod, QuestionSettings.Quantity), ShardFlag],
            defaultPaths: "1e5, or 4e6 for subset",
            defaultError: "none");

    public static Findings Present(IReadOnlyList<double> times, IReadOnlyList<TailEstimate> results, TailOptions options)
    {
        static Fields Row(double w, TailEstimate result) => new Fields { { "w", w } }.With(result.Probability)
            .With("effectiveSampleSize", result.EffectiveSampleSize)
            .With("paths", result.Paths)
            .With("converged", result.Converged);
        return new(results[0].Method.Word(), options, results, [.. times.Zip(results, Row)])
        {
            Quantity = options.Quantity == FadeQuantity.Longest ? "longest" : null,
        };
    }

    protected override Findings Compute(GivenSettings given, FadeProblem problem, IProgress<double> progress)
    {
        double[] times = ReadTimes(given);
        TailOptions options = given.ToTailOptions();
        return Present(times, FadeTime.Tails(problem, times, options, new(progress, Interrupt)), options);
    }

    protected override Shard PlanShard(GivenSettings given, FadeProblem problem, ShardIndex share) =>
        Shard.PlanTail(problem, ReadTimes(given), share, given.ToTailOptions());

    private static double[] ReadTimes(GivenSettings given) => given.ToFadeTimes()
        ?? throw QuestionSettings.At.Refusal("The fade time is missing. Give one or more below the horizon, as --at W1,W2.");
}
