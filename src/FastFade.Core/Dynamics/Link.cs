using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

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

    /// <summary>The deviation of the natural logarithm of the local mean power.</summary>
    public double ShadowingNepers => NepersPerDecibel * ShadowingDb;

    public bool IsShadowed => ShadowingDb > 0;

    /// <summary>Whether the correlation is the model's own, and the line of sight is at rest.</summary>
    public bool IsExponential => Spectrum is null && LineOfSightDopplerHz == 0;

    public bool AddsIndependentBranches => Combining == Combining.MaximalRatio && Correlation == 0;

    public bool SelectsIndependentBranches => Branches > 1 && Combining == Combining.Selection && Correlation == 0;

    public Link WithOneBranch() => this with { Branches = 1, Combining = default, Correlation = 0 };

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
            yield return (LinkSettings.ShadowingDb, ShadowingDb);
        }
    }
}
