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

    /// <summary>The rate falls faster with more branches, so the least samples grow with those, up to this many times.</summary>
    private const int MostGrowth = 4;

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

        double finest = CrossingTime / SamplesPerCrossing;
        double least = LeastSamples * Math.Clamp(link.Processes / 2, 1, MostGrowth);
        faded = Math.Max(1, Math.Ceiling(Math.Min(fadeTime / finest, least + (SamplesPerCycle * Pace * fadeTime))));

        // One sample stands for every fade time below half its period. So short a fade is rare in the second order, but for
        // selection, where one branch may leave just after another has come.
        period = Math.Max(fadeTime / (faded - 0.5), faded > 1 ? 0 : finest / (link.Sums > 1 ? SamplesPerCrossing : 1));
    }

    public Obstacle? Obstacle => FadeRun.Obstacle(link, faded, period);

    /// <summary>
    /// About the highest frequency that moves the gain much. For Clarke's spectrum it is the Doppler frequency.
    /// </summary>
    private double Pace =>
        (Math.Sqrt(2) * link.Link.Spectrum!.SpreadHz) + Math.Abs(link.Link.Spectrum.MeanHz)
            + Math.Abs(link.Link.LineOfSightDopplerHz);

    /// <summary>About the RMS of one branch's scattering.</summary>
    private double Scattering => Math.Sqrt(link.ProcessesPerBranch * problem.Channel.Branch.Parts[0].StationaryVariance);

    /// <summary>
    /// About the length of a typical fade, or less. Each further branch shortens it, as does a strong line of sight.
    /// </summary>
    private double CrossingTime
    {
        get
        {
            double lineOfSight = link.LineOfSight.Magnitude;
            double depth = Math.Min(problem.Threshold, Scattering / Math.Max(1, lineOfSight / Scattering));
            double speed = Math.Tau * ((Pace * Scattering) + (Math.Abs(link.Link.LineOfSightDopplerHz) * lineOfSight));
            return depth / (speed * Math.Max(1, link.Processes / 2));
        }
    }

    /// <summary>The predicted work of one path.</summary>
    public double WorkPerPath => Work.OfSteps(Math.Max(LeastCost, faded) * link.Processes);

    public double WorkOf(RunOptions options) => Budget(options.Afforded(WorkPerPath)) * WorkPerPath;

    public FadeFlows Run(RunOptions given, ProgressMeter meter)
    {
        RunOptions options = given.Afforded(WorkPerPath);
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

    private long Budget(RunOptions options)
    {
        long usual = options.RelativeError is null ? DefaultPaths : (long)(MostSamples / Math.Max(LeastCost, faded));
        return options.Paths ?? Math.Min(usual, options.AffordedPaths ?? usual);
    }

    /// <summary>About the largest relative bias that sampling a continuous run leaves, from its three causes.</summary>
    private double GridBias(TiltMixture mixture)
    {
        // A swing with a curvature c tops the samples by c·Δt²/24 on average, which acts as a higher threshold. In a small disc
        // the curvature is large beside the radius, but a path that stays there for a time w has 16γ/w² at most.
        double length = Math.Max(fadeTime, CrossingTime);
        double free = Math.Pow(Math.Tau * Pace, 2);
        double curvature = Math.Max(free, Math.Min(free * Scattering / problem.Threshold, 16 / (length * length)));
        double ofSwings = (1 + mixture.Elasticity) * curvature * period * period / 24;

        // The rate is an average over Δt of fade times. Within a cycle it falls as a power of w, and then exponentially.
        double power = 2 + Math.Min(mixture.Elasticity / 2, length / CrossingTime);
        double steepness = power - (mixture.LogBound * Math.Min(1, Pace * fadeTime));
        double ofAverage = Math.Pow(steepness * period / length, 2) / 24;

        // Under selection, one sample misses a share of the fades that is of the first order.
        double ofShortFades = link.Sums > 1 ? Math.Max(0, (period / 2) - fadeTime) / length : 0;
        return ofSwings + ofAverage + ofShortFades;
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
        SequentialSampling.Run(
            Budget(options), options.RelativeError, SimulateUpTo, Error, paths => meter.Expect(paths * WorkPerPath, options));
        bool IsDoubtful() => mixture.IsResolved && (endings.Degeneracy() ?? outages.Degeneracy()) is not null;
        SequentialSampling.Reassure(options, endings.Paths, SimulateUpTo, IsDoubtful);
        return (endings, outages, options.IsMetBy(endings.RelativeError));
    }
}
