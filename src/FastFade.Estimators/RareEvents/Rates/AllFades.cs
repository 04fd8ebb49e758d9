using FastFade.Core.ClosedForms;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.RareEvents.Rates;

/// <summary>The rate of all of a link's fades, however short: by quadrature where that gives it, and otherwise sampled.</summary>
internal static class AllFades
{
    /// <summary>The closed forms are good to 1e-5, so their average over the shadowing aims no lower.</summary>
    private const double AverageError = 1e-4;

    /// <summary>The outage alone, or null where it has no closed form.</summary>
    public static Estimate? Outage(FadeProblem problem, ProgressMeter meter)
    {
        LinkCrossings link = new(problem.Channel);
        ExceedanceRate[] Steady(FadeProblem steady) => [new(Rate: default, link.Outage(steady.Threshold))];
        return link.Law is null ? null : ExactRates.OverShadowing(problem, Steady, MeanFadeTime.Rounding * 10, meter)[0].Outage;
    }

    /// <summary>Whether both the outage and the rate have a closed form that is quick.</summary>
    /// <remarks>A step on the plane takes a tenth of a second, which is too long for each of a hundred local means.</remarks>
    private static bool IsClosed(FadeProblem problem)
    {
        LinkCrossings link = new(problem.Channel);
        bool isSlow = problem is { Steps: not null, Channel.Link.IsShadowed: true } && link.Centred is null;
        return !isSlow && link.HasRate(problem.Horizon / problem.Steps);
    }

    public static ExceedanceRates Of(FadeProblem problem, RunOptions options, ProgressMeter meter) =>
        Of(new(problem, options.SharedWith(new FadeOptions()), FadeTime: 0), meter);

    public static ExceedanceRates Of(Request<FadeOptions> request, ProgressMeter meter)
    {
        var (problem, options, _) = request;
        if (!IsClosed(problem))
        {
            Offer<ExceedanceRates> tilt = TiltedRates.Of(problem, fadeTime: 0).OfferFor(request with { FadeTime = 0 });
            ExceedanceRates sampled = tilt.Run!(meter);
            sampled.All[0] = new(sampled.All[0].Rate, Outage(problem, meter) ?? sampled.All[0].Outage);
            return sampled;
        }

        LinkCrossings link = new(problem.Channel);
        double? period = problem.Horizon / problem.Steps;
        ExceedanceRate[] Steady(FadeProblem steady) =>
            [new(link.Rate(steady.Threshold, period, meter.Cancellation), link.Outage(steady.Threshold))];
        return new(options, FadeMethod.Exact, ExactRates.OverShadowing(problem, Steady, AverageError, meter));
    }
}
