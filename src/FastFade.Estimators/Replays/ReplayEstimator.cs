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
        FadeLengths lengths = new(log, log.ThresholdCode(problem.Threshold));
        var counts = times.Distinct().ToDictionary(time => time, time => lengths.AtLeast(problem.RunToExceed(time)));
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
    public static string[] Contradiction(IEnumerable<(double Time, Estimate Model, Estimate Log)> answers, string what)
    {
        var contradicted =
            answers.Where(each => each.Log.Lower > each.Model.Upper && each.Log.Value > LargeRatio * each.Model.Value);
        return
        [
            .. contradicted.OrderBy(each => each.Model.Upper / each.Log.Lower).Take(1).Select(worst =>
                $"The channel's own log contradicts this answer: at w = {Require.Show(worst.Time)} its {what} is "
                + $"{Require.Show(worst.Log.Value, 3)}, and the model's {Require.Show(worst.Model.Value, 3)}. The method replay "
                + "counts in the log."),
        ];
    }

    /// <summary>Whether a model's answer can be set beside the log. Rounded levels say little within half a step.</summary>
    public static FadeProblem? Comparable(FadeProblem problem)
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
