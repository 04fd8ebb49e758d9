namespace FastFade;

/// <summary>A channel that is defined by its power alone.</summary>
internal sealed class NakagamiChannel(double m, double meanPower, double rate)
    : Channel(ChannelModel.Nakagami, meanPower, rate, m)
{
    internal override PowerProcess PowerProcess { get; } =
        new(m, new Component(rate / 2, 0, Math.Sqrt(rate * meanPower / (2 * m))));

    internal override void Check(Start start) =>
        Require.That(
            start.IsStationary || start.IsEnvelope,
            nameof(start),
            "Nakagami has no I and Q. Give the start as one envelope value.");

    private protected override EnvelopeLaw Marginal(double time, Start start)
    {
        LinearStep part = PowerProcess.Entry(start).Then(PowerProcess.Part.Transition(time));
        return new NoncentralChiLaw(PowerProcess.M, part.Offset, part.Deviation);
    }

    private protected override double Autocovariance(double lag, double time, Start start) =>
        Marginal(time, start).PowerVariance * Math.Exp(-PowerProcess.Rate * lag);
}
