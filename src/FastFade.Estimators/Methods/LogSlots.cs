using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Logs.Replays;

namespace FastFade.Estimators.Methods;

/// <summary>Puts a question about a fitted channel on the slots of its log.</summary>
internal static class LogSlots
{
    /// <summary>A slot within this share of a whole number of the log's is that number. A logger's clock is no better.</summary>
    private const double PeriodTolerance = 0.02;

    /// <summary>A log must hold this many windows one after another.</summary>
    private const int MinWindows = 2;

    /// <summary>A longer window would cost a model too much, for a mere check of another answer.</summary>
    private const int MaxCoarsenedSlots = 2000;

    /// <summary>A problem in continuous time, put on the log's own slots. Any other stays as it is.</summary>
    /// <param name="problem">The problem.</param>
    /// <param name="hasWindow">False for a question about the long run.</param>
    public static FadeProblem WithSlotsOfLog(this FadeProblem problem, bool hasWindow)
    {
        if (problem is not { Steps: null, Channel.Origin.Levels.SamplePeriod: var period })
        {
            return problem;
        }

        int steps = hasWindow ? (int)Math.Clamp(Math.Round(problem.Horizon / period), 1, int.MaxValue / 2) : 1;
        return problem.WithWindow(hasWindow ? problem.Horizon : period, steps);
    }

    /// <summary>
    /// A problem that is finer than its log's slots, put on those. Null where it is not finer, or its window has none or
    /// too many.
    /// </summary>
    /// <param name="problem">The problem.</param>
    /// <param name="hasWindow">False for a question about the long run.</param>
    public static FadeProblem? Coarsened(FadeProblem problem, bool hasWindow)
    {
        if (problem.Channel.Origin?.Levels is not { } log || (problem.Steps is not null && Ratio(log, problem.SamplePeriod) >= 1))
        {
            return null;
        }

        double steps = hasWindow ? Math.Round(problem.Horizon / log.SamplePeriod) : 1;
        return steps is >= 1 and <= MaxCoarsenedSlots ? problem.WithWindow(steps * log.SamplePeriod, (int)steps) : null;
    }

    /// <summary>The log's slots in one of some length. It is below 1 where the log is too coarse.</summary>
    public static double Ratio(LoggedLevels log, double samplePeriod)
    {
        double ratio = samplePeriod / log.SamplePeriod;
        return Math.Abs(ratio - Math.Round(ratio)) <= PeriodTolerance * ratio ? Math.Round(ratio) : ratio;
    }

    /// <summary>The log at the slots of a problem that it can replay.</summary>
    public static LoggedLevels LogOf(FadeProblem problem)
    {
        LoggedLevels log = problem.Channel.Origin!.Levels!;
        return log.Thinned(Ratio(log, problem.SamplePeriod));
    }

    /// <summary>Why a problem's log cannot be replayed for it, whatever its threshold.</summary>
    public static UnsupportedReason? WhyNoReplay(FadeProblem problem)
    {
        if (problem.Channel.Origin is not { Levels: { } log } origin)
        {
            return new("Method", problem.Channel.Origin is null
                ? "it counts in a log, so it needs the channel of a fit"
                : "this channel's file is of an earlier version, which keeps no levels, so fit the log again");
        }

        if (problem.Steps is not { } steps)
        {
            return new("samplePeriod", "it counts in slots, so it needs a sample period");
        }

        double ratio = Ratio(log, problem.SamplePeriod);
        string period = Require.Show(log.SamplePeriod, 6);
        string duration = Require.Show(log.Codes.Length * log.SamplePeriod, 6);
        return Unsupported.When(origin.AsFitted is not null, "Method", "the log does not show what was added to its channel")
            ?? Unsupported.When(problem.Start.Power is not null, "start", "a log has no fixed start")
            ?? Unsupported.When(ratio < 1, "samplePeriod", $"the log's samples lie {period} apart, and it shows nothing between")
            ?? Unsupported.When(
                MinWindows * ratio * steps > log.Codes.Length,
                "horizon",
                $"the log lasts only {duration}, under two such windows")
            ?? Unsupported.When(
                log.Gaps.Length > 0 && LogOf(problem).ForWindows(steps).CountOfStarts(steps) < steps,
                "horizon",
                "the log's pieces between its gaps are too short for such a window");
    }

    /// <summary>Why the log does not tell which slots are faded at a problem's threshold.</summary>
    public static UnsupportedReason? WhyNotShown(FadeProblem problem)
    {
        LoggedLevels log = problem.Channel.Origin!.Levels!;
        int code = log.ThresholdCode(problem.Threshold);
        string Level(int? each) => $"{Require.Show(log.DecibelsOf(each ?? 0), 6)} dBm";
        return log.Shows(code) ? null : new("threshold", (log.IsOfLosses, code < log.Floor) switch
        {
            (true, _) => "a log of losses shows them at the fit's own threshold alone, so leave the threshold out",
            (_, true) => $"the log's packets were lost below {Level(log.Floor)}, so it shows no lower threshold",
            _ => $"the file of so long a log keeps its levels only up to {Level(log.Ceiling)}",
        });
    }
}
