using FastFade.Core.ClosedForms;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>The rate of all of a link's fades, however short: by quadrature where that gives it, and otherwise sampled.</summary>
internal static class AllFades
{
    /// <summary>The closed forms are good to 1e-5, so their average over the shadowing aims no lower.</summary>
    private const double AverageError = 1e-4;

    /// <summary>A step on the plane takes a tenth of a second, so only a few are quick.</summary>
    private const int MaxStepsOnPlane = 10;

    /// <summary>The outage alone, or null where it has no closed form.</summary>
    public static Estimate? Outage(FadeProblem problem, ProgressMeter meter)
    {
        if (!problem.Channel.HasFastFading)
        {
            return ScoreCrossings.Outage(problem);
        }

        FadeProblem frozen = problem.WithChannel(problem.Channel.Frozen);
        LinkCrossings link = new(frozen.Channel);
        ExceedanceRate[] Steady(FadeProblem steady) => [new(Rate: default, link.Outage(steady.Threshold))];
        return link.Law is null ? null : ExactRates.OverShadowing(frozen, Steady, MeanFadeTime.Rounding * 10, meter)[0].Outage;
    }

    /// <summary>
    /// By closed forms where those are quick, by the tilt where it takes the link, and else by subset simulation.
    /// </summary>
    public static Offer<ExceedanceRates> OfferFor(FadeProblem problem, RunOptions options) =>
        OfferFor(new(problem, options.SharedWith(new FadeOptions())));

    /// <inheritdoc cref="OfferFor(FadeProblem, RunOptions)"/>
    public static Offer<ExceedanceRates> OfferFor(Request<FadeOptions> request)
    {
        request = request with { Problem = request.Problem.OfDrawnShape() };
        var (problem, options, _) = request;
        if (!problem.Channel.HasFastFading)
        {
            ExceedanceRate OfScore() => new(ScoreCrossings.Rate(problem), ScoreCrossings.Outage(problem));
            return new(Work: 0, _ => new(options, FadeMethod.Exact, OfScore()));
        }

        LinkCrossings link = new(problem.Channel);
        double? period = problem.Horizon / problem.Steps;
        bool isSlow = period is not null && link.Centred is null && LocalMeanAverage.CostOf(problem).Nodes > MaxStepsOnPlane;
        ExceedanceRates Closed(ProgressMeter meter)
        {
            ExceedanceRate[] Steady(FadeProblem steady) =>
                [new(link.Rate(steady.Threshold, period, meter.Cancellation), link.Outage(steady.Threshold))];
            return new(options, FadeMethod.Exact, ExactRates.OverShadowing(problem, Steady, AverageError, meter));
        }

        if (!isSlow && link.HasRate(period))
        {
            return new(Work: 0, Closed);
        }

        if (Unsupported.NotOfNormals(problem.Channel) is { } reason)
        {
            return reason;
        }

        Request<FadeOptions> ofAll = request with { FadeTime = 0 };
        if (problem.Channel.Wideband is not null)
        {
            return WidebandRates.OfferFor(ofAll, WidebandRates.DefaultFor(problem.Channel));
        }

        var tilt = problem.Channel.Gaussian is null ? null : TiltedRates.Of(problem, 0).OfferFor(ofAll);
        var offer = tilt is { IsSupported: true } ? tilt : SubsetRates.OfferFor(ofAll);
        ExceedanceRates Sampled(ProgressMeter meter)
        {
            ExceedanceRates sampled = offer.Run!(meter);
            sampled.All[0] = new(sampled.All[0].Rate, Outage(problem, meter) ?? sampled.All[0].Outage);
            return sampled;
        }

        return offer.UnsupportedReason ?? offer with { Run = Sampled };
    }
}
