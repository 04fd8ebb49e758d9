using FastFade.Core.Special;

namespace FastFade.Core.Laws;

/// <summary>The length of two independent Gaussians with unequal deviations: the laws of Hoyt and Beckmann.</summary>
internal sealed class GaussianPairLaw : EnvelopeLaw
{
    /// <summary>The smallest ratio of deviation to mean at which quadrature nodes still resolve seven digits.</summary>
    private const double MinResolved = 1e-9;

    private readonly LinearStep narrow;
    private readonly LinearStep wide;

    public GaussianPairLaw(LinearStep first, LinearStep second) =>
        (narrow, wide) = first.Deviation < second.Deviation ? (first, second) : (second, first);

    public override double MeanPower => Sum(part => (part.Offset * part.Offset) + part.Variance);

    public override double PowerVariance =>
        Sum(part => part.Variance * ((4 * part.Offset * part.Offset) + (2 * part.Variance)));

    /// <summary>Whether the narrow part is so narrow that no double near its mean resolves it.</summary>
    private bool NarrowIsFixed => narrow.Deviation <= MinResolved * Math.Abs(narrow.Offset);

    private protected override double DensityAt(double x)
    {
        if (NarrowIsFixed)
        {
            double height = QuarterCircle.HalfChord(x, narrow.Offset);
            return height > 0 || narrow.Offset == 0 ? wide.FoldedDensity(height) * (x > 0 ? x / height : 1) : 0;
        }

        return x * QuarterCircle.Nodes(x, narrow, wide).Sum(
            at => at.Weight * narrow.FoldedDensity(at.X) * wide.FoldedDensity(at.Y));
    }

    private protected override double Below(double x) =>
        NarrowIsFixed
            ? Within(QuarterCircle.HalfChord(x, narrow.Offset))
            : QuarterCircle.Nodes(x, narrow, wide).Sum(at => at.Weight * at.Y * narrow.FoldedDensity(at.X) * Within(at.Y));

    private protected override double LogLaplace(double s) =>
        Sum(part => LogLaplace(s, 1, part.Offset * part.Offset, part.Variance));

    /// <summary>The chance that the wide part lies within ±y.</summary>
    private double Within(double y) => Gaussian.Mass(wide.Offset / wide.Deviation, y / wide.Deviation);

    private double Sum(Func<LinearStep, double> term) => term(narrow) + term(wide);
}
