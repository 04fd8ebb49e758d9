namespace FastFade;

/// <summary>The family that a <see cref="Channel"/> was built from.</summary>
public enum ChannelModel
{
    /// <summary>Scattering alone, equal in I and Q.</summary>
    Rayleigh,

    /// <summary>Scattering and a line of sight.</summary>
    Rice,

    /// <summary>Scattering alone, weaker in Q than in I. Also called Nakagami-q.</summary>
    Hoyt,

    /// <summary>Any two independent Ornstein–Uhlenbeck components.</summary>
    Beckmann,

    /// <summary>Nakagami-m: a square-root process for the power, with no I and Q.</summary>
    Nakagami,

    /// <summary>No fast fading: the level is the local mean alone.</summary>
    Steady,

    /// <summary>Optical turbulence: Nakagami's fading, times a local mean with a gamma law.</summary>
    GammaGamma,

    /// <summary>Rain attenuation, with the time behaviour of ITU-R P.1853-2 and no fast fading.</summary>
    Rain,
}
