using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>The simple statistics of a trace that a fit starts from.</summary>
internal sealed class TraceMoments
{
    public TraceMoments(Recording trace)
    {
        Power = Series.Of(trace.Count, trace.Power);
        for (int n = 1; n < trace.Count; n++)
        {
            Repeats += trace.First[n] == trace.First[n - 1] && trace.Power(n) == trace.Power(n - 1) ? 1 : 0;
        }
    }

    public Series Power { get; }

    /// <summary>The samples that equal the one before.</summary>
    public int Repeats { get; }

    /// <summary>The mean and variance of a sequence, and the mean square of its steps.</summary>
    public sealed record Series(double Mean, double Variance, double MeanSquareStep)
    {
        /// <summary>Bounds on 1 minus the correlation of neighbours, which keep the rate above 0 and finite.</summary>
        private const double MinLoss = 1e-15, MaxLoss = 0.98;

        /// <summary>The correlation's decay rate times the sample period, as estimated from neighbouring samples.</summary>
        public double StepRate => -Elementary.Log1P(-Math.Clamp(MeanSquareStep / (2 * Variance), MinLoss, MaxLoss));

        /// <summary>The logarithm of the variance that a step adds, at that rate.</summary>
        public double LogNoise => Math.Log(Variance * -Elementary.ExpM1(-2 * StepRate));

        public static Series Of(int count, Func<int, double> at)
        {
            RunningMoments moments = default;
            double steps = 0;
            double before = at(0);
            for (int n = 0; n < count; n++)
            {
                double value = at(n);
                moments.Add(value);
                steps += (value - before) * (value - before);
                before = value;
            }

            return new(moments.Mean, moments.PopulationVariance, steps / (count - 1));
        }
    }
}
