using FastFade.Core.Channels;
using FastFade.Core.Threading;
using FastFade.Estimators.Distribution;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Logs.Replays;

namespace FastFade.Estimators.Margins;

/// <summary>What a margin must meet: the probability of a fade time in a window, or the rate of the longer fades.</summary>
/// <param name="Problem">The channel, with its window or its slot.</param>
/// <param name="FadeTime">w.</param>
/// <param name="Target">The probability or the rate.</param>
/// <param name="Options">Those of a distribution or of fades, which says which of the two it is.</param>
internal sealed record Requirement(FadeProblem Problem, double FadeTime, double Target, RunOptions Options)
{
    /// <summary>A longer window costs a model too much beside a margin, and a log holds few of them.</summary>
    private const int MaxShownSlots = 10_000, MinShownWindows = 10;

    public bool IsRate => Options is FadeOptions;

    /// <summary>How often it lets a long fade occur.</summary>
    public double EventsPerTime => IsRate ? Target : Target / Problem.Horizon;

    /// <summary>The target for each share of a log's places: of its windows, or of its slots.</summary>
    public double TargetPerShare => IsRate ? 1 / Problem.SamplePeriod : 1;

    /// <summary>The slots that must be faded.</summary>
    private long FadedSlots => IsRate ? Problem.RunToExceed(FadeTime) : Problem.SamplesToExceed(FadeTime);

    /// <summary>The probability or the rate that the channel has at a threshold.</summary>
    public (Estimate Value, Computation Result) At(double threshold, CancellationToken cancellation)
    {
        FadeProblem there = Problem.WithThreshold(threshold);
        ProgressMeter meter = new(null, cancellation);
        if (Options is FadeOptions ofFades)
        {
            var rates = FadeMethods.Plan(new(there, ofFades, FadeTime), cancellation).Run(meter);
            return (rates.All[0].Rate, rates);
        }

        var curve =
            DistributionMethods.Plan(new(there, (DistributionOptions)Options with { At = [FadeTime] }), cancellation).Run(meter);
        return (curve.Exceeding(FadeTime), curve);
    }

    /// <summary>Its event in a log that has its slots. Null where the log is too short to hold one.</summary>
    public ThresholdCounts? CountsIn(LoggedLevels log) => (Options, FadedSlots) switch
    {
        (DistributionOptions of, var faded) => ThresholdCounts.OfWindows(log, Problem.Slots, (int)faded, of.Quantity),
        (_, var faded) when faded < log.Codes.Length && log.ForEvents(faded).CountOfStarts((int)faded) > 1 =>
            ThresholdCounts.OfFades(log, (int)faded),
        _ => null,
    };

    /// <summary>
    /// This requirement where its channel's log can show its event, and else the nearest that the log can: for the channel as it
    /// was fitted, on slots no finer than the log's, in a window that the log holds many times. Null where there is none.
    /// </summary>
    public Requirement? ShownByLog()
    {
        if (Problem.Channel.Origin is not { Levels: { IsOfLosses: false } log } origin)
        {
            return null;
        }

        if (LogSlots.WhyNoReplay(Problem) is null && Problem.Steps <= MaxShownSlots)
        {
            return this;
        }

        Channel channel = origin.AsFitted?.From(origin with { AsFitted = null }) ?? Problem.Channel;
        double period = Problem.Steps is null ? log.SamplePeriod : Math.Max(log.SamplePeriod, Problem.SamplePeriod);
        double most = Math.Min(MaxShownSlots, log.Codes.Length * log.SamplePeriod / period / MinShownWindows);
        if (most < 1)
        {
            return null;
        }

        int slots = IsRate ? 1 : (int)Math.Clamp(Math.Round(Problem.Horizon / period), 1, most);
        FadeProblem OfSlots(int count) => FadeProblem.WithNoThreshold(channel, count * period, count, Start.Stationary);

        // The pieces between a log's gaps may hold only a shorter window.
        while (slots > 1 && LogSlots.WhyNoReplay(OfSlots(slots)) is not null)
        {
            slots /= 2;
        }

        FadeProblem problem = OfSlots(slots);
        bool isTotal = Options is DistributionOptions { Quantity: FadeQuantity.Total };
        double fadeTime = isTotal ? FadeTime * Math.Min(1, problem.Horizon / Problem.Horizon) : FadeTime;
        return IsRate || problem.CanExceed(fadeTime) ? this with { Problem = problem, FadeTime = fadeTime } : null;
    }
}
