using System.Numerics;

namespace FastFade.Pde.Renewal;

/// <summary>The time τ at which a fade time first exceeds some w. P(Z &gt; w) is the chance that τ lies in the window.</summary>
internal interface IPassageTransform
{
    /// <summary>ln E[e^(−sτ)], to the right of the imaginary axis. Threads may call it at once.</summary>
    /// <param name="s">The transform's variable.</param>
    /// <param name="earliest">The minimum of τ: w in continuous time, or else the time of the last sample needed.</param>
    Complex LogAt(Complex s, double earliest);
}
