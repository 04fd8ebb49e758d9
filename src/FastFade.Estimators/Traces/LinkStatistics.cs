using FastFade.Estimators.Fades;
using FastFade.Estimators.Methods;
using FastFade.Estimators.RareEvents.Rates;
using FastFade.Logs.Fitting;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.Traces;

/// <summary>A fitted link's statistics, by the default methods of the rates of fades.</summary>
internal sealed class LinkStatistics : ILinkStatistics
{
    /// <summary>Where a link's rate of fades has no closed form, this many paths give it to a few per cent or better.</summary>
    private const int CrossingPaths = 200_000;

    /// <summary>The same for the rates that cost more, of which a fit needs several.</summary>
    private const int LongFadePaths = 30_000;

    public double Outage(Channel channel, double threshold, CancellationToken cancellation)
    {
        var problem = FadeProblem.OfLongRun(channel, Threshold.FromEnvelope(threshold), samplePeriod: null);
        return AllFades.Outage(problem, new(null, cancellation))!.Value.Value;
    }

    public double FadeRate(Channel channel, double threshold, double samplePeriod, int samples, CancellationToken cancellation)
    {
        var problem = FadeProblem.OfLongRun(channel, Threshold.FromEnvelope(threshold), samplePeriod);
        FadeOptions options = new() { Paths = CrossingPaths, Threads = 1, Backend = Backends.Resolve(Backend.Auto) };
        if (samples == 1 && channel is { Map: null, Link.Motion: null })
        {
            return AllFades.OfferFor(problem, options).Run!(new(null, cancellation)).All[0].Rate.Value;
        }

        Request<FadeOptions> request = new(problem, options with { Paths = LongFadePaths }, (samples - 1) * samplePeriod);
        return FadeMethods.Plan(request, cancellation).Run(new(null, cancellation)).All[0].Rate.Value;
    }
}
