namespace FastFade;

/// <summary>
/// Whether (I, Q) is replaced by one equation for the power (Ben Amar et al., 2025). That changes nothing for Rayleigh and
/// Nakagami. For the other models it is an approximation, and its tail can be far off.
/// </summary>
public enum Projection
{
    /// <summary>The channel's own dynamics.</summary>
    None,

    /// <summary>The drift and variance are their expectations given the power. This keeps the power's law at each time.</summary>
    Exact,

    /// <summary>For Rice: the drift is its best straight line in the power. This keeps the mean power only.</summary>
    Affine,
}
