using FastFade.Core.Checks;
using FastFade.Logs.Recordings;
using FastFade.Simd.Lanes;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>The exact likelihood of samples of (I, Q). Each model says how its coordinates give the laws of the two.</summary>
/// <remarks>The coordinates are the logarithms of a step's noise and of k·Δt, and then what the model adds.</remarks>
internal abstract class IqLikelihood(Recording trace, TraceMoments moments) : Likelihood(trace, moments)
{
    /// <summary>A component with less than this share of the power is only rounding error.</summary>
    private const double MinVariance = 1e-24;

    public override bool ReadsPhase => true;

    public sealed override Terms At(double[] point)
    {
        Pair parts = Parts(point);
        return (from, to) => Sum(parts, from, to);
    }

    /// <summary>A component's transition, given the indices of its log-noise and its log-rate in a point.</summary>
    protected static AutoregressiveStep Part(double[] point, int noise, int rate) => new(StepRate(point[rate]), point[noise]);

    protected static void RequireNoise(TraceMoments.Series i, TraceMoments.Series q) => Require.That(
        i.Variance > MinVariance && q.Variance > MinVariance,
        "model",
        "The samples lie on one line of the (I, Q) plane, and every model needs noise in both. Fit their level.");

    /// <summary>The mean of the moments of I and Q. If the model has no mean, the squared mean counts as variance.</summary>
    protected static TraceMoments.Series Pooled(TraceMoments.Series i, TraceMoments.Series q, bool hasMean)
    {
        double squaredMean = hasMean ? 0 : (i.Mean * i.Mean) + (q.Mean * q.Mean);
        return new(Mean: 0, (i.Variance + q.Variance + squaredMean) / 2, (i.MeanSquareStep + q.MeanSquareStep) / 2);
    }

    protected abstract Pair Parts(double[] point);

    /// <summary>The moments of a·I + b·Q, in units of the RMS.</summary>
    protected TraceMoments.Series Along(double a, double b) =>
        TraceMoments.Series.Of(Trace.Count, n => Scale * ((a * Trace.First[n]) + (b * Trace.Second[n])));

    /// <summary>The power and the rate of a model whose two components share k.</summary>
    protected ParameterTransform[] PowerAndRate() =>
        [PowerTransform(point => Parts(point).Power), RateTransform(Parameter.Rate, point => point[1] + Math.Log(2))];

    [MethodImpl(Backends.HotLoop)]
    private double Sum(Pair parts, int from, int to)
    {
        var (stepI, stepQ, meanI, meanQ, shear) = parts;
        ReadOnlySpan<double> first = Trace.First;
        ReadOnlySpan<double> second = Trace.Second;
        double sum = 0;
        double beforeI = 0;
        double beforeQ = 0;
        double scale = Scale;
        for (int n = Math.Max(0, from - 1); n < to; n++)
        {
            double i = (scale * first[n]) - meanI;
            double q = (scale * second[n]) - meanQ - (shear * i);
            double gap = Trace.Gap(n);
            stepI.Over(gap);
            stepQ.Over(gap);
            sum += n < from ? 0 : stepI.LogDensity(beforeI, i) + stepQ.LogDensity(beforeQ, q);
            beforeI = i;
            beforeQ = q;
        }

        return sum;
    }

    /// <summary>The laws of I and of Q − shear·I, which are independent.</summary>
    protected sealed record Pair(AutoregressiveStep I, AutoregressiveStep Q, double MeanI = 0, double MeanQ = 0, double Shear = 0)
    {
        public double Power => Scattered + (MeanI * MeanI) + (MeanQ * MeanQ);

        public double RootK => double.Hypot(MeanI, MeanQ) / Math.Sqrt(Scattered);

        /// <summary>The root of the covariance's determinant, over its larger eigenvalue.</summary>
        public double AxisRatio => 2 * Math.Sqrt(I.Variance * Q.Variance)
            / (Scattered + double.Hypot((2 * I.Variance) - Scattered, 2 * Shear * I.Variance));

        private double Scattered => (I.Variance * (1 + (Shear * Shear))) + Q.Variance;
    }
}
