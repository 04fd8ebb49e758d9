using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Estimators.Distribution;

namespace FastFade.Estimators.Margins;

/// <summary>The threshold of a probability in a window, by a rare-event method or by Monte Carlo on a link.</summary>
internal static class SampledMargin
{
    /// <summary>The paths of a cheap run, which is good to some 10%: by the tilt, and by subset simulation.</summary>
    private const long CheapTiltedPaths = 20_000, CheapSubsetPaths = 500_000;

    /// <summary>A cheap run of Monte Carlo has this many paths on the rarer side, where it is on the target.</summary>
    private const double CheapHits = 400;

    /// <param name="problem">The channel and the window.</param>
    /// <param name="probability">The value to meet.</param>
    /// <param name="options">The caller's, with the method and the one fade time.</param>
    /// <param name="meter">Is told of the progress.</param>
    public static Margin Run(FadeProblem problem, double probability, DistributionOptions options, ProgressMeter meter)
    {
        double fadeTime = options.At![0];
        long cheapPaths = options.Method switch
        {
            DistributionMethod.GaussianTilt or DistributionMethod.RateBound => CheapTiltedPaths,
            DistributionMethod.Subset => CheapSubsetPaths,
            _ => (long)Math.Min(options.Paths ?? RunOptions.MaxPaths, CheapHits / Math.Min(probability, 1 - probability)),
        };
        ThresholdScale scale = new(problem);
        double workPerPath = DistributionMethods.WorkPerPath(new(scale.At(scale.First), options));
        SampledSearch.Point Measure(double x, SampledSearch.Effort effort, int run)
        {
            DistributionOptions own = effort.Of(options, run, cheapPaths, workPerPath, errorPerNoise: 1 - probability);
            FadeTimeDistribution result = DistributionMethods.Run(scale.At(x), own, meter.OfUnknownMany(run));
            Estimate chance = result.Exceeding(fadeTime);
            double miss = Elementary.LogOdds(chance.Value) - Elementary.LogOdds(probability);
            return new(x, miss, double.IsFinite(miss) ? chance.RelativeError / (1 - chance.Value) : 0, result);
        }

        SampledSearch search = new(scale, Measure);
        var (x, error, last) = search.Run() ?? throw Require.Refusal(
            "probability", $"The method {options.Method.Word()} found no threshold for it. Try more paths, or another method.");

        // The last run was made beside the threshold, so its probability is moved along the slope too.
        FadeProblem found = scale.At(x);
        double spread = Math.Exp(Gaussian.Quantile975 * last.Noise * (1 - probability));
        Estimate reached = new(
            probability, probability * last.Noise * (1 - probability), probability / spread, Math.Min(1, probability * spread));
        PointCurve curve = new(new Dictionary<double, Estimate> { [fadeTime] = reached });
        var (envelope, decibels) = scale.Estimates(found.Threshold, error);
        DistributionMethod method = ((FadeTimeDistribution)last.Result).Method;
        FadeTimeDistribution there = new(found, options, method, curve, last.Result.IsApproximate) { Paths = last.Paths };
        return new(options, there)
        {
            Threshold = envelope,
            ThresholdDb = decibels,
            Paths = search.Paths,
            Converged = last.Result.Converged,
            IsApproximate = last.Result.IsApproximate,
            Warnings = last.Result.Warnings,
        };
    }
}
