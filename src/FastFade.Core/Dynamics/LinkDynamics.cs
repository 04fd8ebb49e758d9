using System.Numerics;
using FastFade.Core.Checks;
using FastFade.Core.Laws;

namespace FastFade.Core.Dynamics;

/// <summary>
/// A channel that is not Markov: one with a spectrum, a moving line of sight or shadowing, or with antennas that do not
/// reduce to one, or a wideband one.
/// </summary>
/// <param name="branch">One branch. Under a spectrum only its stationary law counts, and not its rate.</param>
/// <param name="link">What is left to add to it. Branches that reduce to one are in the branch already.</param>
internal sealed class LinkDynamics(MarkovDynamics branch, Link link) : ChannelDynamics
{
    /// <summary>What keeps it from being Markov, for a message.</summary>
    private string Memory => link switch
    {
        { Band: not null } => "a delay profile",
        { InterfererDb: not null } => "an interferer",
        { Tries.Count: > 1 } or { Tries.Hops: > 1 } => "tries or hops",
        { IsWideband: true } => "these antennas",
        { Spectrum: not null } => "a spectrum",
        { LineOfSightDopplerHz: not 0 } => "a moving line of sight",
        { Branches: > 1 } => "these branches",
        { Motion: not null } => "a moving local mean",
        _ => "shadowing",
    };

    public override string WhyNotMarkov => $"it needs a Markov channel, and one with {Memory} is not";

    public override double? Rate => link.Spectrum is null ? branch.Rate : null;

    /// <summary>
    /// The law of the combined envelope, where that is the length of a Gaussian vector with a closed form. Null for any other.
    /// </summary>
    public override EnvelopeLaw? ClosedLaw
    {
        get
        {
            if (!link.IsSumOfSquares)
            {
                return null;
            }

            if (link.Branches == 1)
            {
                return branch.ClosedLaw;
            }

            if (!link.AddsIndependentBranches || branch.Pair is not { IsIsotropic: true, InPhase: var part })
            {
                return null;
            }

            return new NoncentralChiLaw(link.Branches, Math.Sqrt(link.Branches) * part.Mean, Math.Sqrt(part.StationaryVariance));
        }
    }

    public override void Check(Start start)
    {
        Require.That(
            start.IsStationary, nameof(start), $"No single point fixes the state of a channel with {Memory}. Leave it out.");
        branch.Check(start);
    }

    public override EnvelopeLaw LawAt(double time, Start start) => ClosedLaw ?? throw Require.Refusal(
        link.CauseOfNoLaw.Name,
        "This channel's envelope has no law in closed form. The moments give its outage.");

    public override double PowerAutocovariance(double lag, double time, Start start)
    {
        Require.That(
            link.AddsPowers,
            link.WidebandSetting?.Name ?? "combining",
            "Only like branches of a flat channel, whose powers add, have a covariance in closed form. Simulate it.");
        double steady = link.Branches * (OfTwoBranches(lag, 1) + ((link.Branches - 1) * OfTwoBranches(lag, link.Correlation)));

        // With a local mean G, Cov(GR, G'R') = E[GG']·Cov(R, R') + Cov(G, G')·E[R]².
        double meanPower = link.Branches * branch.LawAt(0, start).MeanPower;
        var (meanProduct, covariance) = LocalMeanMoments.Across(link, lag);
        return (meanProduct * steady) + (covariance * meanPower * meanPower);
    }

    /// <summary>For jointly Gaussian x and y with covariance c, Cov(x², y²) = 2c² + 4c·E[x]·E[y].</summary>
    private double OfTwoBranches(double lag, double correlation)
    {
        var turn = Complex.FromPolarCoordinates(1, -Math.Tau * link.LineOfSightDopplerHz * lag);
        double OfPart(Component part)
        {
            Complex rho = link.Spectrum?.Correlation(lag) ?? part.Autocorrelation(lag);
            Complex c = correlation * part.StationaryVariance * rho;
            return (2 * c.Magnitude * c.Magnitude) + (4 * (c * turn).Real * part.Mean * part.Mean);
        }

        return branch.Parts.Sum(OfPart) * 2 * branch.HalfDimension / branch.Parts.Count;
    }
}
