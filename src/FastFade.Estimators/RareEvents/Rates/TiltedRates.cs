using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.RunTilts;
using FastFade.Estimators.RareEvents.Scores;
using FastFade.Pde.Exact;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>The rate of the fades of a Gaussian link that last longer than one time, by tilted runs.</summary>
/// <remarks>
/// Its problem gives the channel, the threshold and any sample period. With none the fades are continuous. The rate of runs of r
/// samples is then that of fades longer than (r − ½)·Δt, to the second order in Δt, and its error covers that bias.
/// </remarks>
internal sealed class TiltedRates
{
    /// <summary>The samples of a continuous run, and those for each cycle in it. They leave a bias of 1e-3 or so.</summary>
    private const double MinSamples = 96, SamplesPerCycle = 160;

    /// <summary>The rate falls faster with more branches, so the least samples grow with those, up to this many times.</summary>
    private const int MaxGrowth = 4;

    /// <summary>A run that is shorter than a crossing of the disc needs only this many samples in the time of one.</summary>
    private const double SamplesPerCrossing = 48;

    /// <summary>
    /// The paths where the caller gives neither them nor an error, and the samples that reaching an error may take.
    /// </summary>
    private const long DefaultPaths = 200_000, MaxSamples = 2_000_000_000;

    /// <summary>A path costs at least as much as this many samples.</summary>
    private const int MinCost = 50;

    /// <summary>
    /// A spectrum this many spreads from 0 Hz would get so fine a grid that neighbouring samples differ by rounding.
    /// </summary>
    private const double MaxOffset = 1000;

    private readonly FadeProblem problem;
    private readonly GaussianLink link;
    private readonly double fadeTime, faded, period;

    private TiltedRates(FadeProblem problem, GaussianLink link, double fadeTime)
    {
        this.problem = problem;
        this.link = link;
        this.fadeTime = fadeTime;
        if (problem.Steps is not null)
        {
            faded = problem.RunToExceed(fadeTime);
            period = problem.SamplePeriod;
            return;
        }

        double finest = CrossingTime / SamplesPerCrossing;
        double min = MinSamples * Math.Clamp(link.Processes / 2, 1, MaxGrowth);
        faded = Math.Max(1, Math.Ceiling(Math.Min(fadeTime / finest, min + (SamplesPerCycle * DopplerScale * fadeTime))));

        // One sample stands for every fade time below half its period. So short a fade is rare in the second order, but for
        // selection, where one branch may leave just after another has come.
        period = Math.Max(fadeTime / (faded - 0.5), faded > 1 ? 0 : finest / (link.Sums > 1 ? SamplesPerCrossing : 1));
    }

    public UnsupportedReason? UnsupportedReason =>
        (FadeRun.UnsupportedReason(link.UnderOwnThresholds, faded, period), problem.Steps) switch
        {
            ({ Argument: "fadeTime" }, null) => new("samplePeriod", "so long a fade needs a sample period"),
            (null, _) when UnsteeredOverLimit > 1 => new("fadeTime", "the local mean moves too far in such a fade"),
            var (reason, _) => reason,
        };

    /// <summary>Whether the default effort pays for finding the tilts, of which shadowing needs dozens.</summary>
    public bool IsQuickToSetUp => TiltMixture.UsualTilts(link.Link) * RunTilt.MinWork(link, faded, period) <= Work.DefaultEffort;

    /// <summary>The part of a moving local mean that no tilt steers, over the most that the method takes.</summary>
    public double UnsteeredOverLimit => Steering?.UnsteeredOverLimit ?? 0;

    /// <summary>Null where the local mean is frozen.</summary>
    private ScoreSteering? Steering => field ??= link.Link.Motion is null ? null : new(problem, period, (int)faded);

    /// <summary>
    /// About the highest frequency that moves the gain much. For Clarke's spectrum it is the Doppler frequency.
    /// </summary>
    private double DopplerScale =>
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
            double speed = Math.Tau * ((DopplerScale * Scattering) + (Math.Abs(link.Link.LineOfSightDopplerHz) * lineOfSight));
            return depth / (speed * Math.Max(1, link.Processes / 2));
        }
    }

    /// <summary>The predicted work of one path.</summary>
    private double WorkPerPath => Work.OfSteps(Math.Max(MinCost, faded) * link.Processes);

    /// <summary>
    /// A spectrum that is off centre looks wider than it is. It goes to baseband where that makes a run too long.
    /// </summary>
    public static TiltedRates Of(FadeProblem problem, double fadeTime)
    {
        GaussianLink link = problem.Channel.Gaussian!;
        TiltedRates asGiven = new(problem, link, fadeTime);
        bool fits = asGiven.UnsupportedReason is null && LinkSources.Drawn(link, asGiven.period, (long)asGiven.faded + 1) == link;
        return fits && !(link.Link.Spectrum is { } spectrum && Math.Abs(spectrum.CentreHz) > MaxOffset * spectrum.SpreadHz)
            ? asGiven
            : new(problem, link.AtBaseband, fadeTime);
    }

    public Offer<ExceedanceRates> OfferFor(Request<FadeOptions> request)
    {
        Request<FadeOptions> afforded = request.Afforded(WorkPerPath);
        Offer<ExceedanceRates> offer = new(Budget(afforded) * WorkPerPath, meter => Run(afforded, meter));
        return UnsupportedReason ?? offer with { WorkPerPath = WorkPerPath };
    }

    private ExceedanceRates Run(Request<FadeOptions> request, ProgressMeter meter)
    {
        FadeOptions options = request.Options;
        var run = FadeRun.Alone(link, period, (int)faded, options.Backend, meter.Cancellation);
        ScoreDirection? direction = Steering?.Direction;
        LinkSources? ofScore =
            link.Link.Motion is { } motion ? ScoreRun.SourcesFor(motion, period, run.Faded + 1, meter.Cancellation) : null;
        TiltMixture mixture = new(run, problem.PowerThreshold, meter.Cancellation, Steering?.SteeredShare ?? 1);
        RateSampling.Sampler NewSampler()
        {
            MovingThresholds? moving = direction is null ? null : new(problem, ofScore!, direction, options.Backend);
            RunBatches batches = new(run, mixture, options.Seed, options.Backend, moving);
            return batch =>
            {
                var (ofRun, ending) = batches.Draw(batch);
                return (mixture.LogBound + Math.Log(ending), mixture.LogBound + Math.Log(ofRun + ((faded - 1) * ending)));
            };
        }

        RateSampling sampling = new(NewSampler, RunBatches.BatchPaths, request, meter)
        {
            IsResolved = mixture.IsResolved,
            MinEffective = direction is null ? WeightTally.MinIslands : ScoreRates.MinEffective,
        };
        sampling.Run(Budget(request));

        double bias = problem.Steps is null ? GridBias(mixture) : 0;

        // With no hit, the bound on the weights bounds the chance too, unless the thresholds move.
        double bound = direction is null ? Math.Max(ExactSolver.Smallest, Math.Exp(mixture.LogBound)) : 1;
        Estimate ChanceOf(WeightTally tally) =>
            tally.Probability is { Value: > 0 } chance ? chance.Widened(bias) : new(0, bound, 0, bound);
        return sampling.Result(
            FadeMethod.GaussianTilt, new(ChanceOf(sampling.Endings).Times(1 / period), ChanceOf(sampling.Outages)));
    }

    private long Budget(Request<FadeOptions> request)
    {
        long usual = request.Options.RelativeError is null ? DefaultPaths : (long)(MaxSamples / Math.Max(MinCost, faded));
        return request.Options.Paths ?? Math.Min(usual, request.AffordedPaths ?? usual);
    }

    /// <summary>About the largest relative bias that sampling a continuous run leaves, from its three causes.</summary>
    private double GridBias(TiltMixture mixture)
    {
        // A swing with a curvature c tops the samples by c·Δt²/24 on average, which acts as a higher threshold. In a small disc
        // the curvature is large beside the radius, but a path that stays there for a time w has 16γ/w² at most.
        double length = Math.Max(fadeTime, CrossingTime);
        double free = Math.Pow(Math.Tau * DopplerScale, 2);
        double curvature = Math.Max(free, Math.Min(free * Scattering / problem.Threshold, 16 / (length * length)));
        double ofSwings = (1 + mixture.Elasticity) * curvature * period * period / 24;

        // The rate is an average over Δt of fade times. Within a cycle it falls as a power of w, and then exponentially.
        double power = 2 + Math.Min(mixture.Elasticity / 2, length / CrossingTime);
        double steepness = power - (mixture.LogBound * Math.Min(1, DopplerScale * fadeTime));
        double ofAverage = Math.Pow(steepness * period / length, 2) / 24;

        // Under selection, one sample misses a share of the fades that is of the first order.
        double ofShortFades = link.Sums > 1 ? Math.Max(0, (period / 2) - fadeTime) / length : 0;
        return ofSwings + ofAverage + ofShortFades;
    }
}
