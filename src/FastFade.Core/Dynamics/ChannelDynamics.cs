namespace FastFade.Core.Dynamics;

/// <summary>What a channel is to a method: its law in time, without the engineer's parameters that it was built from.</summary>
/// <remarks>
/// A method that works on one kind of dynamics only declares a <see cref="DynamicsNeed{T}"/>, and gets that kind as an argument.
/// </remarks>
internal abstract class ChannelDynamics
{
    /// <summary>These dynamics as I and Q with an exponential correlation, or null where they are not.</summary>
    public virtual GaussianPair? Pair => null;

    /// <summary>The equation of the power, where the power alone is a Markov process: Rayleigh and Nakagami.</summary>
    public virtual SquareRootProcess? Power => null;

    /// <summary>B = 2k, the rate at which the scattered power decorrelates. Null where no one rate does.</summary>
    public abstract double? Rate { get; }

    /// <summary>The long-run law of the envelope, or null where that has no closed form.</summary>
    public virtual EnvelopeLaw? ClosedLaw => LawAt(0, Start.Stationary);

    /// <summary>Refuses a start that does not suit these dynamics.</summary>
    public abstract void Check(Start start);

    /// <summary>The law of the envelope at a time after a start.</summary>
    public abstract EnvelopeLaw LawAt(double time, Start start);

    /// <summary>The covariance of the power at a time with the power a lag later.</summary>
    public abstract double PowerAutocovariance(double lag, double time, Start start);
}
