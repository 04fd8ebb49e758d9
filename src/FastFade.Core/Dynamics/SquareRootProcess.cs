using FastFade.Core.Checks;
using FastFade.Core.Laws;

namespace FastFade.Core.Dynamics;

/// <summary>
/// The square-root process dR = (2mβ² − 2kR)dt + 2β√R dW: the summed squares of 2m copies of a zero-mean component,
/// where 2m need not be a whole number. It is Nakagami's channel, and the power of Rayleigh's. It is also
/// that of independent branches of either under maximal ratio.
/// </summary>
/// <remarks>
/// Only a local mean's score has a part with a mean, at m = ½. It lies so far from 0 that its envelope is the part itself. The
/// exact method and the renewal equation take that, and nothing else does.
/// </remarks>
internal sealed class SquareRootProcess(double m, Component part) : MarkovDynamics
{
    public double M => m;

    /// <summary>One of the copies.</summary>
    public Component Part => part;

    /// <summary>Its part then has a mean, so that the equation above does not hold.</summary>
    public override bool IsOffCentre => part.Mean != 0;

    /// <summary>B = 2k, the rate at which the power reverts.</summary>
    public double PowerRate => 2 * part.ReversionRate;

    /// <summary>β², the variance that the envelope gains per unit of time.</summary>
    public double Diffusivity => part.Volatility * part.Volatility;

    /// <summary>The drift at R = 0, which is BΩ.</summary>
    public double Inflow => 2 * m * Diffusivity;

    public override SquareRootProcess Power => this;

    public override IReadOnlyList<Component> Parts { get; } = [part];

    public override double HalfDimension => m;

    public override Start Origin => Start.AtEnvelope(0);

    /// <summary>The step that draws the first sample, with all of a fixed start's envelope in one component.</summary>
    public LinearStep Entry(Start start) => part.Entry(start.Power is { } power ? Math.Sqrt(power) : null);

    public override IReadOnlyList<LinearStep> Entries(Start start) => [Entry(start)];

    public override SquareRootProcess Amplified(double gain) => new(m, Amplified(part, gain));

    public override void Check(Start start) => Require.That(
        start.IsStationary || start.IsEnvelope,
        nameof(start),
        "Nakagami's channel, like the sum of several branches, has no one I and Q. Give the start as one envelope value.");

    public override EnvelopeLaw LawAt(double time, Start start)
    {
        LinearStep leading = Entry(start).Then(part.Transition(time));
        return new NoncentralChiLaw(m, leading.Offset, leading.Deviation);
    }

    public override double PowerAutocovariance(double lag, double time, Start start) =>
        LawAt(time, start).PowerVariance * Math.Exp(-PowerRate * lag);
}
