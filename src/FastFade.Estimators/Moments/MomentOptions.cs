using FastFade.Core.Checks;

namespace FastFade;

/// <summary>The options of <see cref="FadeTime.Moments"/>.</summary>
public sealed record MomentOptions : RunOptions
{
    /// <summary>The method. Default: the best that fits.</summary>
    public MomentMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    private protected override long DefaultPaths => Method == MomentMethod.Bridge ? 100_000 : base.DefaultPaths;

    internal override Enum? NamedMethod => Method == MomentMethod.Auto ? null : Method;
}
