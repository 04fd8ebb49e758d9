namespace FastFade;

/// <summary>How the correlation of a moving local mean falls with the lag, for a correlation time T.</summary>
public enum ShadowingSpectrum
{
    /// <summary>e^(−lag/T), as for shadowing along a route (Gudmundson, 1991).</summary>
    Exponential,

    /// <summary>e^(−(lag/T)²), whose paths are smooth, as for optical turbulence.</summary>
    Gaussian,
}
