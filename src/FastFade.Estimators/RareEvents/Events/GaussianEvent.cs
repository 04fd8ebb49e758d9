using FastFade.Core.Shadowing;
using FastFade.Estimators.RareEvents.RunTilts;
using FastFade.Simd.Gains;
using FastFade.Simd.Processes;
using FastFade.Simd.Receivers;
using FastFade.Simd.Tallies;

namespace FastFade.Estimators.RareEvents.Events;

/// <summary>The event that a window of a Gaussian link has at least some faded samples, in all or in a row.</summary>
/// <remarks>Subset simulation also takes powers that are stepped, since their window is a function of normals too.</remarks>
internal sealed class GaussianEvent
{
    /// <summary>A source's noise is harmless while it is below this share of the threshold's power.</summary>
    private const double HarmlessNoise = 1e-3;

    private readonly Lazy<(FadeRun, TiltMixture)> tilted;
    private readonly LinkSources? scoreSources;

    /// <summary>Null where the powers are stepped.</summary>
    private readonly LinkSources? sources;

    /// <summary>What makes such powers, and otherwise null.</summary>
    private readonly Func<Backend, SquareRootBranches>? newPowers;

    public GaussianEvent(FadeProblem problem, int count, Backend backend, CancellationToken cancellation)
    {
        Problem = problem;
        Count = count;
        if (problem.Channel.SteppedPowers is var (power, branches))
        {
            GammaMean quantiles = SquareRootBranches.QuantilesOf(power);
            newPowers = width => new(power, quantiles, branches, problem.SamplePeriod, problem.Samples, width);
        }
        else
        {
            // A run that fills the window has its clear sample just past it.
            int samples = Math.Max(problem.Samples, count + 1);
            sources = LinkSources.For(problem.Channel.Gaussian!, problem.SamplePeriod, samples, cancellation);
        }

        scoreSources = ScorePaths.SourcesFor(problem.Channel.Link, problem.SamplePeriod, problem.Samples, cancellation);
        tilted = new(() =>
        {
            FadeRun run = new(Sources, count, backend);
            return (run, new(run, problem.PowerThreshold, cancellation));
        });
    }

    public FadeProblem Problem { get; }

    public int Count { get; }

    public LinkSources Sources => sources!;

    public double CorrelationError => sources?.First.CorrelationError ?? 0;

    /// <summary>The run of that many samples, and its tilts.</summary>
    public (FadeRun Run, TiltMixture Mixture) Tilted => tilted.Value;

    /// <summary>Whether the threshold is well above the sources' noise, whatever samples are faded.</summary>
    public bool IsAboveNoise =>
        Count == 1 || sources is null
        || sources.First.Noise * Math.Pow(sources.Link.Deviation(0, 0), 2) < HarmlessNoise * Problem.PowerThreshold;

    /// <summary>One thread's block of the window's paths, as a function of their normals.</summary>
    public IMappedPaths NewPaths(Backend backend)
    {
        Channel channel = Problem.Channel;
        IMappedPaths NewFading() => newPowers is null
            ? MappedLinkPaths.For(Sources, Problem.Samples, backend)
            : new MappedLinkPaths(channel.Link, newPowers(backend), map: null, backend);
        if (scoreSources is null)
        {
            return NewFading();
        }

        ScorePaths scores = new(channel, scoreSources, LinkBlock.UsualPaths, backend, Problem.Samples);
        return channel.HasFastFading
            ? new MappedMovingMeanPaths(channel.Link, NewFading(), scores, Problem.Samples, backend)
            : scores;
    }
}
