using FastFade.Core.Dynamics;

namespace FastFade.Pde.Projections;

/// <summary>The equation dR = a(t, R) dt + b(t, R) dW that stands for a channel's power.</summary>
internal abstract class ProjectedPower(Projection projection)
{
    /// <summary>The projection in use: the exact one, where none was named.</summary>
    public Projection Kind { get; } = projection == Projection.None ? Projection.Exact : projection;

    /// <summary>Whether the power is a Markov process already, so that projecting changes nothing.</summary>
    public abstract bool IsLossless { get; }

    public virtual bool DependsOnTime => false;

    /// <summary>Whether each evaluation of the coefficients is a quadrature, and so takes microseconds.</summary>
    public virtual bool NeedsQuadrature => false;

    public static ProjectedPower Of(FadeProblem problem, Projection projection) => problem.Channel.Markov switch
    {
        { Power: { } process } => new OwnPower(process, projection),
        { Pair: { } pair } => new ProjectedPair(problem, pair, projection),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    /// <summary>The coefficients at a time. At 0 after a fixed start, they are their limit.</summary>
    public abstract PowerCoefficients At(double time);

    private sealed class OwnPower(SquareRootProcess process, Projection projection) : ProjectedPower(projection)
    {
        public override bool IsLossless => true;

        public override PowerCoefficients At(double time) =>
            new(process.Inflow, process.PowerRate, RateGap: 0, process.Diffusivity, DiffusivityGap: 0, Moments: null);
    }
}
