namespace FastFade;

/// <summary>The moments of a fade time.</summary>
public sealed class FadeTimeMoments : Computation
{
    internal FadeTimeMoments(MomentOptions options, MomentMethod method, Estimate mean)
        : base(options) => (Method, Mean) = (method, mean);

    /// <summary>
    /// The method that ran. The bridge's results are of the continuous fade time, though its problem has steps.
    /// </summary>
    public MomentMethod Method { get; }

    /// <summary>E[Z].</summary>
    public Estimate Mean { get; }

    /// <summary>Var Z, from chaos and Monte Carlo.</summary>
    public Estimate? Variance { get; internal init; }

    /// <summary>An approximation of P(Z(T) = 0), from the bridge. Its error covers the sampling alone.</summary>
    public Estimate? NoFade { get; internal init; }
}
