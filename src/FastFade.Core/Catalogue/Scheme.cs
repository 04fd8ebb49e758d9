namespace FastFade;

/// <summary>How a path moves from one sample to the next.</summary>
public enum Scheme
{
    /// <summary>A draw from the true transition law, with no bias at any step size.</summary>
    Exact,

    /// <summary>The Euler–Maruyama step. A power that it would take below 0 is set to 0.</summary>
    Euler,

    /// <summary>Milstein's step, with the same rule at 0. On (I, Q) the noise is additive, and it equals Euler's.</summary>
    Milstein,
}
