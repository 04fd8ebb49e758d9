using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;

namespace FastFade.Estimators.Distribution;

using Offer = Offer<FadeTimeDistribution>;

/// <summary>Bounds the chance of a long fade in a window by the mean number of them that it holds.</summary>
internal static class RateBoundEstimator
{
    /// <summary>Above this, even fades that come independently leave the bound more than 5% too high.</summary>
    private const double Loose = 0.1;

    public static Offer OfferFor(Request<DistributionOptions> request)
    {
        var (problem, options, _) = request;
        UnsupportedReason? reason =
            Unsupported.When(options.Quantity != FadeQuantity.Longest, "Method", "it bounds the longest fade, and not the total")
            ?? Unsupported.When(options.At is null, nameof(options.At), "it takes one fade time in each run, so give those")
            ?? Unsupported.When(!problem.Start.IsStationary, "start", "it needs a stationary start, so leave the start out")
            ?? Unsupported.SinglePrecision(options);
        if (reason is not null)
        {
            return reason;
        }

        double[] times = [.. options.At!.Where(problem.CanExceed).Distinct()];
        FadeProblem longRun = problem.WithWindow(problem.SamplePeriod, steps: 1);
        Request<FadeOptions> ofFades = request.Asking(new FadeOptions(), times.DefaultIfEmpty().Max()) with { Problem = longRun };
        Offer<ExceedanceRates> offer = FadeMethods.OfferFor(ofFades);
        WindowBound BoundAt(double time, ProgressMeter part) => WindowBound.Of(problem, ofFades with { FadeTime = time }, part);
        FadeTimeDistribution Run(ProgressMeter meter) =>
            Result(problem, options, times, [.. times.Select((time, index) => BoundAt(time, meter.Part(index, times.Length)))]);
        return offer.UnsupportedReason ?? new Offer(offer.Work * times.Length, Run) { WorkPerPath = offer.WorkPerPath };
    }

    private static FadeTimeDistribution Result(
        FadeProblem problem, DistributionOptions options, double[] times, WindowBound[] bounds)
    {
        var points = options.At!.Distinct().ToDictionary(time => time, _ => Estimate.Certain(0));
        foreach (var (time, bound) in times.Zip(bounds))
        {
            points[time] = bound.Probability with { Lower = 0 };
        }

        IEnumerable<string> loose = times.Zip(bounds).Where(pair => pair.Second.Probability.Value > Loose).Select(pair =>
            $"At w = {Require.Show(pair.First)} a window holds {Require.Show(pair.Second.MeanFades, 3)} such fades on average. "
            + $"If they came independently{(pair.Second.IsOfEachLocalMean ? " at each local mean" : "")}, "
            + $"the probability would be {Require.Show(pair.Second.IfIndependent, 3)}.");
        return new(problem, options, DistributionMethod.RateBound, new PointCurve(points))
        {
            Paths = bounds.Sum(bound => bound.Paths),
            Converged = bounds.All(bound => bound.Converged),
            Warnings =
            [
                "This is an upper bound, from the rate of long fades, and the error is that of the bound. "
                    + "It is nearly met where such fades are rare and do not cluster.",
                .. loose,
                .. bounds.SelectMany(bound => bound.Warnings).Distinct(),
            ],
        };
    }
}
