namespace FastFade;

/// <summary>How a gradient is computed.</summary>
public enum GradientMethod
{
    /// <summary>The best method that fits. The result names it.</summary>
    Auto,

    /// <summary>From the closed form for the mean, and from the exact solver for a tail.</summary>
    Exact,

    /// <summary>Malliavin weights on simulated paths, which for a tail are guided. Unbiased. Not for Nakagami.</summary>
    Malliavin,

    /// <summary>
    /// Differences on common random numbers, for any link. The error covers the bias of the step, except for the total of a
    /// Markov channel.
    /// </summary>
    Difference,
}
