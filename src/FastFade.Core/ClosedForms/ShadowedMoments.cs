using FastFade.Core.Threading;

namespace FastFade.Core.ClosedForms;

/// <summary>The mean and the variance of a fade time under shadowing, from those of steady channels.</summary>
internal static class ShadowedMoments
{
    public static (Estimate Mean, Estimate Variance) Of(
        FadeProblem problem, Func<FadeProblem, (Estimate Mean, Estimate Variance)> steady, double target, ProgressMeter meter)
    {
        LocalMeanAverage<(Estimate Mean, Estimate Variance)> average = new(
            problem, steady, each => [each.Mean, each.Variance], target / 10, meter);
        return Of(average, each => each, problem.Horizon);
    }

    /// <summary>The variance is the mean of the steady ones, plus the variance of the steady means.</summary>
    public static (Estimate Mean, Estimate Variance) Of<T>(
        LocalMeanAverage<T> average, Func<T, (Estimate Mean, Estimate Variance)> moments, double horizon)
    {
        Estimate mean = average.Of(each => moments(each).Mean, horizon);
        Estimate AboutMean(T each)
        {
            var (own, variance) = moments(each);
            double gap = own.Value - mean.Value;
            return Estimate.Around(variance.Value + (gap * gap), variance.Error + (2 * Math.Abs(gap) * own.Error));
        }

        return (mean, average.Of(AboutMean, horizon * horizon));
    }
}
