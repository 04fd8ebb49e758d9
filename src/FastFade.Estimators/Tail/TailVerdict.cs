namespace FastFade;

/// <summary>Judges whether a tally's standard error can be trusted, and words the result.</summary>
/// <remarks>
/// A sampler that never visits some of the event looks confident and is too low. Uneven weights usually give that away,
/// but not always. So where a rough exact solve is cheap, it can veto the estimate. It never changes it.
/// </remarks>
internal sealed class TailVerdict(RareEvent rare, TailOptions options, TailTraits traits, Estimate? rough)
{
    /// <summary>
    /// The least effective counts of the estimates and of their squares, set on thousands of runs over random problems.
    /// Single paths need more than islands, as their weights have heavier tails.
    /// </summary>
    private static readonly (double Values, double Squares) ForIslands = (25, 10), ForPaths = (400, 30), ForPlainPaths = (50, 0);

    /// <summary>The multiply-adds that a rough solve may take: a few hundredths of a second.</summary>
    private const double MostRoughWork = 6e8;

    /// <summary>The event's probability to a few per cent, where that is cheap.</summary>
    public static Estimate? Rough(RareEvent rare, CancellationToken cancellation)
    {
        var (problem, options) = (rare.Problem, rare.Options);
        if (rare.Stepper is PowerStepper || StateSpace.Obstacle(problem.Channel, options.SchemeInUse) is not null)
        {
            return null;
        }

        ExactSolver solver = new(problem, options.SchemeInUse, [(rare.Count - 0.5) * problem.SamplePeriod], relativeError: 0.01);
        return solver.Work <= MostRoughWork && solver.Bytes <= 1e8
            ? solver.Solve(options.Backend, options.Threads, new(null, cancellation)).Ccdf[rare.Count - 1]
            : null;
    }

    /// <summary>Why the error cannot be trusted, or null where it can.</summary>
    public string? Doubt(WeightTally tally)
    {
        var least = traits.HasIslands ? ForIslands : options.Method == TailMethod.Naive ? ForPlainPaths : ForPaths;
        Estimate estimate = tally.Probability;
        string kind = traits.HasIslands ? "islands" : "paths";
        bool isBlind = rare.IsHitByLuck && !traits.Leaps && rough is null && options.Method != TailMethod.Naive;
        return tally.EffectiveCount == 0 ? "No path exceeded w, so only an upper bound is known"
            : tally.LogMean < Math.Log(ExactSolver.Smallest)
            ? $"The probability is near 1e{Math.Round(tally.LogMean / Math.Log(10))}, below the range of a double"
            : tally.EffectiveCount < least.Values || tally.EffectiveCountOfSquares < least.Squares
            ? $"The weights are degenerate: the estimate rests on about {Math.Round(tally.EffectiveCount)} {kind}, "
                + $"and its error on {Math.Round(tally.EffectiveCountOfSquares)}"
            : rough is { } truth && Math.Abs(estimate.Value - truth.Value) > (4 * estimate.Error) + (3 * truth.Error)
            ? $"The paths have missed part of the event: a rough exact solve gives {Require.Show(truth.Value, 3)}"
            : isBlind ? "The threshold is so deep that these steps hit it by luck alone, and may have missed part of the event"
            : null;
    }

    public TailEstimate Result(WeightTally tally, double fadeTime, bool isAccurate)
    {
        string? doubt = Doubt(tally);
        long hits = (long)Math.Round(Math.Exp(tally.LogMean) * tally.Count);
        Estimate estimate = options.Method == TailMethod.Naive ? Estimate.Proportion(hits, tally.Count)
            : tally.EffectiveCount == 0 ? MarkovBound()
            : tally.Probability;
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

    /// <summary>Weighted paths that all miss bound nothing, so the bound is Markov's, from the mean fade time.</summary>
    private Estimate MarkovBound()
    {
        bool isTrueLaw = rare.Options.SchemeInUse == Scheme.Exact && (rare.Problem.Start.IsStationary || rare.Samples <= 10_000);
        double bound =
            isTrueLaw ? Math.Min(1, MeanFadeTime.Of(rare.Problem).Upper / (rare.Count * rare.Problem.SamplePeriod)) : 1;
        return new(0, bound, 0, bound);
    }
}
