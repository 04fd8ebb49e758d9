using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>Beckmann's channel from I and Q, on the trace's own axes. Each has three coordinates, the last its mean.</summary>
internal sealed class BeckmannIqLikelihood : IqLikelihood
{
    /// <summary>Where each component's coordinates begin.</summary>
    private const int OfI = 0, OfQ = 3;

    public BeckmannIqLikelihood(Recording trace, TraceMoments moments)
        : base(trace, moments)
    {
        TraceMoments.Series i = Along(1, 0);
        TraceMoments.Series q = Along(0, 1);
        RequireNoise(i, q);
        Guess = [i.LogNoise, Math.Log(i.StepRate), i.Mean, q.LogNoise, Math.Log(q.StepRate), q.Mean];
    }

    public override double[] Guess { get; }

    public override ParameterTransform[] Transforms =>
    [
        .. ComponentTransforms(OfI, Parameter.K1, Parameter.Theta1, Parameter.Beta1),
        .. ComponentTransforms(OfQ, Parameter.K2, Parameter.Theta2, Parameter.Beta2),
    ];

    protected override Pair Parts(double[] point) =>
        new(Part(point, OfI, OfI + 1), Part(point, OfQ, OfQ + 1), MeanI: point[OfI + 2], MeanQ: point[OfQ + 2]);

    private ParameterTransform[] ComponentTransforms(int at, Parameter rate, Parameter mean, Parameter volatility)
    {
        // β² = 2k times the stationary variance.
        double LogVolatility(double[] point) =>
            (0.5 * (point[at + 1] + Math.Log(2 * Part(point, at, at + 1).Variance / Trace.SamplePeriod))) - Math.Log(Scale);
        return
        [
            RateTransform(rate, point => point[at + 1]),
            new(mean, point => point[at + 2], value => value / Scale),
            ParameterTransform.Positive(volatility, LogVolatility),
        ];
    }
}
