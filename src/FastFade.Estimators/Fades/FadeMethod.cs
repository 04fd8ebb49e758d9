namespace FastFade;

/// <summary>How the rates of long fades are computed.</summary>
public enum FadeMethod
{
    /// <summary>The exact method where it fits, and otherwise the tilt. The result names it.</summary>
    Auto,

    /// <summary>
    /// Quadrature, for an exponential correlation with one branch, branches that reduce to one, or independent selected ones.
    /// </summary>
    Exact,

    /// <summary>Importance sampling by a tilt of one run's power, for any channel with a whole 2m.</summary>
    GaussianTilt,
}
