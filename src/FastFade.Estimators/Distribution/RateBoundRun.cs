using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Flows;
using FastFade.Estimators.Methods;

namespace FastFade.Estimators.Distribution;

using Offer = Offer<Func<ProgressMeter, FadeTimeDistribution>>;

/// <summary>Bounds the chance of a long fade in a window by the mean number of them that it holds.</summary>
/// <remarks>
/// A window has a run of r faded samples only if it begins with one, or if one follows a clear sample at one of N − r places.
/// </remarks>
internal static class RateBoundRun
{
    /// <summary>Above this, even fades that come independently leave the bound more than 5% too high.</summary>
    private const double Loose = 0.1;

    public static Offer OfferFor(Request<DistributionOptions> request)
    {
        var (problem, options, _) = request;
        Obstacle? obstacle =
            Obstacles.When(options.Quantity != FadeQuantity.Longest, "Method", "it bounds the longest fade, and not the total")
            ?? Obstacles.When(options.At is null, nameof(options.At), "it takes one fade time in each run, so give those")
            ?? Obstacles.When(!problem.Start.IsStationary, "start", "it needs a stationary start")
            ?? Obstacles.SinglePrecision(options);
        if (obstacle is not null)
        {
            return obstacle;
        }

        double[] times = [.. options.At!.Where(problem.CanExceed).Distinct()];
        FadeOptions ofFades = options.SharedWith(new FadeOptions());
        FadeProblem longRun = problem.WithWindow(problem.SamplePeriod, steps: 1);
        var offer = FadeMethods.DefaultOffer(new(longRun, ofFades, times.DefaultIfEmpty().Max()));
        FadeTimeDistribution Run(ProgressMeter meter) =>
            Bound(problem, options, times, times.Length > 0 ? offer.Plan!(longRun, times, ofFades, meter) : new([]));
        return offer.Obstacle ?? new Offer(offer.Work * times.Length, Run) { WorkPerPath = offer.WorkPerPath };
    }

    private static FadeTimeDistribution Bound(FadeProblem problem, DistributionOptions options, double[] times, FadeFlows found)
    {
        // A flow's outage is the chance of the run, and its rate for r − 1 slots.
        Estimate Expected(double fadeTime, FadeFlow flow)
        {
            double rest = Math.Max(0, problem.Slots + 1 - (2.0 * problem.RunToExceed(fadeTime))) * problem.SamplePeriod;
            return Estimate.Around(flow.Outage.Value + (rest * flow.Rate.Value), flow.Outage.Error + (rest * flow.Rate.Error));
        }

        Estimate[] numbers = [.. times.Zip(found.All, Expected)];
        var points = options.At!.Distinct().ToDictionary(time => time, _ => Estimate.Certain(0));
        foreach (var (time, number) in times.Zip(numbers))
        {
            points[time] = Estimate.Within(number.Value, Math.Min(1, number.Error), 1) with { Lower = 0 };
        }

        IEnumerable<string> loose = times.Zip(numbers).Where(pair => pair.Second.Value > Loose).Select(pair =>
            $"At w = {Require.Show(pair.First)} a window holds {Require.Show(pair.Second.Value, 3)} such fades on average. "
            + $"If they came independently, the probability would be {Require.Show(-Elementary.ExpM1(-pair.Second.Value), 3)}.");
        return new(problem, options, DistributionMethod.RateBound, new PointCurve(points))
        {
            Paths = found.Paths,
            Converged = found.Converged,
            Warnings =
            [
                "This is an upper bound, from the rate of long fades, and the error is that of the bound. "
                + "It is nearly met where such fades are rare and do not cluster.",
                .. loose,
                .. found.Warnings,
            ],
        };
    }
}
