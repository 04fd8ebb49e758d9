using FastFade.Core.Threading;

namespace FastFade.Estimators.Methods;

/// <summary>A method's answer to a request: why it cannot take it, or else how it would run and what that would cost.</summary>
/// <param name="Work">The predicted cost, in multiply-adds.</param>
/// <param name="Run">Computes the result. Null where the request is unsupported. All else in an offer must be quick.</param>
internal sealed record Offer<TResult>(double Work, Func<ProgressMeter, TResult>? Run)
{
    public UnsupportedReason? UnsupportedReason { get; private init; }

    public bool IsSupported => UnsupportedReason is null;

    /// <summary>For a method that samples, what one more path adds to the work. It is 0 for any other.</summary>
    public double WorkPerPath { get; init; }

    /// <summary>The work above which the method runs only where it is named.</summary>
    public double MaxWorkByDefault { get; init; } = double.PositiveInfinity;

    /// <summary>
    /// For a method that passes through every threshold: runs a pilot down to a chance or a rate, or gives null where none suits.
    /// </summary>
    public Func<double, CancellationToken, ISetUp?>? Locate { get; init; }

    public static implicit operator Offer<TResult>(UnsupportedReason reason) => new(0, null) { UnsupportedReason = reason };

    /// <summary>The same offer, with its result put into another form.</summary>
    public Offer<T> Select<T>(Func<TResult, T> convert) =>
        UnsupportedReason ?? new Offer<T>(Work, meter => convert(Run!(meter))) { WorkPerPath = WorkPerPath };
}
