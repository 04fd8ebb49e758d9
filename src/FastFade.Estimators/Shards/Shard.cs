using System.Diagnostics;

namespace FastFade;

/// <summary>
/// One share of a simulation, to run on a machine of its own. All the shares of a job merge to the bits that one process
/// would have given, whatever their back ends and threads were.
/// </summary>
public sealed class Shard
{
    internal Shard(FadeProblem problem, RunOptions options, ShardIndex share, IReadOnlyList<double>? fadeTimes) =>
        (Problem, Options, Share, FadeTimes) = (problem, options, share, fadeTimes);

    /// <summary>The job's problem.</summary>
    public FadeProblem Problem { get; }

    /// <summary>The whole job's options: a <see cref="DistributionOptions"/> or a <see cref="TailOptions"/>.</summary>
    public RunOptions Options { get; }

    /// <summary>The fade times that the job asks about. Null for a whole distribution.</summary>
    public IReadOnlyList<double>? FadeTimes { get; }

    /// <summary>The paths in this share.</summary>
    public long Paths => Counts?.Paths ?? Parts.Sum(part => part.Tally.Paths);

    /// <summary>The time that this share took.</summary>
    public double Seconds { get; internal init; }

    /// <summary>The <see cref="Machine.StreamVersion"/> that simulated it.</summary>
    public int StreamVersion { get; internal init; } = Machine.StreamVersion;

    internal ShardIndex Share { get; }

    internal FadeCounts? Counts { get; init; }

    internal IReadOnlyList<TailPart> Parts { get; init; } = [];

    /// <summary>The file that it was read from.</summary>
    internal string? Path { get; init; }

    /// <summary>Simulates a share of <see cref="FadeTime.Distribution"/> by Monte Carlo.</summary>
    /// <param name="problem">A problem with a number of steps.</param>
    /// <param name="shard">Which share, from 0.</param>
    /// <param name="shards">How many there are.</param>
    /// <param name="options">The options of the whole job, with no relative error.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static Shard OfDistribution(
        FadeProblem problem,
        int shard,
        int shards,
        DistributionOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        FadeTime.Run(problem, options ?? new(), new(progress, cancellation), (_, given, meter) =>
        {
            var clock = Stopwatch.StartNew();
            Require.That(
                given is { Method: DistributionMethod.Auto or DistributionMethod.MonteCarlo, Modes: null },
                nameof(given.Method),
                "Only Monte Carlo (mc) runs in shards.");
            ShardIndex share = new(shard, shards);
            DistributionOptions job = given with { Method = DistributionMethod.MonteCarlo, Paths = FixedPaths(problem, given) };
            var (from, to) = share.Of(job.PathBudget(problem));
            FadeCounts counts = new MonteCarloRun(problem, job, meter).Part(from, to);
            return new Shard(problem, job, share, job.At) { Counts = counts, Seconds = clock.Elapsed.TotalSeconds };
        });

    /// <summary>
    /// Simulates a share of <see cref="FadeTime.Tail"/>, at each of some fade times. Every share repeats the set-up.
    /// </summary>
    /// <param name="problem">A problem with a number of steps.</param>
    /// <param name="fadeTimes">The values of w.</param>
    /// <param name="shard">Which share, from 0.</param>
    /// <param name="shards">How many there are.</param>
    /// <param name="options">The options of the whole job, with no relative error.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The options do not suit the problem or this CPU.</exception>
    public static Shard OfTail(
        FadeProblem problem,
        IReadOnlyList<double> fadeTimes,
        int shard,
        int shards,
        TailOptions? options = null,
        IProgress<double>? progress = null,
        CancellationToken cancellation = default) =>
        FadeTime.Run(problem, options ?? new(), new(progress, cancellation), (_, given, meter) =>
        {
            var clock = Stopwatch.StartNew();
            ArgumentNullException.ThrowIfNull(fadeTimes);
            double[] times = FastFade.FadeTimes.Checked(fadeTimes, nameof(fadeTimes));
            ShardIndex share = new(shard, shards);
            TailOptions job = given with { Paths = FixedPaths(problem, given) };
            TailPart[] parts = [.. times.Select((w, n) => TailRun.Part(problem, w, job, share, meter.Part(n, times.Length)))];
            return new Shard(problem, job, share, times) { Parts = parts, Seconds = clock.Elapsed.TotalSeconds };
        });

    /// <summary>Reads a file that holds what <see cref="ToJson"/> gave.</summary>
    /// <exception cref="InvalidDataException">The file is damaged, is no shard, or comes from a later release.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static Shard Read(string path) => ShardReader.Read(path);

    /// <summary>Joins all the shards of a distribution, in any order.</summary>
    /// <exception cref="ArgumentException">A shard is missing, is repeated, or belongs to another job.</exception>
    public static FadeTimeDistribution MergeDistribution(IEnumerable<Shard> shards)
    {
        var (all, options) = ShardSet.Checked<DistributionOptions>(shards);
        FadeCounts total = new(all[0].Problem);
        foreach (Shard shard in all)
        {
            total.Merge(shard.Counts!);
        }

        return new MonteCarloRun(all[0].Problem, options, ProgressMeter.None).Result(total);
    }

    /// <summary>Joins all the shards of a tail, in any order. It gives one estimate for each of the job's fade times.</summary>
    /// <exception cref="ArgumentException">A shard is missing, is repeated, or belongs to another job.</exception>
    public static IReadOnlyList<TailEstimate> MergeTail(IEnumerable<Shard> shards)
    {
        var (all, options) = ShardSet.Checked<TailOptions>(shards);
        return [.. all[0].FadeTimes!.Select(
            (w, n) => TailRun.Join(all[0].Problem, w, options, Array.ConvertAll(all, shard => shard.Parts[n])))];
    }

    /// <summary>The text of a shard's file.</summary>
    public string ToJson() => ShardWriter.Text(this);

    private static long FixedPaths(FadeProblem problem, RunOptions options)
    {
        Require.That(
            options.RelativeError is null,
            nameof(options.RelativeError),
            "A shard cannot see the others' errors. Give the whole job a number of paths.");
        return options.PathBudget(problem);
    }
}
