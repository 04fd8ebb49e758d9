namespace FastFade;

/// <summary>How the distribution of the fade time is computed.</summary>
public enum DistributionMethod
{
    /// <summary>
    /// For a Markov channel, the backward equation or the exact method. For any other, the cheapest method that can see the
    /// event. The result names it.
    /// </summary>
    Auto,

    /// <summary>Counts faded samples on simulated paths. It cannot see probabilities much below 1 over the paths.</summary>
    MonteCarlo,

    /// <summary>The law of the sampled fade time by quadrature, with relative accuracy at any depth and any length.</summary>
    Exact,

    /// <summary>The law of the continuous fade time. It is an approximation only where a projection is given.</summary>
    BackwardEquation,

    /// <summary>Monte Carlo on paths of a <see cref="ChaosExpansion"/>. It is an approximation, and never the default.</summary>
    Chaos,

    /// <summary><see cref="TailMethod.GaussianTilt"/> at each fade time that is asked for.</summary>
    GaussianTilt,

    /// <summary><see cref="TailMethod.Subset"/> at each fade time that is asked for.</summary>
    Subset,

    /// <summary>
    /// An upper bound for the longest fade, from the rate of long fades. It is nearly met where it is small, and costs the same
    /// in any window. It is marked as an approximation.
    /// </summary>
    RateBound,

    /// <summary>Counts in the log that the channel was fitted to, with no model. The intervals allow for correlation.</summary>
    Replay,
}
