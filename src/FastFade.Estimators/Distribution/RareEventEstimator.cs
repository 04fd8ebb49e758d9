using FastFade.Core.Results;
using FastFade.Core.Threading;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents;

namespace FastFade.Estimators.Distribution;

using Offer = Offer<FadeTimeDistribution>;
using Request = Request<DistributionOptions>;

/// <summary>Runs a rare-event method at each fade time that was asked for, as a part of the distribution.</summary>
internal static class RareEventEstimator
{
    public static Offer OfferFor(Request request, DistributionMethod method)
    {
        if (request.Options.At is not { } times)
        {
            return new UnsupportedReason(nameof(request.Options.At), "it estimates one fade time in each run, so give those");
        }

        Offer<TailEstimate> offer = TailMethods.OfferFor(TailRequest(request, method));
        return offer.UnsupportedReason
            ?? new Offer(offer.Work * times.Count, meter => Run(request, method, meter))
            {
                WorkPerPath = offer.WorkPerPath,
                Locate = offer.Locate,
            };
    }

    /// <summary>The request for a tail at the longest of the fade times.</summary>
    public static Request<TailOptions> TailRequest(Request request, DistributionMethod method)
    {
        var (problem, options, _) = request;
        TailMethod ofTail = method == DistributionMethod.Subset ? TailMethod.Subset : TailMethod.GaussianTilt;
        TailOptions tail = new() { Method = ofTail, Quantity = options.Quantity };
        double longest = TailMethods.Longest(problem, options.At!);
        return request.Asking(tail, longest) with { TargetProbability = request.TargetProbability };
    }

    private static FadeTimeDistribution Run(Request request, DistributionMethod method, ProgressMeter meter)
    {
        double[] times = [.. request.Options.At!.Distinct()];
        TailEstimate TailAt(double time, int index) =>
            TailMethods.Run(TailRequest(request, method), [time], meter.Part(index, times.Length))[0];
        TailEstimate[] tails = [.. times.Select(TailAt)];
        PointCurve curve = new(times.Zip(tails).ToDictionary(pair => pair.First, pair => pair.Second.Probability));
        return new(request.Problem, request.Options, method, curve, isInexact: tails.Any(tail => tail.IsApproximate))
        {
            Paths = tails.Sum(tail => tail.Paths),
            Converged = tails.All(tail => tail.Converged),
            Warnings = [.. tails.SelectMany(tail => tail.Warnings).Distinct()],
        };
    }
}
