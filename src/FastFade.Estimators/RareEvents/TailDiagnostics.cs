using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Core.Results;
using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Estimators.Reporting;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.RareEvents;

/// <summary>Judges whether a tally's standard error can be trusted, and words the result.</summary>
/// <remarks>
/// A sampler that never visits some of the event looks confident and is too low. Uneven weights usually give that away,
/// but not always. So where a rough exact solve is cheap, it can veto the estimate. It never changes it.
/// </remarks>
internal sealed class TailDiagnostics(TailCase tail, TailTraits traits, CancellationToken cancellation)
{
    /// <summary>
    /// The smallest effective counts of single paths and of their squares, set on thousands of runs over random problems.
    /// They need more than islands, as their weights have heavier tails.
    /// </summary>
    private static readonly (double Values, double Squares) ForPaths = (400, 30), ForPlainPaths = (50, 0);

    /// <summary>The multiply-adds that a rough solve may take: a few hundredths of a second.</summary>
    private const double MaxRoughWork = 6e8;

    /// <summary>The memory that it may take, and the relative error that it aims at.</summary>
    private const double MaxRoughBytes = 1e8, RoughError = 0.01;

    /// <summary>
    /// A sound estimate is this many errors off six times in 100,000. The solver's own error holds to a factor of 3.
    /// </summary>
    private const double AllowedErrors = 4, AllowedRoughErrors = 3;

    /// <summary>After a fixed start the mean takes an outage for each sample, which is too slow for more than these.</summary>
    private const int MaxSamplesOfBound = 10_000;

    private readonly TailOptions options = tail.Options;
    private readonly Estimate? rough = tail.Stepped is { } rare ? Rough(rare, cancellation) : null;

    private (double Values, double Squares) MinEffective => (traits.HasIslands, options.Method) switch
    {
        (true, _) => WeightTally.MinIslands,
        (_, TailMethod.Naive) => ForPlainPaths,
        _ => ForPaths,
    };

    /// <summary>The event's probability to a few per cent, where that is cheap.</summary>
    public static Estimate? Rough(RareEvent rare, CancellationToken cancellation)
    {
        FadeProblem problem = rare.Problem;
        WorkOptions options = rare.Options;
        if (rare.Stepper.ClampsAtZero || StateSpace.UnsupportedReason(rare.Dynamics, options.SchemeInUse) is not null)
        {
            return null;
        }

        ExactSolver solver = new(problem, options.SchemeInUse, [(rare.Count - 0.5) * problem.SamplePeriod], RoughError);
        return solver.Work <= MaxRoughWork && solver.Bytes <= MaxRoughBytes
            ? solver.Solve(options.Backend, options.Threads, new(null, cancellation)).Ccdf[rare.Count - 1]
            : null;
    }

    /// <summary>Why the error cannot be trusted, or null where it can.</summary>
    public string? Doubt(WeightTally tally)
    {
        if (!tail.IsResolved)
        {
            return CommonWarnings.Unresolved;
        }

        if (tally.Degeneracy(MinEffective, traits.HasIslands ? "islands" : "paths") is { } degeneracy)
        {
            return degeneracy;
        }

        if (rough is { } truth)
        {
            Estimate estimate = tally.Probability;
            double allowed = (AllowedErrors * estimate.Error) + (AllowedRoughErrors * truth.Error);
            return Math.Abs(estimate.Value - truth.Value) > allowed
                ? $"The paths have missed part of the event: a rough exact solve gives {Require.Show(truth.Value, 3)}"
                : null;
        }

        bool isBlind = tail.Stepped is { IsHitByLuck: true } && !traits.ForcesFades && options.Method != TailMethod.Naive;
        return isBlind
            ? "The threshold is so deep that these steps hit it by luck alone, and may have missed part of the event"
            : null;
    }

    public TailEstimate Result(WeightTally tally, bool isAccurate, Backend backend)
    {
        string? doubt = Doubt(tally);
        Estimate estimate = ProbabilityOf(tally);
        string advice = options.Method switch
        {
            TailMethod.Guided => "Use the exact method, or try more paths",
            _ when !tail.IsResolved => "Raise it",
            TailMethod.GaussianTilt => "Try more paths, or the method subset",
            TailMethod.Subset => "Try more paths",
            _ when tail.Stepped is null => "Leave the method out",
            _ => "Use the guided method",
        };
        string[] approximations = tail.Approximations;
        return new(tail.Problem, options with { Backend = backend }, isInexact: approximations.Length > 0)
        {
            Probability = estimate,
            EffectiveSampleSize = tally.EffectiveCount == 0 ? 0 : 1 / ((1.0 / tally.Paths) + Math.Pow(estimate.RelativeError, 2)),
            Paths = tally.Paths + traits.PilotPaths,
            Converged = doubt is null && isAccurate,
            Warnings =
            [
                .. CommonWarnings.Projected(tail.Problem, options),
                .. approximations,
                .. Warning.When(
                    doubt is not null, $"At w = {Require.Show(tail.FadeTime)}, do not rely on the result. {doubt}. {advice}."),
                .. CommonWarnings.MorePaths(options, tally.Paths + traits.PilotPaths),
                .. CommonWarnings.OutOfPaths(isAccurate, options, tally.Paths + traits.PilotPaths),
            ],
        };
    }

    private Estimate ProbabilityOf(WeightTally tally)
    {
        if (options.Method == TailMethod.Naive)
        {
            long hits = (long)Math.Round(Math.Exp(tally.LogMean) * tally.Count);
            return Estimate.Proportion(hits, tally.Count);
        }

        return tally.EffectiveCount == 0 ? MarkovBound() : tally.Probability;
    }

    /// <summary>Weighted paths that all miss bound nothing, so the bound is Markov's from the mean, or a pilot's.</summary>
    private Estimate MarkovBound()
    {
        FadeProblem problem = tail.Problem;
        bool isQuick = problem.Start.IsStationary || problem.Samples <= MaxSamplesOfBound;
        bool hasMean = options.SchemeInUse == Scheme.Exact && isQuick && problem.Channel.IsMarkov;
        double bound = hasMean ? Math.Min(1, MeanFadeTime.Of(problem).Upper / (tail.Count * problem.SamplePeriod)) : 1;
        bound = tail.Messages is { } messages ? Math.Min(1, problem.Samples * messages.Bound) : bound;
        return new(0, bound, 0, bound);
    }
}
