using FastFade.Core.Checks;

namespace FastFade;

/// <summary>The options of <see cref="FadeTime.Optimize"/>. Give either a target or costs.</summary>
/// <remarks>The relative error is that of each parameter, 0.002 by default. The paths are the most to spend.</remarks>
public sealed record DesignOptions : RunOptions
{
    /// <summary>The parameters to vary. They start at their values in the problem.</summary>
    public required IReadOnlyList<Parameter> Parameters { get; init => field = [.. value ?? []]; }

    /// <summary>The mean fade time to reach, above 0 and below the horizon.</summary>
    public double? TargetMean
    {
        get;
        init => field = value is { } mean ? Require.Positive(mean, "The target", nameof(TargetMean)) : null;
    }

    /// <summary>For each parameter, the fade time that a unit of it is worth. E[Z] plus those costs is minimised.</summary>
    public IReadOnlyList<double>? Costs
    {
        get;
        init => field = value?.Select(cost => Require.Finite(cost, "A cost", nameof(Costs))).ToArray();
    }

    /// <summary>The range of each parameter, or one for all. Default: within a factor of 100 of its start.</summary>
    public IReadOnlyList<(double Least, double Most)>? Bounds { get; init => field = value?.ToArray(); }

    /// <summary>
    /// Where gradients come from. Default: the closed form, or Malliavin weights where paths are given and they apply.
    /// </summary>
    public GradientMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    internal override Enum? NamedMethod => Method == GradientMethod.Auto ? null : Method;
}
