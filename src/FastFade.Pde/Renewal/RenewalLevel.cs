using FastFade.Pde.Discs;

namespace FastFade.Pde.Renewal;

/// <summary>One resolution of the renewal equation. Its costly parts are made when they are first needed.</summary>
/// <param name="disc">The problem.</param>
/// <param name="scales">Its thinnest boundary layer, and the lag below which nothing needs resolving.</param>
/// <param name="nats">Each rule aims at a relative error of e^−nats.</param>
/// <param name="settings">The quantity, the back end and the threads.</param>
internal sealed class RenewalLevel(
    DiscProblem disc, (double Layer, double ShortestLag) scales, double nats, RenewalSettings settings)
{
    /// <summary>An inversion has about 70 terms. Each costs WorkPerCube·(basis size)³ + WorkPerTerm multiply-adds.</summary>
    private const double Terms = 70, WorkPerCube = 25, WorkPerTerm = 2e6;

    private readonly DiscBasis basis = DiscBasis.For(disc, scales.Layer, nats, settings.Backend);
    private readonly LagRule lags = DiscReturns.LagsOf(disc, scales.ShortestLag, nats);
    private DiscReturns? returns;
    private IPassageTransform? passage;

    public double Nats { get; } = nats;

    /// <summary>The predicted multiply-adds of its set-up and one fade time.</summary>
    public double Work => (lags.Lags.Length * basis.Work) + InversionWork;

    /// <summary>The predicted multiply-adds of each further fade time.</summary>
    public double InversionWork => Terms * (WorkPerTerm + (WorkPerCube * Math.Pow(basis.Size, 3)));

    public RunModes Modes => field ??= new(basis.Transition(disc.Period), basis.Size, settings.Backend);

    public DiscReturns Returns(CancellationToken cancellation) =>
        returns ??= new(disc, basis, lags, Nats, settings.Backend, settings.Threads, cancellation);

    /// <param name="tolerance">The relative error of one value of the transform.</param>
    /// <param name="cancellation">Stops the set-up.</param>
    public IPassageTransform Passage(double tolerance, CancellationToken cancellation) =>
        passage ??= settings.Quantity == FadeQuantity.Longest
            ? new LongestPassage(Returns(cancellation), settings.Backend)
            : new TotalPassage(Returns(cancellation), tolerance);
}
