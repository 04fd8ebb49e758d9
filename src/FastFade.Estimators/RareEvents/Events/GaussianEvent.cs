using FastFade.Estimators.RareEvents.RunTilts;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.RareEvents.Events;

/// <summary>The event that a window of a Gaussian link has at least some faded samples, in all or in a row.</summary>
internal sealed class GaussianEvent
{
    /// <summary>A source's noise is harmless while it is below this share of the threshold's power.</summary>
    private const double HarmlessNoise = 1e-3;

    private readonly Lazy<(FadeRun, TiltMixture)> tilted;

    public GaussianEvent(FadeProblem problem, int count, Backend backend, CancellationToken cancellation)
    {
        Problem = problem;
        Count = count;

        // A run that fills the window has its clear sample just past it.
        Sources =
            LinkSources.For(problem.Channel.Gaussian!, problem.SamplePeriod, Math.Max(problem.Samples, count + 1), cancellation);
        tilted = new(() =>
        {
            FadeRun run = new(Sources, count, backend);
            return (run, new(run, problem.PowerThreshold, cancellation));
        });
    }

    public FadeProblem Problem { get; }

    public int Count { get; }

    public LinkSources Sources { get; }

    /// <summary>The run of that many samples, and its tilts.</summary>
    public (FadeRun Run, TiltMixture Mixture) Tilted => tilted.Value;

    /// <summary>Whether the threshold is well above the sources' noise, whatever samples are faded.</summary>
    public bool IsAboveNoise =>
        Count == 1 || Sources.First.Noise * Math.Pow(Sources.Link.Deviation(0, 0), 2) < HarmlessNoise * Problem.PowerThreshold;
}
