namespace FastFade;

/// <summary>How the distribution of the fade time is computed.</summary>
public enum DistributionMethod
{
    /// <summary>
    /// The backward equation for a continuous fade time. For a sampled one, the exact method where that takes a few seconds
    /// at most, and Monte Carlo otherwise. The result names it.
    /// </summary>
    Auto,

    /// <summary>Counts faded samples on simulated paths. It cannot see probabilities much below 1 over the paths.</summary>
    MonteCarlo,

    /// <summary>The law of the sampled fade time by quadrature, with relative accuracy however far into the tail.</summary>
    Exact,

    /// <summary>The law of the continuous fade time. It projects Rice, Hoyt and Beckmann, so it approximates those.</summary>
    BackwardEquation,

    /// <summary>Monte Carlo on paths of a <see cref="ChaosExpansion"/>. It is an approximation, and never the default.</summary>
    Chaos,

    /// <summary><see cref="TailMethod.GaussianTilt"/> at each fade time that is asked for.</summary>
    GaussianTilt,

    /// <summary><see cref="TailMethod.Subset"/> at each fade time that is asked for.</summary>
    Subset,
}
