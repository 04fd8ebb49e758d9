using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Margins;

/// <summary>A threshold's own error and that of the channel's fit together. Both are errors of its logarithm.</summary>
/// <param name="Error">The standard error.</param>
/// <param name="Reach">Half the width of the 95% interval.</param>
/// <param name="FitErrorDb">The fit's part of the error, in dB. Null where the channel was not fitted.</param>
/// <param name="Paths">The paths that finding it took.</param>
/// <param name="Warnings">What that error does not cover.</param>
internal sealed record FitSpread(double Error, double Reach, double? FitErrorDb, long Paths, string[] Warnings)
{
    /// <summary>The error of the replicates' runs. It leaves a threshold within 0.05 dB, or 0.1 dB under shadowing.</summary>
    private const double RoughError = 0.02;

    /// <summary>An event is far rarer than a log can show where the log would hold fewer of them than this.</summary>
    private const double MinEvents = 0.1;

    /// <summary>The share of the progress that a fitted channel's own margin takes.</summary>
    private const double OwnShare = 0.4;

    public static ProgressMeter MeterOfMargin(FadeProblem problem, ProgressMeter meter) =>
        problem.Channel.Origin is null ? meter : meter.Within(0, OwnShare);

    /// <summary>Finds the threshold again for each of a fit's replicates, and takes their spread.</summary>
    /// <param name="problem">The problem of the margin.</param>
    /// <param name="own">Its threshold.</param>
    /// <param name="options">Its options.</param>
    /// <param name="find">Searches for the threshold of a problem.</param>
    /// <param name="eventsPerTime">How often the requirement lets a long fade occur.</param>
    /// <param name="meter">Is told of the progress.</param>
    public static FitSpread Of<TOptions>(
        FadeProblem problem,
        Solution own,
        TOptions options,
        Func<FadeProblem, TOptions, ProgressMeter, Solution> find,
        double eventsPerTime,
        ProgressMeter meter)
        where TOptions : RunOptions
    {
        if (problem.Channel.Origin is not { } origin)
        {
            return new(own.Error, Gaussian.Quantile975 * own.Error, FitErrorDb: null, Paths: 0, Warnings: []);
        }

        // A run that sees no fade would spend its whole budget, so that is cut to what the margin itself took.
        RunOptions rough =
            (RunOptions)options with { Paths = own.Paths > 0 ? own.Paths : null, RelativeError = RoughError, Threads = 1 };
        double threshold = new ThresholdScale(problem).At(own.There.X).Threshold;
        var found = new (double Change, long Paths)?[origin.Replicates.Count];
        int done = 0;
        void Search(int worker, long index)
        {
            try
            {
                FadeProblem replicate = problem.WithChannel(origin.Replicates[(int)index]);
                Solution there = find(replicate, (TOptions)rough, new(null, meter.Cancellation));
                found[index] = (Math.Log(new ThresholdScale(replicate).At(there.There.X).Threshold / threshold), there.Paths);
            }
            catch (ArgumentException)
            {
                // A refusal leaves this one out, which the warning tells.
            }

            meter.Report(OwnShare + ((1 - OwnShare) * Interlocked.Increment(ref done) / found.Length));
        }

        Workers.ForEach(found.Length, options.Threads, Search, meter.Cancellation);
        double ofFit = origin.Error(found.Select(each => each?.Change ?? 0));
        double? events = origin.Duration * eventsPerTime;
        string[] warnings =
        [
            .. Warning.When(
                found.Length == 0 || found.Contains(null),
                "No threshold was found for some of the channels that the log could as well have given, so the interval is too "
                + "narrow."),
            .. Warning.When(
                events < MinEvents,
                $"Such a fade is far rarer than anything that the log could show: it takes {Require.Show(1 / events ?? 0, 2)} "
                + "logs of that length to see one. The threshold rests on the fitted model's tail, and its interval does not "
                + "cover a wrong model."),
        ];
        return new(
            double.Hypot(own.Error, ofFit),
            double.Hypot(Gaussian.Quantile975 * own.Error, origin.Reach * ofFit),
            ThresholdScale.DecibelsPerX * ofFit,
            found.Sum(each => each?.Paths ?? 0),
            warnings);
    }
}
