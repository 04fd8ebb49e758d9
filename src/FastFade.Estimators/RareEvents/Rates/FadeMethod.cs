namespace FastFade;

/// <summary>How the rates of long fades are computed.</summary>
public enum FadeMethod
{
    /// <summary>The exact method where it fits, and else the tilt or, where that fails, subset simulation.</summary>
    Auto,

    /// <summary>
    /// Quadrature, for an exponential correlation with one branch, branches that reduce to one, or independent selected ones.
    /// </summary>
    Exact,

    /// <summary>Importance sampling by a tilt of one run's power, for any channel with a whole 2m.</summary>
    GaussianTilt,

    /// <summary>Subset simulation, for the same channels with a sample period. It suits fades of many Doppler cycles.</summary>
    Subset,

    /// <inheritdoc cref="DistributionMethod.Replay"/>
    Replay,
}
