using FastFade.Core.Checks;
using FastFade.Estimators.Reporting;

namespace FastFade;

/// <summary>The options of <see cref="FadeTime.Distribution"/>.</summary>
public sealed record DistributionOptions : RunOptions
{
    /// <summary>What Z measures. Default: the total.</summary>
    public FadeQuantity Quantity { get; init => field = Require.Defined(value, nameof(Quantity)); }

    /// <summary>The method. Default: the best that fits.</summary>
    public DistributionMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>
    /// The fade times w that matter: they are the result's rows, and <see cref="RunOptions.RelativeError"/> applies to
    /// them. The methods that do not sample then compute nothing else. Null, the default, asks for the whole distribution.
    /// </summary>
    public IReadOnlyList<double>? At { get; init => field = value is null ? null : FadeTimeList.Checked(value, nameof(At)); }

    /// <summary>The sine modes of <see cref="DistributionMethod.Chaos"/>. Default: 256.</summary>
    public int? Modes { get; init; }

    internal override FadeQuantity CountedQuantity => Quantity;

    internal override Enum? NamedMethod => Method == DistributionMethod.Auto ? null : Method;
}
