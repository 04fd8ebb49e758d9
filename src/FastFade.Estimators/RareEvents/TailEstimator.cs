using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Samplers;

namespace FastFade.Estimators.RareEvents;

/// <summary>Runs a rare-event method on many threads: to a number of paths, to a relative error, or for one shard.</summary>
internal sealed class TailEstimator
{
    /// <summary>Where a batch's cost is random, this many show it. The rest of the run is then known in advance.</summary>
    private const int LeadingBatches = 25;

    /// <summary>Those run in rounds of this many times what has run so far, so that a small budget is not passed.</summary>
    private const int LeadingGrowth = 4;

    private readonly TailCase tail;
    private readonly ProgressMeter meter;
    private readonly TailSetUp setUp;
    private readonly ITailSampler?[] samplers;
    private readonly WeightTally leaders = new();
    private readonly WeightTally[] groups;
    private readonly long budget, batchPaths;

    /// <summary>The batches that have run, and the paths that they stand for.</summary>
    private long batches, spent;

    private TailEstimator(TailCase tail, ProgressMeter meter)
    {
        this.tail = tail;
        this.meter = meter;
        samplers = new ITailSampler?[tail.Options.Threads];
        groups = [.. Enumerable.Range(0, tail.Request.Groups).Select(_ => new WeightTally())];
        setUp = TailSetUps.For(tail, meter.Cancellation);
        budget = Math.Max(1, tail.Request.PathBudget - setUp.Traits.PilotPaths);
        batchPaths = setUp.BatchPaths ?? budget;
        while (setUp.BatchPaths is null && batches < LeadingBatches && BatchesUpTo(budget) > 0)
        {
            long more = Math.Min(BatchesUpTo(budget), Math.Max(1, LeadingGrowth * batches));
            Simulate(0, more, budget, leaders, _ => 0);
            batches += more;
            spent = leaders.Paths;
            batchPaths = spent / batches;
        }
    }

    public static TailEstimate Estimate(TailCase tail, ProgressMeter meter) =>
        Certain(tail) ?? new TailEstimator(tail, meter).Run();

    /// <summary>One of some equal shares of the batches that <see cref="Estimate"/> would run.</summary>
    public static TailPart Part(TailCase tail, ShardIndex shard, ProgressMeter meter)
    {
        if (Certain(tail) is not null)
        {
            return new(default, new());
        }

        TailEstimator run = new(tail, meter);
        WeightTally tally = shard.Index == 0 ? run.leaders : new();
        var (from, to) = shard.Of(run.BatchesUpTo(run.budget));
        run.Simulate(from, to, run.budget, tally, job => (double)(job - from) / (to - from));
        return new(run.setUp.Traits, tally);
    }

    /// <summary>The result of all the shares together. It names their back end, which this CPU need not have.</summary>
    public static TailEstimate Join(TailCase tail, IReadOnlyList<TailPart> parts, Backend backend)
    {
        WeightTally total = new();
        foreach (TailPart part in parts)
        {
            total.Merge(part.Tally);
        }

        TailDiagnostics Diagnostics() => new(tail, parts[0].Traits, CancellationToken.None);
        return Certain(tail, backend) ?? Diagnostics().Result(total, isAccurate: true, backend);
    }

    private static TailEstimate? Certain(TailCase tail, Backend? backend = null) => tail.Certain() is var (probability, reason)
        ? new(tail.Problem, tail.Options with { Backend = backend ?? tail.Options.Backend })
        {
            Probability = FastFade.Estimate.Certain(probability),
            Warnings = reason is null ? [] : [reason],
        }
        : null;

    private TailEstimate Run()
    {
        TailDiagnostics diagnostics = new(tail, setUp.Traits, meter.Cancellation);
        WeightTally total = leaders;
        void SimulateUpTo(long goal, long expected)
        {
            long more = BatchesUpTo(goal);
            Simulate(0, more, goal, total, job => (double)(spent + (job * batchPaths)) / expected);
            batches += more;
            spent = setUp.Traits.HasIslands ? spent + (more * batchPaths) : goal;
        }

        bool IsDoubtful() => tail.IsResolved && diagnostics.Doubt(total) is not null;
        SequentialSampling.RunUntilTrusted(
            tail.Request, budget, SimulateUpTo, () => spent, () => total.RelativeError, IsDoubtful);
        TailEstimate result = diagnostics.Result(total, tail.Request.IsMetBy(total.RelativeError), tail.Options.Backend);
        result.Influences = total.Influences(groups);
        return result;
    }

    /// <summary>The further batches that reach a goal. The last can be cut short, unless it is an island.</summary>
    private long BatchesUpTo(long goal) =>
        Math.Max(batches == 0 ? 1 : 0, (goal - spent + (setUp.Traits.HasIslands ? 0 : batchPaths - 1)) / batchPaths);

    /// <summary>Runs a range of those batches.</summary>
    private void Simulate(long from, long to, long goal, WeightTally total, Func<long, double> progress)
    {
        var tallies = new WeightTally?[samplers.Length * groups.Length];
        Workers.ForEach(
            to - from,
            samplers.Length,
            (worker, offset) =>
            {
                long job = from + offset;
                ITailSampler sampler = samplers[worker] ??= setUp.NewSampler();
                WeightTally tally = tallies[(worker * groups.Length) + ((batches + job) % groups.Length)] ??= new();
                sampler.Run(batches + job, goal - spent - (job * batchPaths), tally, meter.Cancellation);
                meter.Report(progress(job + 1));
            },
            meter.Cancellation);
        foreach (var (index, tally) in tallies.Index().Where(each => each.Item is not null))
        {
            total.Merge(tally!);
            groups[index % groups.Length].Merge(tally!);
        }
    }
}
