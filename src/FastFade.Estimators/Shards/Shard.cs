using System.Diagnostics;
using FastFade.Core.Checks;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Calls;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.Reporting;
using FastFade.Estimators.Shards;
using FastFade.Simd.Lanes;
using FastFade.Simd.Random;

namespace FastFade;

/// <summary>
/// One share of a simulation, to run on a machine of its own. All the shares of a job merge to the bits that one process
/// would have given, whatever their back ends and threads were.
/// </summary>
public sealed class Shard
{
    internal Shard(FadeProblem problem, RunOptions options, ShardIndex share, IReadOnlyList<double>? fadeTimes)
    {
        Problem = problem;
        Options = options;
        Share = share;
        FadeTimes = fadeTimes;
    }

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
    public int StreamVersion { get; internal init; } = RandomStreams.Version;

    internal ShardIndex Share { get; }

    internal FadeCounts? Counts { get; init; }

    internal IReadOnlyList<TailPart> Parts { get; init; } = [];

    /// <summary>The Doppler frequency that stood in for the channel's rate, if one did. The merged result warns of it.</summary>
    internal double? DopplerHz { get; set; }

    /// <summary>Whether its file has no checksum of its job, and so comes from one of the first two releases.</summary>
    internal bool IsOfEarlyRelease { get; init; }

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
        PlanDistribution(problem, new(shard, shards), options ?? new()).Simulate(progress, cancellation);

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
        PlanTail(problem, fadeTimes, new(shard, shards), options ?? new()).Simulate(progress, cancellation);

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

        FadeTimeDistribution result =
            new MonteCarloEstimator(new(all[0].Problem, options with { Backend = Backend.Auto }), ProgressMeter.None).Joined(
                total, options.Backend);
        result.Warnings = [.. CommonWarnings.OfFadeTimes(all[0].Problem.Window, options.At ?? []), .. result.Warnings];
        return ShardSet.Noting(all, result);
    }

    /// <summary>Joins all the shards of a tail, in any order. It gives one estimate for each of the job's fade times.</summary>
    /// <exception cref="ArgumentException">A shard is missing, is repeated, or belongs to another job.</exception>
    public static IReadOnlyList<TailEstimate> MergeTail(IEnumerable<Shard> shards)
    {
        var (all, options) = ShardSet.Checked<TailOptions>(shards);
        FadeProblem problem = all[0].Problem;
        TailOptions here = options with { Backend = Backends.Resolve(Backend.Auto) };
        TailPart[] PartsAt(int index) => Array.ConvertAll(all, shard => shard.Parts[index]);
        TailEstimate JoinAt(double w, int index) =>
            TailEstimator.Join(
                TailMethods.CaseOf(new(problem, here, w), default), PartsAt(index), options.Backend).NotingSlot(problem, w);
        return [.. all[0].FadeTimes!.Select(JoinAt).Select(result => ShardSet.Noting(all, result))];
    }

    /// <summary>The text of a shard's file.</summary>
    public string ToJson() => ShardWriter.Text(this);

    /// <summary>A shard that says which job and share it is, and has no results yet.</summary>
    internal static Shard PlanDistribution(FadeProblem problem, ShardIndex share, DistributionOptions options)
    {
        Require.That(
            options is { Method: DistributionMethod.Auto or DistributionMethod.MonteCarlo, Modes: null },
            nameof(options.Method),
            "Only Monte Carlo (mc) runs in shards here, so leave the method out. For a rare fade, run tail in shards.");
        DistributionOptions job =
            options with { Method = DistributionMethod.MonteCarlo, Paths = FixedPaths<RunOptions>(new(problem, options)) };
        return new(problem, job, share, job.At);
    }

    /// <inheritdoc cref="PlanDistribution"/>
    internal static Shard PlanTail(FadeProblem problem, IReadOnlyList<double> fadeTimes, ShardIndex share, TailOptions options)
    {
        ArgumentNullException.ThrowIfNull(fadeTimes);
        double[] times = FadeTimeList.Checked(fadeTimes, nameof(fadeTimes));
        ArgumentNullException.ThrowIfNull(problem);
        var plan = TailMethods.Plan(new(problem, options), times, CancellationToken.None);
        TailOptions job = options with { Method = (TailMethod)plan.Method };
        return new(problem, job with { Paths = FixedPaths(plan.Request with { Options = job }) }, share, times);
    }

    /// <summary>This planned shard with its results.</summary>
    internal Shard Simulate(IProgress<double>? progress, CancellationToken cancellation) =>
        LibraryCall.Run(Problem, Options, new(progress, cancellation), (_, job, meter) =>
        {
            var clock = Stopwatch.StartNew();
            return new Shard(Problem, job, Share, FadeTimes)
            {
                DopplerHz = DopplerHz,
                Counts = job is DistributionOptions distribution ? SimulateCounts(distribution, meter) : null,
                Parts = job is TailOptions tail ? SimulateTails(tail, FadeTimes!, meter) : [],
                Seconds = clock.Elapsed.TotalSeconds,
            };
        });

    private FadeCounts SimulateCounts(DistributionOptions job, ProgressMeter meter)
    {
        var (from, to) = Share.Of(job.PathBudget(Problem.Window));
        return new MonteCarloEstimator(new(Problem, job), meter).Part(from, to);
    }

    private TailPart[] SimulateTails(TailOptions job, IReadOnlyList<double> times, ProgressMeter meter) =>
        [.. times.Select((w, index) => TailEstimator.Part(
            TailMethods.CaseOf(new(Problem, job, w), meter.Cancellation), Share, meter.Part(index, times.Count)))];

    private static long FixedPaths<TOptions>(Request<TOptions> request)
        where TOptions : RunOptions
    {
        var (problem, options, _) = request;
        ArgumentNullException.ThrowIfNull(problem);
        Require.That(
            options.RelativeError is null,
            nameof(options.RelativeError),
            "A shard cannot see the others' errors. Give the whole job a number of paths.");
        return request.PathBudget;
    }
}
