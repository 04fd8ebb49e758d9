using FastFade.Core.Special;

namespace FastFade.Core.Laws;

/// <summary>
/// The length of a Gaussian vector with 2m components of one deviation, whose mean has length
/// <paramref name="offset"/>. Rayleigh, Rice and Nakagami are all of this kind, at every time.
/// </summary>
internal sealed class NoncentralChiLaw(double m, double offset, double deviation) : EnvelopeLaw
{
    public override double MeanPower => (offset * offset) + (2 * m * Variance);

    public override double PowerVariance => 4 * Variance * ((offset * offset) + (m * Variance));

    private double Variance => deviation * deviation;

    private protected override double DensityAt(double x) => Marcum.Density(m, offset / deviation, x / deviation) / deviation;

    private protected override double Below(double x) => Marcum.P(m, offset / deviation, x / deviation);

    private protected override double LogLaplace(double s) => LogLaplace(s, 2 * m, offset * offset, Variance);
}
