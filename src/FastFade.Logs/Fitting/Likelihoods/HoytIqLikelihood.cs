using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>Hoyt's channel from I and Q. It adds the noise of Q, and a shear that stands for the angle of its axes.</summary>
internal sealed class HoytIqLikelihood : IqLikelihood
{
    public HoytIqLikelihood(Recording trace, TraceMoments moments)
        : base(trace, moments)
    {
        // The regression of Q's steps on those of I, from the squares of their sum and of their difference.
        TraceMoments.Series i = Along(1, 0);
        double shear = (Along(1, 1).MeanSquareStep - Along(1, -1).MeanSquareStep) / (4 * i.MeanSquareStep);
        TraceMoments.Series q = Along(-shear, 1);
        RequireNoise(i, q);
        Guess = [i.LogNoise, Math.Log(Pooled(i, q, hasMean: false).StepRate), q.LogNoise, shear];
    }

    public override double[] Guess { get; }

    public override ParameterTransform[] Transforms =>
    [
        .. PowerAndRate(),
        new(Parameter.Q, point => -Math.Log(Parts(point).AxisRatio), radius => Math.Exp(-radius)) { IsRadius = true },
    ];

    protected override Pair Parts(double[] point) =>
        new(Part(point, noise: 0, rate: 1), Part(point, noise: 2, rate: 1), Shear: point[3]);
}
