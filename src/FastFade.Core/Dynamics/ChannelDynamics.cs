namespace FastFade.Core.Dynamics;

/// <summary>What a channel is to a method: its law in time, without the engineer's parameters that it was built from.</summary>
internal abstract class ChannelDynamics
{
    /// <summary>These dynamics as I and Q with an exponential correlation, or null where they are not.</summary>
    public virtual GaussianPair? Pair => null;

    /// <summary>Why a method for Markov channels cannot take these, as a clause. Null where it can.</summary>
    public virtual string? WhyNotMarkov => null;

    /// <summary>Why a method that works on <see cref="Pair"/> cannot take these, likewise.</summary>
    public string? WhyNoPair => Pair is null ? WhyNotMarkov ?? "it works on I and Q, and this channel has only a power" : null;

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
