using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Likelihoods;

/// <summary>Rayleigh's and Rice's channels from I and Q. A line of sight adds its two coordinates, and so its angle.</summary>
internal sealed class IsotropicIqLikelihood : IqLikelihood
{
    private readonly bool hasLineOfSight;

    public IsotropicIqLikelihood(Recording trace, TraceMoments moments, bool hasLineOfSight)
        : base(trace, moments)
    {
        this.hasLineOfSight = hasLineOfSight;
        TraceMoments.Series i = Along(1, 0);
        TraceMoments.Series q = Along(0, 1);
        RequireNoise(i, q);
        TraceMoments.Series both = Pooled(i, q, hasMean: hasLineOfSight);
        double[] scattering = [both.LogNoise, Math.Log(both.StepRate)];
        Guess = hasLineOfSight ? [.. scattering, i.Mean, q.Mean] : scattering;
    }

    public override double[] Guess { get; }

    public override ParameterTransform[] Transforms => hasLineOfSight ? [.. PowerAndRate(), KFactor] : PowerAndRate();

    private ParameterTransform KFactor =>
        new(Parameter.KFactor, point => Parts(point).RootK, root => root * root) { IsRadius = true };

    protected override Pair Parts(double[] point)
    {
        AutoregressiveStep part = Part(point, noise: 0, rate: 1);
        return hasLineOfSight ? new(part, part, MeanI: point[2], MeanQ: point[3]) : new(part, part);
    }
}
