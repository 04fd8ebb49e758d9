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
}
