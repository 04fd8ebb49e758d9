namespace FastFade;

/// <summary>A channel of two independent Ornstein–Uhlenbeck components.</summary>
internal sealed class IqChannel(ChannelModel model, Component inPhase, Component quadrature, double meanPower, double? shape)
    : Channel(model, meanPower, inPhase.ReversionRate == quadrature.ReversionRate ? 2 * inPhase.ReversionRate : null, shape)
{
    public override Component InPhase => inPhase;

    public override Component Quadrature => quadrature;

    /// <summary>Whether the scattering has no preferred direction, as in Rayleigh and Rice.</summary>
    public bool IsIsotropic => Rate is not null && inPhase.Volatility == quadrature.Volatility;

    /// <summary>Whether both components are random, so that (I, Q) has a density.</summary>
    public bool HasNoise => inPhase.Volatility > 0 && quadrature.Volatility > 0;

    public double FastestReversion => Math.Max(inPhase.ReversionRate, quadrature.ReversionRate);

    internal override PowerProcess? PowerProcess =>
        IsIsotropic && inPhase.Mean == 0 && quadrature.Mean == 0 ? new(M: 1, inPhase) : null;

    /// <summary>The laws of I and Q at a time.</summary>
    public (LinearStep InPhase, LinearStep Quadrature) ComponentsAt(double time, Start start) =>
        (inPhase.Entry(start.InPhase).Then(inPhase.Transition(time)),
            quadrature.Entry(start.Quadrature).Then(quadrature.Transition(time)));

    internal override void Check(Start start)
    {
        Require.That(
            !start.IsStationary || double.IsFinite(MeanPower),
            nameof(start),
            "A component with a reversion rate of 0 has no stationary law. Give a fixed start as I,Q.");
        Require.That(
            !start.IsEnvelope || PowerProcess is not null,
            nameof(start),
            "The phase matters in this channel, so an envelope does not fix the start. Give it as I,Q.");
    }

    private protected override EnvelopeLaw Marginal(double time, Start start)
    {
        var (i, q) = ComponentsAt(time, start);
        return i.Deviation == q.Deviation
            ? new NoncentralChiLaw(m: 1, double.Hypot(i.Offset, q.Offset), i.Deviation)
            : new GaussianPairLaw(i, q);
    }

    private protected override double Autocovariance(double lag, double time, Start start)
    {
        // For jointly Gaussian x and y with covariance c, Cov(x², y²) = 2c² + 4c·E[x]·E[y].
        static double OfSquare(LinearStep now, LinearStep across)
        {
            double c = now.Variance * across.Decay;
            return (2 * c * c) + (4 * c * now.Offset * across.MeanFrom(now.Offset));
        }

        var (i, q) = ComponentsAt(time, start);
        return OfSquare(i, inPhase.Transition(lag)) + OfSquare(q, quadrature.Transition(lag));
    }
}
