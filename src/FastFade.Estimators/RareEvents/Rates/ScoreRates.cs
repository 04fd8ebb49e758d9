using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Scores;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>The rate of the fades that last longer than one time, where a moving local mean alone makes them.</summary>
/// <remarks>
/// With no sample period, runs of r samples stand for fades longer than (r − ½)·Δt, and the error covers the bias.
/// </remarks>
internal static class ScoreRates
{
    /// <summary>The longest run. A thread's window then takes up to 50 MB.</summary>
    private const int MaxFaded = 100_000;

    /// <summary>A batch has about this many samples in each lane, and at most this many blocks.</summary>
    private const int SamplesPerBatch = 256, MaxBlocks = 4;

    /// <summary>A sample costs about this many plain steps, and a window as much as this many more samples.</summary>
    private const double PlainStepsPerSample = 1.5, ExtraSamples = 20;

    /// <summary>
    /// A continuous run has this many samples in the length of a typical fade, which is about T / (1 + |score|).
    /// </summary>
    private const double SamplesPerFade = 40;

    /// <summary>
    /// The chances of a fade of several correlation times have a heavy tail. With the usual counts, a third of the intervals that
    /// were trusted there missed.
    /// </summary>
    public static readonly (double Values, double Squares) MinEffective = (150, 20);

    public static Offer<ExceedanceRates> OfferFor(Request<FadeOptions> request)
    {
        var (problem, _, fadeTime) = request;
        var (faded, period) = GridOf(problem, fadeTime!.Value);
        if (faded > MaxFaded)
        {
            return new UnsupportedReason(
                "fadeTime",
                $"a fade of {Require.Show(faded, 6)} samples is too long for it, so take longer samples");
        }

        double samples = faded + ScoreRun.PlacesFor(problem, period, (int)faded);
        double perPath = Work.OfSteps(PlainStepsPerSample * (samples + ExtraSamples));
        Request<FadeOptions> afforded = request.Afforded(perPath);
        return new(afforded.PathBudget * perPath, meter => Estimate(afforded, meter)) { WorkPerPath = perPath };
    }

    /// <summary>The samples of a run, and the time between two.</summary>
    private static (double Faded, double Period) GridOf(FadeProblem problem, double fadeTime)
    {
        if (problem.Steps is not null)
        {
            return (problem.RunToExceed(fadeTime), problem.SamplePeriod);
        }

        // One sample stands for every fade time below half its period.
        double finest = TypicalFade(problem) / SamplesPerFade;
        double faded = Math.Ceiling((fadeTime / finest) + 0.5);
        return (faded, faded > 1 ? fadeTime / (faded - 0.5) : finest);
    }

    private static double TypicalFade(FadeProblem problem) =>
        problem.Channel.ShadowingTime!.Value / (1 + Math.Abs(problem.FadedScore()));

    private static ExceedanceRates Estimate(Request<FadeOptions> request, ProgressMeter meter)
    {
        var (problem, options, fadeTime) = request;
        var (faded, period) = GridOf(problem, fadeTime!.Value);
        ScoreRun run = new(problem, period, (int)faded, meter.Cancellation);
        int blocks = Math.Clamp(SamplesPerBatch / (run.Faded + run.Places), 1, MaxBlocks);
        RateSampling.Sampler NewSampler()
        {
            ScoreRunSampler sampler = new(run, options.Seed, options.Backend);
            return batch =>
            {
                var (ofRun, ending) = sampler.Draw(batch * blocks, blocks);
                return (Math.Log(ending), Math.Log(ofRun + ((faded - 1) * ending)));
            };
        }

        RateSampling sampling = new(NewSampler, blocks * ScoreRunSampler.Paths, request, meter)
        {
            IsResolved = run.IsResolved,
            MinEffective = MinEffective,
        };
        sampling.Run(request.PathBudget);

        // Swings between the samples, and the average over Δt of fade times, each leave a bias of the second order in Δt.
        double ofOneFade = 1 / (4 * SamplesPerFade * SamplesPerFade);
        double ofGrid = problem.Steps is null ? ofOneFade * (1 + (fadeTime.Value / TypicalFade(problem))) : 0;
        Estimate ChanceOf(WeightTally tally) =>
            tally.Probability is { Value: > 0 } chance ? chance.Widened(ofGrid) : new(0, 1, 0, 1);
        return sampling.Result(
            FadeMethod.GaussianTilt, new(ChanceOf(sampling.Endings).Times(1 / period), ChanceOf(sampling.Outages)));
    }
}
