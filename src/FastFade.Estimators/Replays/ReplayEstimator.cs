using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Logs.Replays;

namespace FastFade.Estimators.Replays;

/// <summary>Answers a question by counting in the log that its channel was fitted to.</summary>
internal static class ReplayEstimator
{
    /// <summary>A model is contradicted only where the log has this many times its fades. That is about 0.5 dB.</summary>
    private const double LargeRatio = 1.25;

    /// <summary>A model's error is then below that of all but the longest logs.</summary>
    public const long RoughPaths = 50_000;

    /// <summary>Why the log cannot answer a request.</summary>
    public static UnsupportedReason? UnsupportedReason(FadeProblem problem, RunOptions options) =>
        LogSlots.WhyNoReplay(problem)
        ?? LogSlots.WhyNotShown(problem)
        ?? WhyNotCounted(options);

    /// <summary>Which option belongs to a model, and so to no replay.</summary>
    public static UnsupportedReason? WhyNotCounted(RunOptions options) =>
        Unsupported.ChangedLaw(options)
        ?? Unsupported.SinglePrecision(options)
        ?? Unsupported.When(!options.HasDefaultEffort, options.Paths is null ? "RelativeError" : "Paths", "it draws no paths");

    public static ReplayedCurve Curve(FadeProblem problem, FadeQuantity quantity)
    {
        LoggedLevels log = LogSlots.LogOf(problem);
        return new(log, problem.Window, log.ThresholdCode(problem.Threshold), quantity);
    }

    /// <summary>The fades that last longer than each of some times.</summary>
    public static ExceedanceRates Rates(FadeProblem problem, IReadOnlyList<double> times, FadeOptions options)
    {
        LoggedLevels log = LogSlots.LogOf(problem);
        int threshold = log.ThresholdCode(problem.Threshold);

        // Fade times that close the same gaps share one pass through the log.
        Dictionary<int, FadeLengths> byGaps = [];
        (LogCount Fades, LogCount Slots) CountOf(long run)
        {
            LoggedLevels own = log.ForEvents(run);
            byGaps[own.Gaps.Length] = byGaps.GetValueOrDefault(own.Gaps.Length) ?? new(own, threshold);
            return byGaps[own.Gaps.Length].AtLeast(run);
        }

        var counts = times.Distinct().ToDictionary(time => time, time => CountOf(problem.RunToExceed(time)));
        ExceedanceRate RateOf(double time) =>
            new(counts[time].Fades.Share.Times(1 / problem.SamplePeriod), counts[time].Slots.Share);
        return new(options, FadeMethod.Replay, [.. times.Select(RateOf)])
        {
            Warnings = [.. FewEvents(times, time => counts[time].Fades), .. log.Warnings],
        };
    }

    /// <summary>The warning for the first of some fade times that the log shows seldom or never.</summary>
    public static string[] FewEvents(IEnumerable<double> times, Func<double, LogCount> countOf) =>
    [
        .. times.Where(time => countOf(time).Events == 0).Take(1)
            .Select(
                time => $"The log has no fade time above {Require.Show(time)}, so only an upper bound is known from there on."),
    ];

    /// <summary>
    /// The warning where a model's answer is clearly too hopeful for its own log, at the worst of some fade times.
    /// </summary>
    /// <param name="problem">The question. One that is finer than the log is asked again on the log's own slots.</param>
    /// <param name="times">The fade times.</param>
    /// <param name="byModel">Gives the model's answer to a question, at each of those times.</param>
    /// <param name="byLog">Gives the log's.</param>
    /// <param name="isRate">Whether the answers are rates of fades, and not probabilities in a window.</param>
    public static string[] Contradiction(
        FadeProblem problem,
        double[] times,
        Func<FadeProblem, Estimate[]> byModel,
        Func<FadeProblem, Estimate[]> byLog,
        bool isRate)
    {
        FadeProblem asked = LogSlots.Coarsened(problem, hasWindow: !isRate) ?? problem;
        if (Comparable(asked) is not { } comparable || UnlessRefused(() => byModel(asked)) is not { } ofModel)
        {
            return [];
        }

        IEnumerable<(double Time, Estimate Model, Estimate Log)> answers = times.Zip(ofModel, byLog(comparable));
        var contradicted =
            answers.Where(each => each.Log.Lower > each.Model.Upper && each.Log.Value > LargeRatio * each.Model.Value);
        string what = (isRate ? "rate of fades" : "probability") + (asked == problem ? "" : " on its own slots");
        return
        [
            .. contradicted.OrderBy(each => each.Model.Upper / each.Log.Lower).Take(1).Select(worst =>
                $"The channel's own log contradicts this answer: at w = {Require.Show(worst.Time)} its {what} is "
                + $"{Require.Show(worst.Log.Value, 3)}, and the model's {Require.Show(worst.Model.Value, 3)}. The method replay "
                + "counts in the log."),
        ];
    }

    /// <summary>Some options for a quick run of the model beside its log, with the caller's seed and machine.</summary>
    public static TOptions Rough<TOptions>(TOptions fresh, RunOptions given)
        where TOptions : RunOptions
    {
        RunOptions ofCaller = (RunOptions)fresh with { Seed = given.Seed, Threads = given.Threads, Backend = given.Backend };
        return (TOptions)(ofCaller with { Paths = RoughPaths });
    }

    /// <summary>A value, unless it is refused.</summary>
    public static T? UnlessRefused<T>(Func<T?> compute)
    {
        try
        {
            return compute();
        }
        catch (ArgumentException)
        {
            return default;
        }
    }

    /// <summary>Whether a model's answer can be set beside the log. Rounded levels say little within half a step.</summary>
    private static FadeProblem? Comparable(FadeProblem problem)
    {
        if (LogSlots.WhyNoReplay(problem) is not null)
        {
            return null;
        }

        double halfStepDb = problem.Channel.Origin!.Levels!.StepDb / 2;
        FadeProblem lower = problem.WithThreshold(Math.Max(Require.Smallest, problem.Threshold * Math.Pow(10, -halfStepDb / 20)));
        return LogSlots.WhyNotShown(lower) is null ? lower : null;
    }
}
