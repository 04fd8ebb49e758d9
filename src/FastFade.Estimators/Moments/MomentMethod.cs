namespace FastFade;

/// <summary>How the moments of the fade time are computed.</summary>
public enum MomentMethod
{
    /// <summary>Chaos where the channel has I and Q and that is quick, and quadrature otherwise.</summary>
    /// <remarks>
    /// The exact method takes over where chaos misses its accuracy, and in long windows. A link whose variance quadrature does
    /// not give takes that from Monte Carlo.
    /// </remarks>
    Auto,

    /// <summary>The mean, from the outage probability. For a Rayleigh or Nakagami link it gives the variance too.</summary>
    Quadrature,

    /// <summary>That mean, and the variance from the fade indicator's Wiener chaos expansion. Not for Nakagami.</summary>
    Chaos,

    /// <summary>The mean and variance of the sampled fade time, on simulated paths.</summary>
    MonteCarlo,

    /// <summary>
    /// The continuous fade time's mean and atom at 0, from paths on the problem's steps and the bridges between them.
    /// </summary>
    Bridge,

    /// <summary>The mean and the variance of any Markov channel, from the renewal equation, in a window of any length.</summary>
    Exact,
}
