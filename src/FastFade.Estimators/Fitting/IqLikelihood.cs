using static FastFade.Parameter;

namespace FastFade;

/// <summary>
/// The exact likelihood of samples of (I, Q). The angle of Rice's line of sight or of Hoyt's axes is fitted too.
/// </summary>
/// <remarks>The coordinates are the logarithms of a step's noise and of k·Δt, and then what the model adds.</remarks>
internal sealed class IqLikelihood : Likelihood
{
    private readonly ChannelModel model;

    public IqLikelihood(SignalTrace trace, TraceMoments moments, ChannelModel model)
        : base(trace, moments)
    {
        this.model = model;
        TraceMoments.Series Along(double cos, double sin) =>
            TraceMoments.Series.Of(trace.Count, n => Scale * ((cos * trace.First[n]) + (sin * trace.Second[n])));
        var (i, q) = (Along(1, 0), Along(0, 1));
        double shear =
            model == ChannelModel.Hoyt ? (Along(1, 1).MeanSquareStep - Along(1, -1).MeanSquareStep) / (4 * i.MeanSquareStep) : 0;
        q = model == ChannelModel.Hoyt ? Along(-shear, 1) : q;
        Require.That(
            i.Variance > 1e-24 && q.Variance > 1e-24,
            nameof(model),
            "The samples lie on one line of the (I, Q) plane, and every model needs noise in both. Fit their level.");

        // Where the model has a mean of 0, the trace's mean counts as scatter.
        double centre = model is ChannelModel.Rayleigh or ChannelModel.Hoyt ? (i.Mean * i.Mean) + (q.Mean * q.Mean) : 0;
        TraceMoments.Series both = new(0, (i.Variance + q.Variance + centre) / 2, (i.MeanSquareStep + q.MeanSquareStep) / 2);
        Guess = model switch
        {
            ChannelModel.Rayleigh => [both.LogNoise, Math.Log(both.Pull)],
            ChannelModel.Rice => [both.LogNoise, Math.Log(both.Pull), i.Mean, q.Mean],
            ChannelModel.Hoyt => [i.LogNoise, Math.Log(both.Pull), q.LogNoise, shear],
            _ => [i.LogNoise, Math.Log(i.Pull), i.Mean, q.LogNoise, Math.Log(q.Pull), q.Mean],
        };
    }

    public override double[] Guess { get; }

    public override Reading[] Readings => model == ChannelModel.Beckmann
        ? [.. ComponentReadings(0, K1, Theta1, Beta1), .. ComponentReadings(3, K2, Theta2, Beta2)]
        : [PowerReading(point => Parts(point).Power), RateReading(Rate, point => point[1] + Math.Log(2)), .. ShapeReading];

    private Reading[] ShapeReading => model switch
    {
        ChannelModel.Rice => [new(KFactor, point => Parts(point).RootK, root => root * root, 0, 1e10) { IsRadius = true }],
        ChannelModel.Hoyt =>
            [new(Q, point => -Math.Log(Parts(point).AxisRatio), radius => Math.Exp(-radius), 1e-10, 1) { IsRadius = true }],
        _ => [],
    };

    public override Terms At(double[] point)
    {
        Pair parts = Parts(point);
        return (from, to) => Sum(parts, from, to);
    }

    private Reading[] ComponentReadings(int at, Parameter rate, Parameter mean, Parameter volatility) =>
    [
        RateReading(rate, point => point[at + 1]),
        new(mean, point => point[at + 2], value => value / Scale, -Require.Largest, Require.Largest),
        Reading.Positive(volatility, point =>
            (0.5 * (point[at + 1] + Math.Log(2 * Part(point, at, at + 1).Variance / Trace.SamplePeriod))) - Math.Log(Scale)),
    ];

    private static Reversion Part(double[] point, int noise, int rate) => new(Pull(point[rate]), point[noise]);

    private Pair Parts(double[] point) => model switch
    {
        ChannelModel.Rayleigh => new(Part(point, 0, 1), Part(point, 0, 1)),
        ChannelModel.Rice => new(Part(point, 0, 1), Part(point, 0, 1), point[2], point[3]),
        ChannelModel.Hoyt => new(Part(point, 0, 1), Part(point, 2, 1), Shear: point[3]),
        _ => new(Part(point, 0, 1), Part(point, 3, 4), point[2], point[5]),
    };

    [MethodImpl(Backends.HotLoop)]
    private double Sum(Pair parts, int from, int to)
    {
        var (stepI, stepQ, meanI, meanQ, shear) = parts;
        ReadOnlySpan<double> first = Trace.First, second = Trace.Second;
        double sum = 0, beforeI = 0, beforeQ = 0, scale = Scale;
        for (int n = Math.Max(0, from - 1); n < to; n++)
        {
            double i = (scale * first[n]) - meanI, q = (scale * second[n]) - meanQ - (shear * i), gap = Trace.Gap(n);
            stepI.Over(gap);
            stepQ.Over(gap);
            sum += n < from ? 0 : stepI.LogDensity(beforeI, i) + stepQ.LogDensity(beforeQ, q);
            (beforeI, beforeQ) = (i, q);
        }

        return sum;
    }

    /// <summary>The laws of I and of Q − shear·I, which are independent.</summary>
    private sealed record Pair(Reversion I, Reversion Q, double MeanI = 0, double MeanQ = 0, double Shear = 0)
    {
        public double Power => Scattered + (MeanI * MeanI) + (MeanQ * MeanQ);

        public double RootK => double.Hypot(MeanI, MeanQ) / Math.Sqrt(Scattered);

        /// <summary>The root of the covariance's determinant, over its larger eigenvalue.</summary>
        public double AxisRatio => 2 * Math.Sqrt(I.Variance * Q.Variance)
            / (Scattered + double.Hypot((2 * I.Variance) - Scattered, 2 * Shear * I.Variance));

        private double Scattered => (I.Variance * (1 + (Shear * Shear))) + Q.Variance;
    }
}
