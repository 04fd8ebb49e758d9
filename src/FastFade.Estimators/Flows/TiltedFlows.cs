using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Reporting;
using FastFade.Estimators.Runs;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Flows;

/// <summary>The rate of the fades of a Gaussian link that last longer than one time, by tilted runs.</summary>
/// <remarks>
/// Its problem gives the channel, the threshold and any sample period. With none the fades are continuous. The rate of runs of r
/// samples is then that of fades longer than (r − ½)·Δt, to the second order in Δt, and its error covers that bias.
/// </remarks>
internal sealed class TiltedFlows
{
    /// <summary>The samples of a continuous run, and those for each cycle in it. They leave a bias of 1e-3 or so.</summary>
    private const double LeastSamples = 96, SamplesPerCycle = 160;

    /// <summary>A run that is shorter than a crossing of the disc needs only this many samples in the time of one.</summary>
    private const double SamplesPerCrossing = 48;

    /// <summary>
    /// The paths where the caller gives neither them nor an error, and the samples that reaching an error may take.
    /// </summary>
    private const long DefaultPaths = 200_000, MostSamples = 2_000_000_000;

    /// <summary>A path costs at least as much as this many samples.</summary>
    private const int LeastCost = 50;

    private readonly FadeProblem problem;
    private readonly GaussianLink link;
    private readonly double fadeTime, faded, period;

    public TiltedFlows(FadeProblem problem, double fadeTime)
    {
        this.problem = problem;
        this.fadeTime = fadeTime;
        link = problem.Channel.Gaussian!;
        if (problem.Steps is not null)
        {
            faded = problem.RunToExceed(fadeTime);
            period = problem.SamplePeriod;
            return;
        }

        // One sample stands for every fade time below half a period, since so short a fade is rare in the second order too.
        double finest = CrossingTime / SamplesPerCrossing;
        double wanted = Math.Min(fadeTime / finest, LeastSamples + (SamplesPerCycle * Pace * fadeTime));
        faded = Math.Max(1, Math.Ceiling(wanted));
        period = wanted < 0.5 ? finest : fadeTime / (faded - 0.5);
    }

    public Obstacle? Obstacle => FadeRun.Obstacle(link, faded, period);

    /// <summary>
    /// About the highest frequency that moves the gain much. For Clarke's spectrum it is the Doppler frequency.
    /// </summary>
    private double Pace =>
        (Math.Sqrt(2) * link.Link.Spectrum!.SpreadHz) + Math.Abs(link.Link.Spectrum.MeanHz)
            + Math.Abs(link.Link.LineOfSightDopplerHz);

    /// <summary>About the time in which a path crosses the disc.</summary>
    private double CrossingTime => Math.Min(1, problem.Threshold / Math.Sqrt(problem.Channel.MeanPower)) / (Math.Tau * Pace);

    public double WorkOf(RunOptions options) => Work.OfSteps(Budget(options) * faded * link.Processes);

    public FadeFlows Run(RunOptions options, ProgressMeter meter)
    {
        var run = FadeRun.Alone(link, period, (int)faded, options.Backend, meter.Cancellation);
        TiltMixture mixture = new(run, problem.PowerThreshold, meter.Cancellation);
        var (rates, outages, isAccurate) = Simulate(run, mixture, options, meter);

        string? doubt = mixture.IsResolved ? rates.Degeneracy() ?? outages.Degeneracy() : Cautions.Unresolved;
        double bias = problem.Steps is null ? GridBias(mixture) : 0;
        Estimate Widened(Estimate estimate) => new(
            estimate.Value, estimate.Error + (bias * estimate.Value), estimate.Lower * (1 - bias), estimate.Upper * (1 + bias));

        // With no hit, the bound on the weights bounds the chance too.
        double bound = Math.Max(ExactSolver.Smallest, Math.Exp(mixture.LogBound));
        Estimate ChanceOf(WeightTally tally) =>
            tally.Probability is { Value: > 0 } chance ? Widened(chance) : new(0, bound, 0, bound);
        return new([new(ChanceOf(rates).Times(1 / period), ChanceOf(outages))])
        {
            Paths = rates.Paths,
            Converged = isAccurate && doubt is null,
            Warnings =
            [
                .. Cautions.When(doubt is not null, $"At w = {Require.Show(fadeTime)}, do not rely on the result. {doubt}."),
                .. Cautions.OutOfPaths(isAccurate, options, rates.Paths),
            ],
        };
    }

    private long Budget(RunOptions options) =>
        options.Paths ?? (options.RelativeError is null ? DefaultPaths : (long)(MostSamples / Math.Max(LeastCost, faded)));

    /// <summary>
    /// Between samples Δt apart, a swing of angular frequency ω tops them by (ωΔt)²/24 on average, which acts as a higher
    /// threshold. A path that stays in the disc for a time w bends at most as one with ω = 4/w does. The rate is also an average
    /// over Δt of fade times. Across those it falls as w^−3 within a cycle, and beyond one its logarithm grows with w.
    /// </summary>
    private double GridBias(TiltMixture mixture)
    {
        double length = Math.Max(fadeTime, CrossingTime);
        double ofSwings = (1 + mixture.Elasticity) * Math.Pow(Math.Max(Math.Tau * Pace, 4 / length) * period, 2);
        double steepness = 3 - (mixture.LogBound * Math.Min(1, Pace * length));
        return (ofSwings + Math.Pow(steepness * period / length, 2)) / 24;
    }

    private (WeightTally Endings, WeightTally Outages, bool IsAccurate) Simulate(
        FadeRun run, TiltMixture mixture, RunOptions options, ProgressMeter meter)
    {
        var workspaces = new RunBatches?[options.Threads];
        WeightTally endings = new();
        WeightTally outages = new();
        Lock gate = new();
        void SimulateUpTo(long goal, long expected)
        {
            long first = endings.Count;
            void Batch(int worker, long job)
            {
                var (ofRun, ending) = (workspaces[worker] ??= new(run, mixture, options.Seed, options.Backend)).Draw(first + job);
                lock (gate)
                {
                    endings.Add([mixture.LogBound + Math.Log(ending)], RunBatches.BatchPaths);
                    outages.Add([mixture.LogBound + Math.Log(ofRun + ((faded - 1) * ending))], RunBatches.BatchPaths);
                    meter.Report((double)endings.Paths / expected);
                }
            }

            long batches = (goal + RunBatches.BatchPaths - 1) / RunBatches.BatchPaths;
            Workers.ForEach(batches - first, options.Threads, Batch, meter.Cancellation);
        }

        // An error that cannot be trusted counts as one that needs twice the paths.
        double target = options.RelativeError ?? double.PositiveInfinity;
        double Error() => Math.Max(endings.RelativeError, endings.Degeneracy() is null ? 0 : Math.Sqrt(2) * target);
        SequentialSampling.Run(Budget(options), options.RelativeError, SimulateUpTo, Error);
        return (endings, outages, endings.RelativeError <= target);
    }
}
