using System.Numerics;
using FastFade.Core.Special;

namespace FastFade.Core.Dynamics;

/// <summary>
/// A channel seen as independent, stationary Gaussian processes, whose squares make its power. Every channel with a whole 2m
/// can be seen so, a Markov one too, and others through a <see cref="Map"/>.
/// Shadowing is not in the processes.
/// </summary>
/// <remarks>
/// Branches with one correlation c are an orthogonal mixture of independent eigen-branches. The first of those is the branches'
/// sum over √L. It has 1 + (L − 1)c times their variance, and all of the line of sight. The others have 1 − c times it.
/// Maximal ratio needs no mixing, since an orthogonal mixture keeps the summed power.
/// </remarks>
/// <param name="branch">One branch of the model. Under a spectrum only its stationary law counts, and not its rate.</param>
/// <param name="link">The spectrum and the antennas.</param>
/// <param name="wideband">The gains of a wideband link, which take the place of the eigen-branches.</param>
internal sealed class GaussianLink(MarkovDynamics branch, Link link, WidebandLink? wideband = null)
{
    public Link Link => link;

    /// <summary>Null for a flat link with like branches.</summary>
    public WidebandLink? Wideband => wideband;

    /// <summary>The real processes of one branch: I and Q, or Nakagami's 2m.</summary>
    public int ProcessesPerBranch { get; } = (int)(2 * branch.HalfDimension);

    public int Processes => wideband?.Processes ?? link.Branches * ProcessesPerBranch;

    /// <summary>
    /// The real processes that must be drawn together: I and Q under an asymmetric spectrum, and otherwise one.
    /// </summary>
    public int Components => link.Spectrum?.IsAsymmetric == true ? 2 : 1;

    /// <summary>
    /// Whether the level is a sum of squares, or the largest of several. The tilts and the filter in floats need that.
    /// </summary>
    public bool IsQuadratic => WhyNotQuadratic is null;

    /// <summary>The reason where it is not, as a clause.</summary>
    public string? WhyNotQuadratic => this switch
    {
        { Link.Motion: not null } => "it needs a local mean that is frozen",
        { Map: not null } => "it needs 2m to be a whole number",
        { Link.AddsPowers: true } or { Link.Combining: Combining.Selection, Wideband: null } => null,
        _ => "it needs maximal ratio or selection",
    };

    /// <summary>What gives each branch's power its true law, where the processes are those of another m. Else null.</summary>
    public PowerMap? Map { get; init; }

    /// <summary>The link without what only moves each sample's threshold: a moving local mean, and one branch's map.</summary>
    public GaussianLink UnderOwnThresholds =>
        new(branch, link with { Motion = null }, wideband) { Map = link.Branches == 1 ? null : Map };

    /// <summary>The number of those sums.</summary>
    public int Sums => link.AddsPowers ? 1 : link.Branches;

    /// <summary>Whether every process is random.</summary>
    public bool HasNoise => branch.HasNoise;

    /// <summary>Whether all processes have one correlation in time. Only the iq model's may differ.</summary>
    public bool HasOneCorrelation => branch.Rate is not null;

    /// <summary>The line of sight at time 0, as I + iQ.</summary>
    public Complex LineOfSight { get; } = new(branch.Parts[0].Mean, branch.Parts[^1].Mean);

    /// <summary>The frequency by which its gains must be turned to be those of the channel. Powers do not depend on it.</summary>
    public double OffsetHz { get; private init; }

    /// <summary>Processes with the same envelope, whose spectrum has its middle at 0 Hz.</summary>
    public GaussianLink AtBaseband =>
        new(branch, link.AtBaseband(LineOfSight != 0), wideband)
        {
            OffsetHz = OffsetHz + (link.Spectrum?.CentreHz ?? 0),
            Map = Map,
        };

    /// <summary>The deviation of the scattering in one process of an eigen-branch.</summary>
    public double Deviation(int eigenBranch, int process)
    {
        double share = eigenBranch == 0 ? 1 + ((link.Branches - 1) * link.Correlation) : 1 - link.Correlation;
        return Math.Sqrt(share * PartOf(process).StationaryVariance);
    }

    /// <summary>ρ of one process across a lag that is not negative, with the same bits on every system.</summary>
    public Complex Correlation(int process, double lag) =>
        link.Spectrum?.Correlation(lag) ?? Portable.Exp(-PartOf(process).ReversionRate * lag);

    /// <summary>The factor by which the line of sight turns in some time.</summary>
    public Complex Turn(double time)
    {
        var (sin, cos) = Portable.SinCosTurns(link.LineOfSightDopplerHz * time);
        return new(cos, sin);
    }

    /// <summary>
    /// The mean of the first eigen-branch at a time. Its first process has the real part, and its second the other.
    /// </summary>
    public Complex Mean(double time) => Math.Sqrt(link.Branches) * LineOfSight * Turn(time);

    private Component PartOf(int process) => branch.Parts[Math.Min(process, branch.Parts.Count - 1)];
}
