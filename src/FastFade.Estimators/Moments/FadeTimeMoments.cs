using FastFade.Estimators.Moments;

namespace FastFade;

/// <summary>The moments of a fade time.</summary>
public sealed class FadeTimeMoments : Computation
{
    internal FadeTimeMoments(MomentOptions options, MomentMethod method, Estimate mean)
        : base(options)
    {
        Method = method;
        Mean = mean;
    }

    /// <summary>
    /// The method that ran. The bridge's results are of the continuous fade time, though its problem has steps.
    /// </summary>
    public MomentMethod Method { get; }

    /// <summary>E[Z].</summary>
    public Estimate Mean { get; }

    /// <summary>Var Z, where the method gives it.</summary>
    public Estimate? Variance { get; internal init; }

    /// <summary>An approximation of P(Z(T) = 0), from the bridge. Its error covers the sampling alone.</summary>
    public Estimate? NoFade { get; internal init; }

    /// <summary>
    /// The long-run chance of a fade, P(X &lt; γ). Like the next two it is the true channel's, whatever the start, method
    /// and scheme. Null where the channel has no stationary law.
    /// </summary>
    public Estimate? Outage => Rates.Outage;

    /// <summary>
    /// The fades that begin in a unit of time, as seen at any sampling step. Null also where a component has no noise, and
    /// with neither steps nor a spectrum, where it is infinite.
    /// </summary>
    public Estimate? CrossingRate => Rates.CrossingRate;

    /// <summary>The mean length of one unbroken fade: the outage over the crossing rate. Null also where that is 0.</summary>
    public Estimate? FadeLength => Rates.FadeLength;

    internal FadeRates Rates { get; set; }

    /// <summary>Its estimates by the names of their rows, in every front end.</summary>
    internal (string Name, Estimate? Value)[] Rows =>
    [
        ("mean", Mean),
        ("variance", Variance),
        ("no-fade", NoFade),
        ("outage", Outage),
        ("crossing-rate", CrossingRate),
        ("fade-length", FadeLength),
    ];

    internal override double WorstError => Variance?.Error ?? double.PositiveInfinity;

    private protected override string Summary => $"mean {Mean}" + (Variance is { } variance ? $", variance {variance}" : "");
}
