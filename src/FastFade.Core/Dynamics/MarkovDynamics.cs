using FastFade.Core.Laws;

namespace FastFade.Core.Dynamics;

/// <summary>Dynamics with a state of one or two numbers, on which the next sample depends alone: the papers' channels.</summary>
internal abstract class MarkovDynamics : ChannelDynamics
{
    /// <summary>The Gaussian components whose squares make the power: I and Q, or one that stands for many alike.</summary>
    public abstract IReadOnlyList<Component> Parts { get; }

    /// <summary>m: half the number of components that the parts stand for.</summary>
    public abstract double HalfDimension { get; }

    /// <summary>The start at which the power is 0.</summary>
    public abstract Start Origin { get; }

    public override double? Rate => Parts[0].ReversionRate == Parts[^1].ReversionRate ? 2 * Parts[0].ReversionRate : null;

    /// <summary>The dynamics with the fewest parts that give the same envelope.</summary>
    public MarkovDynamics Simplest => Power ?? this;

    /// <summary>Whether the phase matters to the envelope's future, so that the state is a point of the plane.</summary>
    public bool IsPlanar => Simplest.Parts.Count > 1;

    /// <summary>Whether the power is the square of one component that has a mean.</summary>
    public virtual bool IsOffCentre => false;

    /// <summary>The largest k.</summary>
    public double FastestReversion => Parts.Max(part => part.ReversionRate);

    /// <summary>Whether every part is random, so that the state has a density.</summary>
    public bool HasNoise => Parts.All(part => part.Volatility > 0);

    /// <summary>Whether any part is random.</summary>
    public bool HasAnyNoise => Parts.Any(part => part.Volatility > 0);

    /// <summary>For each part, the step that draws its first sample.</summary>
    public abstract IReadOnlyList<LinearStep> Entries(Start start);

    /// <summary>These dynamics with their envelope multiplied by a gain.</summary>
    public abstract MarkovDynamics Amplified(double gain);

    protected static Component Amplified(Component part, double gain) =>
        new(part.ReversionRate, gain * part.Mean, gain * part.Volatility);
}
