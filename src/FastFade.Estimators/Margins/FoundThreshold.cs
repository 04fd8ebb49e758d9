using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Replays;
using FastFade.Logs.Replays;

namespace FastFade.Estimators.Margins;

/// <summary>A margin's threshold: the model's, the log's, or the model's lowered to suit the log.</summary>
/// <param name="X">The threshold, on a <see cref="ThresholdScale"/>.</param>
/// <param name="Error">Its standard error.</param>
/// <param name="Below">How far its 95% interval reaches down.</param>
/// <param name="Above">How far it reaches up.</param>
internal sealed record FoundThreshold(double X, double Error, double Below, double Above)
{
    /// <summary>The share of the progress that a fitted channel's own search takes.</summary>
    private const double OwnShare = 0.4;

    /// <summary>The model's search. Null where the threshold was counted in the log.</summary>
    public Solution? OfModel { get; private init; }

    /// <summary>Whether it lies below the one that this search found.</summary>
    public bool IsLowered => OfModel is not null && X < OfModel.There.X;

    /// <summary>The part of the error that comes from the log's finite length, in dB. Null where there is no log.</summary>
    public double? FitErrorDb { get; private init; }

    public LogCheck? LogCheck { get; private init; }

    public long Paths { get; private init; }

    /// <summary>Those beside the search's own.</summary>
    public string[] Warnings { get; private init; } = [];

    public static FoundThreshold Of(Requirement asked, ProgressMeter meter)
    {
        FoundThreshold found = Find(asked, meter);
        return found with { Warnings = [.. found.Warnings, .. asked.Problem.Channel.Origin?.Levels?.Warnings ?? []] };
    }

    private static FoundThreshold Find(Requirement asked, ProgressMeter meter)
    {
        if (asked.Options.NamedMethod is DistributionMethod.Replay or FadeMethod.Replay)
        {
            return Counted(asked, Replayed(asked));
        }

        var origin = asked.Problem.Channel.Origin;
        Solution own = MarginSearches.Find(asked, origin is null ? meter : meter.Within(0, OwnShare));
        double reach = Gaussian.Quantile975 * own.Error;
        FoundThreshold found = new(own.There.X, own.Error, reach, reach) { OfModel = own, Paths = own.Paths };
        if (origin is null)
        {
            return found;
        }

        var verdict =
            LogVerdict.Of(asked, 20 * Math.Log10(new ThresholdScale(asked.Problem).At(found.X).Threshold), meter.Cancellation);
        if (verdict.Answer is { } replayed)
        {
            FoundThreshold counted = Counted(asked, replayed);
            return counted with
            {
                LogCheck = verdict.Check,
                Paths = own.Paths,
                Warnings = [.. verdict.Warnings, .. counted.Warnings],
            };
        }

        var spread = FitSpread.Of(asked, own, meter.Within(OwnShare, 1 - OwnShare));
        double ofLog = Math.Max(spread.Error, verdict.ErrorDb / ThresholdScale.DecibelsPerX);
        reach = double.Hypot(reach, Math.Max(origin.Reach * spread.Error, verdict.ReachDb / ThresholdScale.DecibelsPerX));
        double shortfall = (verdict.Check?.ShortfallDb ?? 0) / ThresholdScale.DecibelsPerX;
        double? events = origin.Duration * asked.EventsPerTime;
        return new(found.X - shortfall, double.Hypot(own.Error, ofLog), reach, reach)
        {
            OfModel = own,
            FitErrorDb = ThresholdScale.DecibelsPerX * ofLog,
            LogCheck = verdict.Check,
            Paths = own.Paths + spread.Paths,
            Warnings =
            [
                .. verdict.Warnings,
                .. spread.Warnings,
                .. Warning.When(
                    events < LogVerdict.NearlyOne,
                    $"Such a fade is rarer than anything that the log could show: it takes "
                    + $"{Require.Show(1 / events ?? 0, 2)} "
                    + "logs of that length to see one. The threshold rests on the fitted model's tail, and its interval does not "
                    + "cover a wrong model."),
                .. Warning.When(
                    origin.Threshold is not null,
                    "The log holds losses and no levels, so nothing in it shows what another threshold would do. That rests on "
                    + "the model alone."),
            ],
        };
    }

    /// <summary>The level at which the log meets a requirement, or else a refusal that says why it cannot show that.</summary>
    private static ReplayedLevel Replayed(Requirement asked)
    {
        const string Subject = "The method replay cannot take this";
        if ((LogSlots.WhyNoReplay(asked.Problem) ?? ReplayEstimator.WhyNotCounted(asked.Options)) is var (argument, cause))
        {
            throw Require.Refusal(argument, $"{Subject}: {cause}.");
        }

        string name = asked.IsRate ? "meanTimeBetween" : "probability";
        ThresholdCounts counts = asked.CountsIn(LogSlots.LogOf(asked.Problem))
            ?? throw Require.Refusal("fadeTime", $"{Subject}: no piece of the log is longer than such a fade.");
        double share = asked.Target / asked.TargetPerShare;
        double rarest = Math.Max(counts.ShareOfOne, counts.ShareAtFloor) * asked.TargetPerShare;
        string limit =
            asked.IsRate ? $"a mean time of {Require.Show(1 / rarest, 3)}" : $"a probability of {Require.Show(rarest, 3)}";
        Require.That(
            asked.Target >= LogVerdict.NearlyOne * rarest,
            name,
            $"{Subject}: the log shows nothing rarer than {limit}. Leave the method out, and the model goes further.");
        return counts.LevelOf(share)
            ?? throw Require.Refusal(name, $"{Subject}: at no threshold that the log shows are such fades so common.");
    }

    private static FoundThreshold Counted(Requirement asked, ReplayedLevel replayed)
    {
        Estimate level = replayed.Decibels;
        double x = new ThresholdScale(asked.Problem).OfLogPower(level.Value * Math.Log(10) / 10);
        double perX = ThresholdScale.DecibelsPerX;
        return new(x, level.Error / perX, (level.Value - level.Lower) / perX, (level.Upper - level.Value) / perX)
        {
            FitErrorDb = level.Error,
            Warnings = Warning.When(
                replayed.Seen.Events < ThresholdCounts.EventsThatBound,
                $"The log's fades at this threshold are worth only {Require.Show(replayed.Seen.Events, 2)} independent ones. A "
                + "longer log may well hold deeper fades, so the lower end of the interval is a guess."),
        };
    }
}
