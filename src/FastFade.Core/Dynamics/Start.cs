using FastFade.Core.Checks;

namespace FastFade;

/// <summary>The state of a channel at time 0. The default is <see cref="Stationary"/>.</summary>
public readonly record struct Start
{
    private Start(double inPhase, double quadrature, bool isEnvelope)
    {
        InPhase = inPhase;
        Quadrature = quadrature;
        IsEnvelope = isEnvelope;
    }

    /// <summary>A random start, drawn from the channel's long-run law.</summary>
    public static Start Stationary => default;

    /// <summary>Whether the start is drawn from the long-run law.</summary>
    public bool IsStationary => InPhase is null;

    /// <summary>I at time 0, or null for a stationary start. A start at an envelope lies on the I axis.</summary>
    public double? InPhase { get; }

    /// <summary>Q at time 0, or null for a stationary start.</summary>
    public double? Quadrature { get; }

    internal bool IsEnvelope { get; }

    /// <summary>I² + Q², rounded as the kernels round it, so that every method agrees on a start at the threshold.</summary>
    internal double? Power => (InPhase, Quadrature) is ({ } i, { } q) ? Math.FusedMultiplyAdd(i, i, q * q) : null;

    /// <summary>A fixed start at (I, Q), for every model but Nakagami.</summary>
    public static Start At(double inPhase, double quadrature) =>
        new(Require.Finite(inPhase, "The start's I"), Require.Finite(quadrature, "The start's Q"), isEnvelope: false);

    /// <summary>A fixed start at an envelope, for Rayleigh and Nakagami, where the phase does not matter.</summary>
    public static Start AtEnvelope(double envelope) =>
        new(Require.NonNegative(envelope, "The starting envelope"), 0, isEnvelope: true);
}
