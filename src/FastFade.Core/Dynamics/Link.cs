using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Dynamics;

/// <summary>What a real link adds to a model. The default adds nothing: it is the papers' channel.</summary>
internal sealed record Link
{
    /// <summary>ln 10 / 10.</summary>
    private const double NepersPerDecibel = 0.23025850929940458;

    public static Link None { get; } = new();

    /// <summary>Null for the exponential correlation of the model's own rate.</summary>
    public Spectrum? Spectrum { get; init; }

    public double LineOfSightDopplerHz { get; init => field = LinkSettings.LosDopplerHz.Check(value); }

    public int Branches { get; init => field = (int)LinkSettings.Branches.Check(value, "branches"); } = 1;

    public Combining Combining { get; init => field = Require.Defined(value, "combining"); }

    /// <summary>The correlation of any two branches' scattering. They share the line of sight.</summary>
    public double Correlation { get; init => field = LinkSettings.BranchCorrelation.Check(value); }

    /// <summary>σ of the local mean, which all branches share and which stays the same within a window.</summary>
    public double ShadowingDb { get; init => field = LinkSettings.ShadowingDb.Check(value); }

    /// <summary>The local mean's law, where it is given by its quantiles and not by σ.</summary>
    public LocalMeanQuantiles? Quantiles { get; init; }

    /// <summary>
    /// The steepest slope of <see cref="LogLocalMean"/>. For a lognormal law that is the deviation of the logarithm.
    /// </summary>
    public double ShadowingNepers => NepersPerDecibel * (Quantiles?.SteepestDb ?? ShadowingDb);

    public bool IsShadowed => ShadowingNepers > 0;

    /// <summary>Whether the level is the sum of the antennas' powers.</summary>
    public bool AddsPowers => Branches == 1 || Combining == Combining.MaximalRatio;

    /// <summary>
    /// Whether the level is the squared length of one Gaussian vector, as closed forms and the tilt of two samples need.
    /// </summary>
    public bool IsSumOfSquares => AddsPowers && !IsShadowed;

    /// <summary>The setting to name where the envelope's law has no closed form.</summary>
    public Setting CauseOfNoLaw => IsShadowed ? ShadowingSetting : LinkSettings.Branches;

    public bool AddsIndependentBranches => Combining == Combining.MaximalRatio && Correlation == 0;

    public bool SelectsIndependentBranches => Branches > 1 && Combining == Combining.Selection && Correlation == 0;

    private Setting ShadowingSetting => Quantiles is null ? LinkSettings.ShadowingDb : LinkSettings.LocalMeanDb;

    public Link WithOneBranch() => this with { Branches = 1, Combining = default, Correlation = 0 };

    public Link WithoutShadowing() => this with { ShadowingDb = 0, Quantiles = null };

    /// <summary>The link for a receiver that is tuned to the middle of its spectrum. The envelope is the same.</summary>
    /// <param name="hasLineOfSight">Whether there is one to shift along with the scattering.</param>
    public Link AtBaseband(bool hasLineOfSight) => Spectrum is { CentreHz: not 0 and var centre }
        ? this with { Spectrum = Spectrum.Centred, LineOfSightDopplerHz = hasLineOfSight ? LineOfSightDopplerHz - centre : 0 }
        : this;

    /// <summary>The natural logarithm of the local mean power, at a value of a standard normal.</summary>
    public double LogLocalMean(double z) => Quantiles is null ? ShadowingNepers * z : NepersPerDecibel * Quantiles.At(z);

    /// <summary>How far that logarithm lies below 0, at a z that counts downwards. A threshold rises by as much.</summary>
    public double ShadowDepth(double z) => -LogLocalMean(-z);

    /// <summary>The mean square and the variance of the local mean, as a factor on the power.</summary>
    public (double MeanSquare, double Variance) LocalMeanMoments()
    {
        if (Quantiles is null)
        {
            double logVariance = ShadowingNepers * ShadowingNepers;
            return (Math.Exp(2 * logVariance), Math.Exp(logVariance) * Elementary.ExpM1(logVariance));
        }

        // The trapezoid rule, with ten points or more to each piece of the spline, as far as the density reaches.
        const double Spacing = 0.003, Farthest = 38;
        double[] points = [.. Enumerable.Range(0, (int)(2 * Farthest / Spacing)).Select(n => (n * Spacing) - Farthest)];
        double Mean(Func<double, double> of) => Spacing * points.Sum(z => Gaussian.Density(z) * of(Math.Exp(LogLocalMean(z))));
        double mean = Mean(factor => factor);
        double variance = Mean(factor => (factor - mean) * (factor - mean));
        return (variance + (mean * mean), variance);
    }

    /// <summary>The settings in which it differs from <see cref="None"/>, with their values.</summary>
    public IEnumerable<(Setting Setting, object? Value)> Settings()
    {
        foreach (var setting in Spectrum?.Settings() ?? [])
        {
            yield return setting;
        }

        if (LineOfSightDopplerHz != 0)
        {
            yield return (LinkSettings.LosDopplerHz, LineOfSightDopplerHz);
        }

        if (Branches > 1)
        {
            yield return (LinkSettings.Branches, Branches);
            yield return (LinkSettings.Combining, Combining.Word());
            yield return (LinkSettings.BranchCorrelation, Correlation);
        }

        if (IsShadowed)
        {
            yield return (ShadowingSetting, Quantiles is null ? ShadowingDb : Quantiles.Decibels);
        }
    }
}
