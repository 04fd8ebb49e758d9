namespace FastFade;

/// <summary>
/// A number in a problem that can be varied. The threshold's envelope level and a fixed start stay as they are.
/// </summary>
public enum Parameter
{
    /// <summary>k1, the reversion rate of I.</summary>
    K1,

    /// <summary>θ1, the long-run mean of I.</summary>
    Theta1,

    /// <summary>β1, the volatility of I.</summary>
    Beta1,

    /// <summary>k2, the reversion rate of Q.</summary>
    K2,

    /// <summary>θ2, the long-run mean of Q.</summary>
    Theta2,

    /// <summary>β2, the volatility of Q.</summary>
    Beta2,

    /// <summary>γ, as an envelope level.</summary>
    Threshold,

    /// <summary>Ω, the mean power, at a fixed rate and shape.</summary>
    MeanPower,

    /// <summary>B, at a fixed mean power and shape.</summary>
    Rate,

    /// <summary>Rice's linear K.</summary>
    KFactor,

    /// <summary>Hoyt's q.</summary>
    Q,

    /// <summary>Nakagami's m.</summary>
    M,

    /// <summary>The largest Doppler shift of Clarke's or a flat spectrum.</summary>
    DopplerHz,

    /// <summary>The deviation of a Gaussian spectrum.</summary>
    DopplerSigmaHz,

    /// <summary>The deviation of the local mean in dB.</summary>
    ShadowingDb,

    /// <summary>The line of sight's own Doppler shift.</summary>
    LosDopplerHz,

    /// <summary>The correlation of any two branches' complex gains.</summary>
    BranchCorrelation,

    /// <summary>The line of sight's angle to the motion, in degrees.</summary>
    LosAngleDeg,

    /// <summary>The delay spread of TDL-A to TDL-E, in ns.</summary>
    DelaySpreadNs,

    /// <summary>The band of one message in MHz, at a fixed number of subcarriers.</summary>
    BandwidthMhz,

    /// <summary>The time between two tries of a message.</summary>
    RepetitionGap,

    /// <summary>The hops' spacing, in MHz.</summary>
    HopMhz,

    /// <summary>The interferer's mean power over the noise, in dB.</summary>
    InterfererDb,

    /// <summary>The correlation time of a moving local mean.</summary>
    ShadowingTime,

    /// <summary>α of gamma-gamma turbulence, the shape of its large scales.</summary>
    Alpha,

    /// <summary>β of gamma-gamma turbulence, the shape of its small scales.</summary>
    Beta,
}
