using FastFade.Core.Checks;
using FastFade.Core.ClosedForms;
using FastFade.Estimators.Reporting;
using FastFade.Estimators.Tail.Events;
using FastFade.Estimators.Tail.Samplers;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Tail;

/// <summary>Judges whether a tally's standard error can be trusted, and words the result.</summary>
/// <remarks>
/// A sampler that never visits some of the event looks confident and is too low. Uneven weights usually give that away,
/// but not always. So where a rough exact solve is cheap, it can veto the estimate. It never changes it.
/// </remarks>
internal sealed class TailDiagnostics(RareEvent rare, TailOptions options, TailTraits traits, Estimate? rough)
{
    /// <summary>
    /// The least effective counts of the estimates and of their squares, set on thousands of runs over random problems.
    /// Single paths need more than islands, as their weights have heavier tails.
    /// </summary>
    private static readonly (double Values, double Squares) ForIslands = (25, 10), ForPaths = (400, 30), ForPlainPaths = (50, 0);

    /// <summary>The multiply-adds that a rough solve may take: a few hundredths of a second.</summary>
    private const double MostRoughWork = 6e8;

    /// <summary>The memory that it may take, and the relative error that it aims at.</summary>
    private const double MostRoughBytes = 1e8, RoughError = 0.01;

    /// <summary>
    /// A sound estimate is this many errors off six times in 100,000. The solver's own error holds to a factor of 3.
    /// </summary>
    private const double AllowedErrors = 4, AllowedRoughErrors = 3;

    /// <summary>After a fixed start the mean takes an outage for each sample, which is too slow for more than these.</summary>
    private const int MostSamplesOfBound = 10_000;

    private (double Values, double Squares) LeastEffective => (traits.HasIslands, options.Method) switch
    {
        (true, _) => ForIslands,
        (_, TailMethod.Naive) => ForPlainPaths,
        _ => ForPaths,
    };

    /// <summary>The event's probability to a few per cent, where that is cheap.</summary>
    public static Estimate? Rough(RareEvent rare, CancellationToken cancellation)
    {
        FadeProblem problem = rare.Problem;
        WorkOptions options = rare.Options;
        if (rare.Stepper.ClampsAtZero || StateSpace.Obstacle(problem.Channel.Dynamics, options.SchemeInUse) is not null)
        {
            return null;
        }

        ExactSolver solver = new(problem, options.SchemeInUse, [(rare.Count - 0.5) * problem.SamplePeriod], RoughError);
        return solver.Work <= MostRoughWork && solver.Bytes <= MostRoughBytes
            ? solver.Solve(options.Backend, options.Threads, new(null, cancellation)).Ccdf[rare.Count - 1]
            : null;
    }

    /// <summary>Why the error cannot be trusted, or null where it can.</summary>
    public string? Doubt(WeightTally tally)
    {
        if (tally.EffectiveCount == 0)
        {
            return "No path exceeded w, so only an upper bound is known";
        }

        if (tally.LogMean < Math.Log(ExactSolver.Smallest))
        {
            return $"The probability is near 1e{Math.Round(tally.LogMean / Math.Log(10))}, below the range of a double";
        }

        var least = LeastEffective;
        if (tally.EffectiveCount < least.Values || tally.EffectiveCountOfSquares < least.Squares)
        {
            string kind = traits.HasIslands ? "islands" : "paths";
            return $"The weights are degenerate: the estimate rests on about {Math.Round(tally.EffectiveCount)} {kind}, "
                + $"and its error on {Math.Round(tally.EffectiveCountOfSquares)}";
        }

        if (rough is { } truth)
        {
            Estimate estimate = tally.Probability;
            double allowed = (AllowedErrors * estimate.Error) + (AllowedRoughErrors * truth.Error);
            return Math.Abs(estimate.Value - truth.Value) > allowed
                ? $"The paths have missed part of the event: a rough exact solve gives {Require.Show(truth.Value, 3)}"
                : null;
        }

        bool isBlind = rare.IsHitByLuck && !traits.ForcesFades && options.Method != TailMethod.Naive;
        return isBlind
            ? "The threshold is so deep that these steps hit it by luck alone, and may have missed part of the event"
            : null;
    }

    public TailEstimate Result(WeightTally tally, double fadeTime, bool isAccurate)
    {
        string? doubt = Doubt(tally);
        Estimate estimate = ProbabilityOf(tally);
        string mend = options.Method == TailMethod.Guided ? "Use the exact method, or try more paths" : "Use the guided method";
        return new(rare.Problem, options)
        {
            Probability = estimate,
            EffectiveSampleSize = tally.EffectiveCount == 0 ? 0 : 1 / ((1.0 / tally.Paths) + Math.Pow(estimate.RelativeError, 2)),
            Paths = tally.Paths + traits.PilotPaths,
            Converged = doubt is null && isAccurate,
            Warnings =
            [
                .. Cautions.Projected(rare.Problem, options),
                .. Cautions.When(
                    doubt is not null, $"At w = {Require.Show(fadeTime)}, do not rely on the result. {doubt}. {mend}."),
                .. Cautions.OutOfPaths(isAccurate, options, tally.Paths + traits.PilotPaths),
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

    /// <summary>Weighted paths that all miss bound nothing, so the bound is Markov's, from the mean fade time.</summary>
    private Estimate MarkovBound()
    {
        bool isQuick = rare.Problem.Start.IsStationary || rare.Samples <= MostSamplesOfBound;
        bool hasMean = rare.Options.SchemeInUse == Scheme.Exact && isQuick;
        double bound =
            hasMean ? Math.Min(1, MeanFadeTime.Of(rare.Problem).Upper / (rare.Count * rare.Problem.SamplePeriod)) : 1;
        return new(0, bound, 0, bound);
    }
}
