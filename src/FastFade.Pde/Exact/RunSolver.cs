using FastFade.Core.Special;

namespace FastFade.Pde.Exact;

/// <summary>
/// The long-run chance of r faded samples in a row, and of a clear one after them, with no sampling. A path that leaves the disc
/// is out of the run, so only the nodes inside it are needed.
/// </summary>
internal sealed class RunSolver
{
    /// <summary>Within this many correlation times, or steps, a run's chance of ending at each step has settled.</summary>
    private const double SettlingTimes = 200;

    private readonly StateSpace space;
    private readonly long[] runs;
    private readonly double target, steps;
    private readonly Resolution coarsest;

    /// <param name="step">A stationary Markov problem with the sample period.</param>
    /// <param name="runs">The values of r.</param>
    /// <param name="relativeError">The error to reach.</param>
    public RunSolver(FadeProblem step, IEnumerable<long> runs, double relativeError)
    {
        space = StateSpace.Of(step, Scheme.Exact);
        this.runs = [.. runs];
        target = relativeError;
        double slowest = step.Channel.Markov.Parts.Min(part => part.ReversionRate);
        steps = Math.Min(this.runs.Max() + 1, SettlingTimes * (1 + (1 / (slowest * step.SamplePeriod))));
        coarsest = Resolution.For(target, (int)Math.Min(int.MaxValue, steps));
    }

    /// <summary>The predicted multiply-adds.</summary>
    public double Work => 2 * Size.Work(steps);

    public double Bytes => sizeof(double) * ((CountRow.Width * Size.Rows) + Size.Weights);

    private ChainSize Size => space.DiscSizeAt(coarsest.Refined(round: 1));

    /// <summary>For each r, the chance of the run, and that of the run and its end.</summary>
    public (Estimate Faded, Estimate Ending)[] Solve(Backend backend, CancellationToken cancellation)
    {
        var coarse = Run(space.Build(coarsest, isDiscOnly: true), backend, cancellation);
        double worstBefore = double.PositiveInfinity;
        for (int round = 1; ; round++)
        {
            var fine = Run(space.Build(coarsest.Refined(round), isDiscOnly: true), backend, cancellation);
            (Estimate Faded, Estimate Ending) Judge(int index)
            {
                // P(run ends) is a difference of two runs' probabilities, so it gets one step's rounding of P(run) too.
                double floor = coarsest.Refined(round).Error + (space.Rounding * runs[index]);
                Estimate Of(double value, double before, double more) => value < ExactSolver.Smallest
                    ? new(0, ExactSolver.Smallest + more, 0, ExactSolver.Smallest + more)
                    : Estimate.Within(value, Math.Abs(value - before) + (floor * value) + more, 1);
                var (faded, ending) = fine[index];
                return (Of(faded, coarse[index].Faded, 0), Of(ending, coarse[index].Ending, space.Rounding * faded));
            }

            (Estimate Faded, Estimate Ending)[] results = [.. Enumerable.Range(0, runs.Length).Select(Judge)];
            double worst = results.Max(result => result.Ending.Value > 0 ? result.Ending.RelativeError : 0);
            if (worst <= target || worst > worstBefore / 2 || round == Resolution.MaxRounds)
            {
                return results;
            }

            coarse = fine;
            worstBefore = worst;
        }
    }

    private (double Faded, double Ending)[] Run(Chain chain, Backend backend, CancellationToken cancellation)
    {
        Span<CountRow> values = CountRow.In(new(CountRow.Width * chain.Rows));
        Span<CountRow> scratch = CountRow.In(new(CountRow.Width * chain.ScratchRows));
        foreach (ref CountRow node in values)
        {
            node[0] = CountRecursion.One;
        }

        CountRow sum = default;
        chain.Entry.Multiply(backend, values, new(ref sum));
        var results = new (double Faded, double Ending)[runs.Length];
        double hazardAtHalf = double.NaN;
        for (long run = 1; ; run++)
        {
            cancellation.ThrowIfCancellationRequested();
            double faded = sum[0];
            chain.Step(backend, values, scratch, isApproaching: false);
            chain.Entry.Multiply(backend, values, new(ref sum));
            double hazard = faded > 0 ? Math.Max(0, (faded - sum[0]) / faded) : 1;

            // Once the chance of ending at each step has settled, longer runs follow from it.
            bool isDoubled = long.IsPow2(run);
            bool isLast = sum[0] == 0 || run == runs.Max() || (isDoubled && Math.Abs(hazard - hazardAtHalf) <= space.Rounding);
            hazardAtHalf = isDoubled ? hazard : hazardAtHalf;
            for (int index = 0; index < runs.Length; index++)
            {
                if (runs[index] == run || (isLast && runs[index] > run))
                {
                    double kept = runs[index] == run ? 1 : Math.Exp((runs[index] - run) * Elementary.Log1P(-hazard));
                    double chance = faded * kept / CountRecursion.One;
                    results[index] = (chance, chance * hazard);
                }
            }

            if (isLast)
            {
                return results;
            }
        }
    }
}
