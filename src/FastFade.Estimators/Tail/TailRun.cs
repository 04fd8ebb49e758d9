namespace FastFade;

/// <summary>Runs a rare-event method on many threads, to a number of paths or to a relative error.</summary>
internal sealed class TailRun(RareEvent rare, TailOptions options, ProgressMeter meter)
{
    /// <summary>The paths before the error is first judged.</summary>
    private const long FirstRound = 20_480;

    private readonly WeightTally total = new();
    private readonly ITailSampler?[] samplers = new ITailSampler?[rare.Options.Threads];
    private long batches;

    public static TailEstimate Estimate(FadeProblem problem, double fadeTime, TailOptions options, ProgressMeter meter)
    {
        RareEvent rare = new(problem, problem.SamplesToExceed(fadeTime), Steppers.For(problem, options), options);
        if (Certainty.Of(problem, rare.Stepper, fadeTime) is not var (probability, reason))
        {
            return new TailRun(rare, options, meter).Run(fadeTime);
        }

        return new(problem, options)
        {
            Probability = FastFade.Estimate.Certain(probability),
            Warnings = reason is null ? [] : [reason],
        };
    }

    private TailEstimate Run(double fadeTime)
    {
        long budget = options.PathBudget(rare.Problem);
        var plan = TailPlan.For(rare, options.Method, budget, meter.Cancellation);
        TailVerdict verdict = new(rare, options, plan, TailVerdict.Rough(rare, meter.Cancellation));
        budget -= plan.PilotPaths;
        long goal = options.RelativeError is null ? budget : Math.Min(budget, FirstRound), expected = budget;
        while (true)
        {
            SimulateUpTo(plan, goal, expected);
            bool isSound = verdict.Doubt(total) is null;
            double shortfall = options.RelativeError is { } target ? total.RelativeError / target : 0;
            if ((shortfall <= 1 && isSound) || goal == budget)
            {
                return verdict.Result(total, fadeTime, isAccurate: shortfall <= 1);
            }

            // The error falls as 1/√paths. Each goal depends on the tally alone, so threads cannot change the result.
            expected = (long)Math.Min(budget, goal * Math.Max(isSound ? 1.1 : 2, 1.1 * shortfall * shortfall));
            goal = Math.Min(expected, 8 * goal);
        }
    }

    private void SimulateUpTo(TailPlan plan, long goal, long expected)
    {
        if (batches == 0 && plan.HasIslands)
        {
            Simulate(plan, plan.BatchPaths is { } size ? Math.Max(1, goal / size) : 1, long.MaxValue, expected);
        }

        // Where a batch's cost is random, it is learned from those before, so the paths come out near the goal.
        while (Cost(plan) is var cost && (goal - total.Paths + (plan.HasIslands ? 0 : cost - 1)) / cost is > 0 and var more)
        {
            Simulate(plan, plan.BatchPaths is null ? Math.Min(more, 4 * batches) : more, goal - total.Paths, expected);
        }
    }

    private long Cost(TailPlan plan) => plan.BatchPaths ?? (total.Paths / batches);

    private void Simulate(TailPlan plan, long count, long mostPaths, long expected)
    {
        var tallies = new WeightTally?[samplers.Length];
        long cost = batches > 0 ? Cost(plan) : plan.BatchPaths ?? 0;
        Workers.ForEach(
            count,
            samplers.Length,
            (worker, job) =>
            {
                (samplers[worker] ??= plan.NewSampler())
                    .Run(batches + job, mostPaths - (job * cost), tallies[worker] ??= new(), meter.Cancellation);
                meter.Report((double)(total.Paths + (job * cost)) / expected);
            },
            meter.Cancellation);
        batches += count;
        foreach (WeightTally tally in tallies.OfType<WeightTally>())
        {
            total.Merge(tally);
        }
    }
}
