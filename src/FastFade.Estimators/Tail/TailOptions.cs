using FastFade.Core.Checks;

namespace FastFade;

/// <summary>The options of <see cref="FadeTime.Tail"/>.</summary>
public sealed record TailOptions : RunOptions
{
    /// <summary>The method. Default: <see cref="TailMethod.Guided"/>.</summary>
    public TailMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    private protected override long DefaultPaths => 100_000;
}
