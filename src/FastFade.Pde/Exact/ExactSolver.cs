using FastFade.Core.Threading;

namespace FastFade.Pde.Exact;

/// <summary>The law of a sampled fade time with no sampling: the recursion at rising resolutions, until two agree.</summary>
internal sealed class ExactSolver
{
    /// <summary>Probabilities below this are reported as 0, with it as their bound.</summary>
    public const double Smallest = 1e-300;

    /// <summary>This error costs little more than a larger one, since the rules converge spectrally.</summary>
    public const double DefaultError = 1e-8;

    /// <summary>The most multiply-adds in a solve: about an hour on one core.</summary>
    public const double MaxWork = 5e13;

    /// <summary>What a laptop can spare.</summary>
    public const double MaxBytes = 2e9;

    /// <summary>Errors are mostly far below their bound, so a first round that aims this far above the target meets it.</summary>
    private const double FirstRoundSlack = 10;

    /// <summary>Refinement stops at an error within this many times the rounding error.</summary>
    private const double RoundingsAtBest = 3;

    private readonly FadeProblem problem;
    private readonly StateSpace space;
    private readonly ICountPlan plan;
    private readonly int[] wanted;
    private readonly double target;
    private readonly Resolution coarsest;

    /// <summary>Plans a solve, and allocates nothing large.</summary>
    /// <param name="problem">A problem with steps, which has no <see cref="StateSpace.UnsupportedReason"/>.</param>
    /// <param name="scheme">The step between samples.</param>
    /// <param name="at">The fade times that are wanted, or null for all.</param>
    /// <param name="relativeError">The error to reach.</param>
    /// <param name="quantity">What is counted.</param>
    public ExactSolver(
        FadeProblem problem, Scheme scheme, IEnumerable<double>? at, double relativeError, FadeQuantity quantity = default)
    {
        this.problem = problem;
        space = StateSpace.Of(problem, scheme);
        target = relativeError;
        wanted = at is null
            ? [.. Enumerable.Range(1, Levels)]
            : [.. at.Select(time => problem.SamplesToExceed(time) - Given).Where(j => j >= 1 && j <= Levels).Distinct().Order()];
        plan =
            quantity == FadeQuantity.Longest ? new LongestRunRecursion(Levels, wanted, Given) : new CountSchedule(Levels, wanted);
        coarsest = Resolution.For(FirstRoundSlack * target, problem.Samples);
    }

    /// <summary>The predicted multiply-adds.</summary>
    public double Work => WorkOf(0) + WorkOf(1);

    /// <summary>The predicted memory on one thread. More threads run only where theirs fits too.</summary>
    public double Bytes => BytesOf(round: 1, threads: 1);

    /// <summary>The samples that are random.</summary>
    private int Levels => problem.Samples - (problem.Start.IsStationary ? 0 : 1);

    /// <summary>1 where the first sample is known to be faded.</summary>
    private int Given => problem.StartsFaded == true ? 1 : 0;

    /// <summary>Entry j is P(Z_N &gt; jΔt), where that was wanted.</summary>
    public (Estimate[] Ccdf, bool Converged) Solve(Backend backend, int threads, ProgressMeter meter)
    {
        double[] Run(int round)
        {
            if (wanted.Length == 0)
            {
                return [];
            }

            int workers = Math.Min(threads, plan.Jobs);
            while (workers > 1 && BytesOf(round, workers) > MaxBytes)
            {
                workers--;
            }

            ProgressMeter part = meter.Within(Enumerable.Range(0, round).Sum(WorkOf) / Work, WorkOf(round) / Work);
            return plan.Run(space.Build(coarsest.Refined(round)), space.Approach, backend, workers, part);
        }

        double[] coarse = Run(0);
        for (int round = 1; ; round++)
        {
            // The coarse run's error stands for the fine one's. The floor covers two runs that agree by chance.
            double[] fine = Run(round);
            double rounding = space.Rounding * Levels;
            double floor = coarsest.Refined(round).Error + rounding;
            double Error(int j) => Math.Abs(fine[j - 1] - coarse[j - 1]) + (floor * fine[j - 1]);
            double worst = wanted.Where(j => fine[j - 1] >= Smallest).Select(j => Error(j) / fine[j - 1]).DefaultIfEmpty().Max();
            if (worst <= Math.Max(target, RoundingsAtBest * rounding) || !CanAfford(round + 1))
            {
                return (Curve(fine, Error), worst <= target);
            }

            coarse = fine;
        }
    }

    private Estimate[] Curve(double[] atLeast, Func<int, double> error)
    {
        var ccdf = new Estimate[problem.Samples];
        ccdf.AsSpan(0, Given).Fill(Estimate.Certain(1));
        double ceiling = 1;
        foreach (int j in wanted)
        {
            ceiling = Math.Min(ceiling, atLeast[j - 1]);
            ccdf[j - 1 + Given] = ceiling >= Smallest ? Estimate.Within(ceiling, error(j), 1) : new(0, Smallest, 0, Smallest);
        }

        return ccdf;
    }

    private bool CanAfford(int round) =>
        round <= Resolution.MaxRounds && !(WorkOf(round) > MaxWork || BytesOf(round, threads: 1) > MaxBytes);

    private double WorkOf(int round) => wanted.Length == 0 ? 0 : space.SizeAt(coarsest.Refined(round)).Work(plan);

    private double BytesOf(int round, int threads)
    {
        ChainSize size = space.SizeAt(coarsest.Refined(round));
        return wanted.Length == 0 ? 0 : sizeof(double) * (plan.Doubles(size, threads) + size.Weights);
    }
}
