using FastFade.Core.Checks;

namespace FastFade;

/// <summary>The options of <see cref="FadeTime.Tail"/>.</summary>
public sealed record TailOptions : RunOptions
{
    private readonly TailMethod? givenMethod;

    /// <summary>
    /// The method. Unless it is set, it reads as <see cref="TailMethod.Guided"/>, and that runs wherever it can. Elsewhere the
    /// default is <see cref="TailMethod.GaussianTilt"/> for the longest fade. The total gets that or
    /// <see cref="TailMethod.Subset"/>, whichever does better in a short trial.
    /// </summary>
    public TailMethod Method
    {
        get => givenMethod ?? TailMethod.Guided;
        init => givenMethod = Require.Defined(value, nameof(Method));
    }

    /// <summary>What Z measures. Default: the total.</summary>
    public FadeQuantity Quantity { get; init => field = Require.Defined(value, nameof(Quantity)); }

    internal override Enum? NamedMethod => givenMethod;

    internal override FadeQuantity CountedQuantity => Quantity;

    /// <summary>A subset simulation takes thousands of windows for each factor of 5 in the probability.</summary>
    private protected override long DefaultPaths => Method == TailMethod.Subset ? 4_000_000 : 100_000;
}
