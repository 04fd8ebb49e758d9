using FastFade.Core.Checks;
using FastFade.Estimators.Reporting;

namespace FastFade;

/// <summary>The options of <see cref="FadeTime.Fades"/>. A sampled rate takes 200,000 paths by default.</summary>
public sealed record FadeOptions : RunOptions
{
    /// <summary>The method. Default: the best that fits.</summary>
    public FadeMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>The fade times w. Null, the default, takes 0 and some up to eight times the mean length of a fade.</summary>
    public IReadOnlyList<double>? At { get; init => field = value is null ? null : FadeTimeList.Checked(value, nameof(At)); }

    internal override Enum? NamedMethod => Method == FadeMethod.Auto ? null : Method;
}
