using FastFade.Core.Threading;

namespace FastFade.Core.ClosedForms;

/// <summary>The mean and the variance of a fade time under shadowing, from those at each local mean.</summary>
internal static class ShadowedMoments
{
    public static (Estimate Mean, Estimate Variance) Of(
        FadeProblem problem, Func<FadeProblem, (Estimate Mean, Estimate Variance)> steady, double target, ProgressMeter meter)
    {
        LocalMeanAverage<(Estimate Mean, Estimate Variance)> average = new(
            problem, steady, each => [each.Mean, each.Variance], target / 10, meter);
        return Of(average, each => each, problem.Horizon);
    }

    /// <summary>The law of total variance: the mean of the conditional variances, plus the variance of the means.</summary>
    /// <remarks>
    /// With μ the conditional mean, the second part is E[(μ − E μ)²] or E[(μ − E μ)·μ], whichever has the smaller error. The
    /// first has no cancellation, but unlike the second it does not vanish at low thresholds, where the nodes may end early.
    /// </remarks>
    public static (Estimate Mean, Estimate Variance) Of<T>(
        LocalMeanAverage<T> average, Func<T, (Estimate Mean, Estimate Variance)> moments, double horizon)
    {
        Estimate mean = average.Of(each => moments(each).Mean, horizon);
        Estimate BySquaredGap(T each)
        {
            var (own, variance) = moments(each);
            double gap = own.Value - mean.Value;
            return Estimate.Around(variance.Value + (gap * gap), variance.Error + (2 * Math.Abs(gap) * own.Error));
        }

        Estimate ByGapTimesOwn(T each)
        {
            var (own, variance) = moments(each);
            double gap = own.Value - mean.Value;
            double ofProduct = (Math.Abs(gap + own.Value) * own.Error) + (own.Value * mean.Error);
            return Estimate.Around(variance.Value + (gap * own.Value), variance.Error + ofProduct);
        }

        if (average.All.ToArray() is [var only])
        {
            return moments(only);
        }

        Estimate first = average.Of(BySquaredGap, horizon * horizon);
        Estimate second = average.Of(ByGapTimesOwn, horizon * horizon);
        return (mean, first.Error <= second.Error ? first : second);
    }
}
