namespace FastFade;

/// <summary>How the distribution of the fade time is computed.</summary>
public enum DistributionMethod
{
    /// <summary>The best method that fits the problem. The result names it.</summary>
    Auto,

    /// <summary>Counts faded samples on simulated paths. It cannot see probabilities much below 1 over the paths.</summary>
    MonteCarlo,
}
