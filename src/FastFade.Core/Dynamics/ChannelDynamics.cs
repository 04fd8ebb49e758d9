using FastFade.Core.Laws;

namespace FastFade.Core.Dynamics;

/// <summary>What a channel is to a method: its equation, without the engineer's parameters that it was built from.</summary>
/// <remarks>
/// Most members hold for every kind of dynamics, so most code need not know which kind it has. A method that works on one kind
/// only declares a <see cref="DynamicsNeed{T}"/>, and gets that kind as an argument.
/// </remarks>
internal abstract class ChannelDynamics
{
    /// <summary>These dynamics as I and Q, or null where they have no phase.</summary>
    public abstract GaussianPair? Pair { get; }

    /// <summary>The equation of the power, where the power alone is a Markov process: Rayleigh and Nakagami.</summary>
    public abstract SquareRootProcess? Power { get; }

    /// <summary>The Gaussian components whose squares make the power: I and Q, or one that stands for many alike.</summary>
    public abstract IReadOnlyList<Component> Parts { get; }

    /// <summary>m: half the number of components that the parts stand for.</summary>
    public abstract double HalfDimension { get; }

    /// <summary>The start at which the power is 0.</summary>
    public abstract Start Origin { get; }

    /// <summary>B = 2k, the rate at which the scattered power decorrelates. Null where the parts differ in k.</summary>
    public double? Rate => Parts[0].ReversionRate == Parts[^1].ReversionRate ? 2 * Parts[0].ReversionRate : null;

    /// <summary>The largest k.</summary>
    public double FastestReversion => Parts.Max(part => part.ReversionRate);

    /// <summary>Whether every part is random, so that the state has a density.</summary>
    public bool HasNoise => Parts.All(part => part.Volatility > 0);

    /// <summary>Whether any part is random.</summary>
    public bool HasAnyNoise => Parts.Any(part => part.Volatility > 0);

    /// <summary>For each part, the step that draws its first sample.</summary>
    public abstract IReadOnlyList<LinearStep> Entries(Start start);

    /// <summary>Refuses a start that does not suit these dynamics.</summary>
    public abstract void Check(Start start);

    /// <summary>The law of the envelope at a time after a start.</summary>
    public abstract EnvelopeLaw LawAt(double time, Start start);

    /// <summary>The covariance of the power at a time with the power a lag later.</summary>
    public abstract double PowerAutocovariance(double lag, double time, Start start);
}
