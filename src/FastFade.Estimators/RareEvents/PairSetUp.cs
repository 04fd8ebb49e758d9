using FastFade.Core.Dynamics;
using FastFade.Core.Special;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Pairs;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Simd.Lanes;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents;

/// <summary>Sets up the tilt of two samples for a total, and finds where it does better than subset simulation.</summary>
internal static class PairSetUp
{
    /// <summary>A tilted window costs about this many plain ones.</summary>
    public const double WindowsPerPath = 1.5;

    /// <summary>
    /// Two faded samples make the event likely only where it has few more, or where the channel turns by no more radians than
    /// these across all of them.
    /// </summary>
    private const int FewSamples = 3;
    private const double MaxTurn = 2;

    /// <summary>
    /// A path's weight is divided by its number of faded pairs. A fade that is only just long enough has one pair at its full
    /// span, and so a large weight. Allowing lags that are shorter by one part in this many gives it more pairs.
    /// </summary>
    private const int SpareShare = 8;

    /// <summary>A trial has this many batches. It is inconclusive where their effective number is below this.</summary>
    private const int TrialBatches = 16, MinEffective = 4;

    /// <summary>Subset simulation's variance per path is about this times (P·log P)², by the study of links.</summary>
    private const double SubsetVariance = 20;

    /// <summary>Why it cannot take a stationary Gaussian link, or null where it can.</summary>
    public static UnsupportedReason? UnsupportedReason(FadeProblem problem) => Unsupported.When(
        problem.Channel.Gaussian is not { Link: { Spectrum: not null, IsSumOfSquares: true }, Components: 1, Map: null }
            || problem.Samples >= LinkSources.MaxWindowSamples,
        "Method",
        $"for the total it needs an even spectrum, under {LinkSources.MaxWindowSamples} steps, maximal ratio, a whole 2m, "
            + "and no shadowing");

    /// <summary>Whether a total is of a kind for which it can do well, at some thresholds.</summary>
    private static bool MaySuit(FadeProblem problem, double fadeTime)
    {
        if (UnsupportedReason(problem.AtBaseband) is not null)
        {
            return false;
        }

        Link link = problem.Channel.Link;
        int count = problem.SamplesToExceed(fadeTime);
        double turn = 2 * Math.PI * link.Spectrum!.SpreadHz * count * problem.SamplePeriod;
        return count > 1 && count <= problem.Samples && (count <= FewSamples || turn <= MaxTurn);
    }

    /// <summary>Whether the tilt is better than subset simulation at each of some fade times.</summary>
    public static bool Suits(Request<TailOptions> request, IEnumerable<double> fadeTimes, CancellationToken cancellation)
    {
        // One faded sample is a run, which the tilt always takes.
        FadeProblem problem = request.Problem;
        double[] ofPairs = [.. fadeTimes.Where(time => problem.CanExceed(time) && problem.SamplesToExceed(time) > 1)];
        return ofPairs.All(time => MaySuit(problem, time)) && ofPairs.All(time => WinsTrial(request, time, cancellation));
    }

    public static TailSetUp For(GaussianEvent rare, ulong seed, Backend backend)
    {
        int span = rare.Count - 1;
        PairTilts tilts = new(rare.Problem, minLag: span - (span / SpareShare));
        return new(() => new PairSampler(rare, tilts, seed, backend), PairSampler.BatchPaths, new(HasIslands: true));
    }

    /// <summary>For a margin, the trial is made where the trials' own estimate is within a factor of e of the target.</summary>
    private static bool WinsTrial(Request<TailOptions> request, double fadeTime, CancellationToken cancellation)
    {
        WeightTally trial = Trial(request.Problem, fadeTime, request.Options, cancellation);
        if (request.TargetProbability is { } probability)
        {
            ThresholdScale scale = new(request.Problem);
            RootPoint Evaluate(double x)
            {
                trial = Trial(scale.At(x), fadeTime, request.Options, cancellation);
                return new(x, trial.LogMean - Math.Log(probability), trial.RelativeError);
            }

            RootFinder.Find(Evaluate, point => Math.Abs(point.Residual) <= 1, scale.Start);
        }

        // Near a probability of 1, subset simulation is plain sampling.
        double ofSubset = Math.Min(Math.Exp(-trial.LogMean), SubsetVariance * trial.LogMean * trial.LogMean);
        double ofPairs = trial.Paths * trial.RelativeError * trial.RelativeError;
        return trial.EffectiveCount >= MinEffective && ofPairs < ofSubset;
    }

    /// <summary>It has a seed of its own, so that the choice does not bias the run that it chooses.</summary>
    private static WeightTally Trial(FadeProblem problem, double fadeTime, WorkOptions options, CancellationToken cancellation)
    {
        Backend backend = Backends.Resolve(options.Backend);
        GaussianEvent rare = new(problem.AtBaseband, problem.SamplesToExceed(fadeTime), backend, cancellation);
        ITailSampler sampler = For(rare, Seeds.Derive(options.Seed, SeedPurpose.PairTrial), backend).NewSampler();
        WeightTally trial = new();
        for (int batch = 0; batch < TrialBatches; batch++)
        {
            sampler.Run(batch, PairSampler.BatchPaths, trial, cancellation);
        }

        return trial;
    }
}
