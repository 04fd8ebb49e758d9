using FastFade.Core.Checks;

namespace FastFade;

/// <summary>The options of the gradients of a mean, a tail and a rate of fades.</summary>
/// <remarks>A relative error is relative to the largest derivative, once each is scaled by its parameter's size.</remarks>
public sealed record GradientOptions : RunOptions
{
    /// <summary>The method. Default: the best that fits.</summary>
    public GradientMethod Method { get; init => field = Require.Defined(value, nameof(Method)); }

    /// <summary>What Z measures in a tail. Default: the total.</summary>
    public FadeQuantity Quantity { get; init => field = Require.Defined(value, nameof(Quantity)); }

    /// <summary>The parameters. Null, the default, takes those that the channel was built from, and the threshold.</summary>
    public IReadOnlyList<Parameter>? Parameters { get; init => field = value is null ? null : [.. value]; }

    /// <summary>
    /// The step of the differences in each parameter. Default: a twentieth to a fifth of its size, or less on a steep curve.
    /// </summary>
    public double? Step { get; init => field = value is { } step ? Require.Positive(step, "The step", nameof(Step)) : null; }

    internal override FadeQuantity CountedQuantity => Quantity;

    internal override Enum? NamedMethod => Method == GradientMethod.Auto ? null : Method;
}
