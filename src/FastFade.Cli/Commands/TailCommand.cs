using System.CommandLine;

namespace FastFade.Cli;

/// <summary><c>fastfade tail</c>: rare tail probabilities by simulation.</summary>
internal sealed class TailCommand : ShardedCommand
{
    private const string Help = """
        P(Z > w) by rare-event simulation, however small. It needs --steps. Each w gets its own run, of 1e5 paths by default.

        Example:
          fastfade tail --model rice --k-factor-db 6 --rate 100 --threshold-db -10 --horizon 0.1 --steps 100 --at 0.08
        """;

    private readonly Flag at = new("--at", "W1,W2", "The fade times, in seconds.");
    private readonly Choice<TailMethod> method = MethodFlag();

    public TailCommand(Terminal terminal)
        : base("tail", Help, terminal)
    {
        RunFlags.NameDefaults("1e5", "none");
        AddFlags(at, method, ShardFlag);
    }

    public static Findings Present(IReadOnlyList<double> times, IReadOnlyList<TailEstimate> results, TailOptions options)
    {
        static Fields Row(double w, TailEstimate result) => new Fields { { "w", w } }.With(result.Probability)
            .With("effectiveSampleSize", result.EffectiveSampleSize)
            .With("paths", result.Paths)
            .With("converged", result.Converged);
        return new(MethodFlag().WordFor(options.Method), options, results, [.. times.Zip(results, Row)]);
    }

    protected override Findings Compute(ParseResult parsed, FadeProblem problem, IProgress<double> progress)
    {
        var (times, options) = (ReadTimes(parsed), ReadOptions(parsed));
        TailEstimate[] results = [.. times.Select((w, index) =>
            FadeTime.Tail(problem, w, options, new PartOf(progress, index, times.Count), Interrupt))];
        return Present(times, results, options);
    }

    protected override Shard PlanShard(ParseResult parsed, FadeProblem problem, ShardIndex share) =>
        Shard.PlanTail(problem, ReadTimes(parsed), share, ReadOptions(parsed));

    private static Choice<TailMethod> MethodFlag() => new(
        "--method",
        "Default: guided. The others are there to compare with.",
        ("guided", TailMethod.Guided),
        ("control", TailMethod.Control),
        ("tilt", TailMethod.Tilt),
        ("sgd", TailMethod.Sgd),
        ("cross-entropy", TailMethod.CrossEntropy),
        ("splitting", TailMethod.Splitting),
        ("naive", TailMethod.Naive),
        ("mc", TailMethod.Naive));

    private TailOptions ReadOptions(ParseResult parsed) =>
        RunFlags.Apply(parsed, new TailOptions { Method = method.Read(parsed) });

    /// <summary>The library checks each time as it comes to it. This refuses a bad one before any run.</summary>
    private IReadOnlyList<double> ReadTimes(ParseResult parsed) =>
        new DistributionOptions { At = at.Numbers(parsed) }.At
        ?? throw at.Refuse("The fade time is missing. Give one or more below the horizon, as --at W1,W2.");

    private sealed class PartOf(IProgress<double> whole, int index, int parts) : IProgress<double>
    {
        public void Report(double value) => whole.Report((index + value) / parts);
    }
}
