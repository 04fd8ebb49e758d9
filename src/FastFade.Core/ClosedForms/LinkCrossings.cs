using System.Numerics;
using FastFade.Core.Dynamics;
using FastFade.Core.Laws;
using FastFade.Core.Special;

namespace FastFade.Core.ClosedForms;

/// <summary>The outage and the rate of fades of a link with no shadowing, where quadrature gives them.</summary>
/// <remarks>Selection among independent branches is faded when all are, so one branch gives its statistics.</remarks>
internal sealed class LinkCrossings
{
    /// <summary>
    /// Below this, 1 − |ρ|² is the first term of its series to eight digits, where the subtraction would lose them.
    /// </summary>
    private const double SmallDecorrelation = 1e-8;

    /// <summary>A smaller |ρ|² changes no digit.</summary>
    private const double NoCorrelation = 1e-40;

    /// <summary>The relative error of an integral around the threshold's circle.</summary>
    private const double Tolerance = 1e-10;

    private readonly MarkovDynamics branch;
    private readonly Link link;

    /// <summary>False where a moving local mean or a mapped power changes the fades, so that only the law holds.</summary>
    private readonly bool hasOwnPaths;

    /// <param name="channel">A channel, whose shadowing is left out.</param>
    public LinkCrossings(Channel channel)
    {
        Link steady = channel.Link.WithoutShadowing();
        Selected = steady.SelectsIndependentBranches ? steady.Branches : 1;
        (branch, link) = LinkReduction.Of(channel.Branch, Selected > 1 ? steady.WithOneBranch() : steady);
        hasOwnPaths = channel is { Link.Motion: null, Map: null };
        Law = new LinkDynamics(branch, link).ClosedLaw;
    }

    /// <summary>The independent branches of which the strongest is taken, or 1.</summary>
    public int Selected { get; }

    /// <summary>The envelope's law on one such branch, or null where it has no closed form.</summary>
    public EnvelopeLaw? Law { get; }

    /// <summary>One such branch as a Markov channel, or null where it is not Markov.</summary>
    public MarkovDynamics? Markov => hasOwnPaths && link == Link.None ? branch : null;

    /// <summary>The equation of one such branch's power. Null unless it has zero mean and isotropic scattering.</summary>
    public SquareRootProcess? Centred => hasOwnPaths && link is { Branches: 1, IsWideband: false } ? branch.Power : null;

    /// <summary>About the highest Doppler frequency, measured from the middle of the spectrum's band.</summary>
    public double DopplerScale => link.Spectrum is { } spectrum ? spectrum.Centred.EdgeHz : branch.FastestReversion;

    private bool HasLineOfSight => branch.Parts.Any(part => part.Mean != 0);

    /// <summary>Whether <see cref="Rate"/> can be computed. A null period means continuous time.</summary>
    public bool HasRate(double? period)
    {
        if (Law is null || !branch.HasNoise || !hasOwnPaths)
        {
            return false;
        }

        if (period is not { } lag)
        {
            return link.Spectrum is not null && (link.Branches == 1 || RelativeShift == 0);
        }

        // With a static line of sight, two samples have a Markov channel's joint law if their correlation is real and positive.
        bool isLikeMarkov = link.LineOfSightDopplerHz == 0 && Correlation(lag) is { Real: > 0, Imaginary: 0 };
        return link.Branches == 1 && (!HasLineOfSight || isLikeMarkov);
    }

    public Estimate Outage(double threshold)
    {
        double outage = Math.Pow(Law!.Outage(threshold), Selected);
        return Estimate.Within(outage, (Selected * MeanFadeTime.Rounding * outage) + MeanFadeTime.Underflow, 1);
    }

    /// <summary>The fades that begin in a unit of time.</summary>
    public Estimate Rate(double threshold, double? period, CancellationToken cancellation)
    {
        double outage = Law!.Outage(threshold);
        if (period is not { } lag)
        {
            return ByRice(threshold).Times(Selected * Math.Pow(outage, Selected - 1));
        }

        double likeLag = Markov is null ? -LogPowerCorrelation(lag) / (2 * branch.FastestReversion) : lag;
        Estimate entering = LevelCrossings.Entering(branch, threshold, likeLag, cancellation);
        return ForAll(outage, entering).Times(1 / lag);
    }

    /// <summary>log |ρ|² across a lag, which keeps its digits however short that is.</summary>
    public double LogPowerCorrelation(double lag)
    {
        if (link.Spectrum is not { } spectrum)
        {
            return -2 * branch.FastestReversion * lag;
        }

        // The phases of a band far from 0 Hz have lost digits.
        Spectrum drawn = spectrum.IsFarOffCentre ? spectrum.Centred : spectrum;
        double decorrelation = Math.Pow(Math.Tau * spectrum.SpreadHz * lag, 2);
        return decorrelation < SmallDecorrelation
            ? -decorrelation
            : Math.Log(Math.Max(NoCorrelation, Math.Pow(drawn.Correlation(lag).Magnitude, 2)));
    }

    /// <summary>P(A on all selected branches) − P(B on all of them), where the event B implies A.</summary>
    /// <param name="whole">P(A) on one branch.</param>
    /// <param name="rest">P(A) − P(B) on one branch.</param>
    public Estimate ForAll(double whole, Estimate rest)
    {
        if (Selected == 1 || whole == 0)
        {
            return rest;
        }

        double logShareOfPart = Elementary.Log1P(-Math.Min(1, rest.Value / whole));
        double value = -Math.Pow(whole, Selected) * Elementary.ExpM1(Selected * logShareOfPart);
        return Estimate.Within(value, (Selected * Math.Pow(whole, Selected - 1) * rest.Error) + MeanFadeTime.Underflow, 1);
    }

    /// <summary>The line of sight's Doppler shift minus the scattering's mean, or 0 with no line of sight.</summary>
    private double RelativeShift => HasLineOfSight ? link.LineOfSightDopplerHz - link.Spectrum!.MeanHz : 0;

    private Complex Correlation(double lag) => link.Spectrum?.Correlation(lag) ?? 1;

    /// <summary>Rice's formula: the density on the threshold's circle, times the mean outward speed there.</summary>
    /// <remarks>In a frame that turns at the scattering's mean frequency, its velocity is independent of its value.</remarks>
    private Estimate ByRice(double threshold)
    {
        double angularSpread = Math.Tau * link.Spectrum!.SpreadHz;
        if (RelativeShift != 0 || branch.Pair is { IsIsotropic: false })
        {
            return AroundCircle(branch.Pair!, threshold, angularSpread);
        }

        double rate = Law!.Density(threshold) * angularSpread * Math.Sqrt(branch.Parts[0].StationaryVariance / Math.Tau);
        return Estimate.Within(rate, (MeanFadeTime.Rounding * rate) + MeanFadeTime.Underflow, double.PositiveInfinity);
    }

    private Estimate AroundCircle(GaussianPair pair, double threshold, double angularSpread)
    {
        var (i, q) = pair.ComponentsAt(0, Start.Stationary);
        double speedOfLineOfSight = Math.Tau * RelativeShift * i.Offset;
        double AtAngle(double angle)
        {
            // Q has no mean, and the line of sight moves along it. So the two sides of the I axis add up to a mean |speed|.
            var (sin, cos) = Math.SinCos(angle);
            double drift = Math.Abs(speedOfLineOfSight * sin);
            double spread = angularSpread * double.Hypot(i.Deviation * cos, q.Deviation * sin);
            double speed = (2 * spread * Gaussian.Density(drift / spread)) + (drift * (1 - (2 * Gaussian.Above(drift / spread))));
            return threshold * i.FoldedDensity(threshold * cos) * q.FoldedDensity(threshold * sin) / 2 * speed;
        }

        var (rate, error) = Quadrature.Over(AtAngle, QuarterCircle.Edges(threshold, q, i), Tolerance);
        return Estimate.Within(rate, error + (Tolerance * rate) + MeanFadeTime.Underflow, double.PositiveInfinity);
    }
}
