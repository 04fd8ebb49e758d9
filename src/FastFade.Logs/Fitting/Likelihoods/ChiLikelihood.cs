using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;
using FastFade.Logs.Recordings;
using FastFade.Simd.Lanes;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>The exact likelihood of a Rayleigh or Nakagami envelope, each of whose steps has a noncentral chi law.</summary>
/// <remarks>The coordinates are the logarithms of one component's noise in a step, of B·Δt, and of m.</remarks>
internal sealed class ChiLikelihood : Likelihood
{
    /// <summary>Ten times the largest m, so that the likelihood stays smooth at that bound. The result is clamped.</summary>
    private const double MaxShapeInSearch = 1e5;

    private readonly bool hasShape;

    public ChiLikelihood(Recording trace, TraceMoments moments, bool hasShape)
        : base(trace, moments)
    {
        this.hasShape = hasShape;
        int zero = hasShape ? Enumerable.Range(0, trace.Count).FirstOrDefault(n => trace.Power(n) == 0, -1) : -1;
        Require.That(
            zero < 0, "model", $"Sample {zero + 1} is exactly 0, which Nakagami's m cannot explain. Remove it, or use rice.");
        double shapeByMoments = Math.Pow(moments.Power.Mean, 2) / moments.Power.Variance;
        double m = hasShape ? Math.Clamp(shapeByMoments, ChannelSettings.M.Min, ChannelSettings.M.Max) : 1;
        double stepRate = moments.Power.StepRate;
        double noise = -Elementary.ExpM1(-stepRate) / (2 * m);
        Guess = hasShape ? [Math.Log(noise), Math.Log(stepRate), Math.Log(m)] : [Math.Log(noise), Math.Log(stepRate)];
    }

    public override double[] Guess { get; }

    public override double Min => hasShape ? Math.Log(ChannelSettings.M.Min) : base.Min;

    public override ParameterTransform[] Transforms =>
    [
        PowerTransform(point => 2 * Shape(point) * Part(point).Variance),
        RateTransform(Parameter.Rate, point => point[1]),
        .. hasShape ? (ParameterTransform[])[ParameterTransform.Positive(Parameter.M, point => point[2])] : [],
    ];

    public override Terms At(double[] point)
    {
        var bessel = BesselTable.OfLogarithm(Shape(point) - 1);
        return (from, to) => Sum(Part(point), Shape(point), bessel, from, to);
    }

    private static AutoregressiveStep Part(double[] point) => new(StepRate(point[1]) / 2, point[0]);

    private double Shape(double[] point) => hasShape ? Math.Min(MaxShapeInSearch, Math.Exp(point[2])) : 1;

    [MethodImpl(Backends.HotLoop)]
    private double Sum(AutoregressiveStep step, double m, BesselTable bessel, int from, int to)
    {
        double sum = 0;
        double before = Scale * Trace.Envelope(Math.Max(0, from - 1));
        for (int n = from; n < to; n++)
        {
            double after = Scale * Trace.Envelope(n);
            step.Over(Trace.Gap(n));
            sum += step.LogDensity(before, after) - ((m - 0.5) * step.LogVariance) + (m == 1 ? 0 : 2 * (m - 1) * Math.Log(after))
                + bessel.LogReduced(step.Decay * before * after * step.Precision);
            before = after;
        }

        return sum;
    }
}
