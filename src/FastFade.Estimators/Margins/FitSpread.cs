using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Margins;

/// <summary>How far a threshold moves among the channels that a log could as well have given.</summary>
/// <param name="Error">The standard error of its logarithm.</param>
/// <param name="Paths">The paths that finding it took.</param>
/// <param name="Warnings">What that error does not cover.</param>
internal sealed record FitSpread(double Error, long Paths, string[] Warnings)
{
    /// <summary>The error of the replicates' runs. It leaves a threshold within 0.1 dB, or 0.2 dB under shadowing.</summary>
    private const double RoughError = 0.04;

    /// <summary>Within this much of the target's logarithm, one step along the margin's own slope is good to a tenth.</summary>
    private const double MaxStep = 2;

    /// <param name="asked">The requirement, whose channel comes from a fit.</param>
    /// <param name="own">Its threshold.</param>
    /// <param name="meter">Is told of the progress.</param>
    public static FitSpread Of(Requirement asked, Solution own, ProgressMeter meter)
    {
        var origin = asked.Problem.Channel.Origin!;

        // A run that sees no fade would spend its whole budget, so that is cut to what the margin itself took.
        RunOptions rough =
            asked.Options with { Paths = own.Paths > 0 ? own.Paths : null, RelativeError = RoughError, Threads = 1 };

        // The default would choose by the paths, and only a default effort comes to the bound by itself.
        if (rough is DistributionOptions options && own.There.Result is FadeTimeDistribution { Paths: > 0 } there)
        {
            rough = options with { Method = there.Method };
        }

        double threshold = new ThresholdScale(asked.Problem).At(own.There.X).Threshold;
        var found = new (double Change, long Paths)?[origin.Replicates.Count];
        int done = 0;
        void Search(int worker, long index)
        {
            Requirement replicate =
                asked with { Problem = asked.Problem.WithChannel(origin.Replicates[(int)index]), Options = rough };
            found[index] = ChangeIn(replicate, own, threshold, meter.Cancellation)
                ?? ChangeIn(replicate with { Options = asked.Options with { Threads = 1 } }, own, threshold, meter.Cancellation);
            meter.Report((double)Interlocked.Increment(ref done) / found.Length);
        }

        Workers.ForEach(found.Length, asked.Options.Threads, Search, meter.Cancellation);
        string[] warnings = Warning.When(
            found.Length == 0 || found.Contains(null),
            "No threshold was found for some of the channels that the log could as well have given, so the interval is too "
            + "narrow.");
        return new(origin.Error(found.Select(each => each?.Change ?? 0)), found.Sum(each => each?.Paths ?? 0), warnings);
    }

    /// <summary>
    /// How far a replicate's threshold lies from the margin's. One run there mostly tells, and otherwise it has a search of its
    /// own. Null where that is refused.
    /// </summary>
    private static (double Change, long Paths)? ChangeIn(
        Requirement replicate, Solution own, double threshold, CancellationToken cancellation)
    {
        try
        {
            var (value, result) = replicate.At(threshold, cancellation);
            double residual = Trial.ResidualOf(value.Value, replicate.Target, isProbability: !replicate.IsRate);
            if (own.Slope > 0 && Math.Abs(residual) <= MaxStep)
            {
                return (-residual / own.Slope, result.Paths);
            }

            Solution found = MarginSearches.Find(replicate, new(null, cancellation));
            double there = new ThresholdScale(replicate.Problem).At(found.There.X).Threshold;
            return (Math.Log(there / threshold), result.Paths + found.Paths);
        }
        catch (ArgumentException)
        {
            return null;
        }
    }
}
