using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Shadowing;

namespace FastFade.Core.Channels;

/// <summary>A model of the catalogue with a value for each of its numbers. It turns those into the model's equations.</summary>
internal sealed class ModelChannel : Channel
{
    /// <summary>
    /// A spectrum takes the place of the rate. A branch's stationary law is the same at any rate, so it gets this.
    /// </summary>
    private const double AnyRate = 1;

    private readonly NumberSetting[] settings;
    private readonly double[] values;

    /// <summary>Checks each of a model's numbers. One that is not given takes its default.</summary>
    public ModelChannel(ChannelModel model, Func<NumberSetting, double?> given, Link link)
        : base(model, Completed(model, given, link))
    {
        settings = Array.FindAll(ChannelSettings.Of(model), setting => link.Spectrum is null || setting != ChannelSettings.Rate);
        values = Array.ConvertAll(settings, setting => setting.Check(given(setting) ?? setting.Default ?? double.NaN));
        Branch = model switch
        {
            ChannelModel.Beckmann => new GaussianPair(PartOf(ChannelSettings.InPhase), PartOf(ChannelSettings.Quadrature)),
            ChannelModel.Nakagami => NakagamiPower(Value(ChannelSettings.M)),
            ChannelModel.GammaGamma => NakagamiPower(Value(ChannelSettings.Beta)),
            ChannelModel.Steady or ChannelModel.Rain => Constant(),
            _ => Scattering(),
        };
        Dynamics = ReferenceEquals(Link, Link.None) ? Branch : DynamicsWith(Link);
        Wideband = link.IsWideband ? new(Branch, Link) : null;
        MeanPower = ValueOf(ChannelSettings.Power) ?? Branch.Pair!.MeanPower;
        double m = Branch.HalfDimension;
        Map = NeedsProcesses(Link) && !double.IsInteger(2 * m) ? new(PowerMap.Nearest(m), m, MeanPower) : null;
        DrawnBranch = Map is null ? Branch : NakagamiPower(Map.DrawnM);
        Shape = ChannelSettings.ShapeOf(model) is { } shape ? ValueOf(shape) : null;
    }

    internal override MarkovDynamics Branch { get; }

    internal override MarkovDynamics DrawnBranch { get; }

    internal override PowerMap? Map { get; }

    internal override ChannelDynamics Dynamics { get; }

    internal override WidebandLink? Wideband { get; }

    internal override ReadOnlySpan<double> Values => values;

    internal override double? ValueOf(NumberSetting setting)
    {
        int index = Array.IndexOf(settings, setting);
        return index < 0 ? null : values[index];
    }

    /// <summary>The link with what follows from the model: its own local mean, and the shift of its line of sight.</summary>
    private static Link Completed(ChannelModel model, Func<NumberSetting, double?> given, Link link)
    {
        double Needed(NumberSetting setting) => setting.Check(given(setting) ?? double.NaN);
        LocalMeanChecks.Check(model, link);
        if (model == ChannelModel.Rain)
        {
            return link with { Motion = LocalMeanMotion.OfRain };
        }

        // A curve that is right already keeps its table.
        if (model == ChannelModel.GammaGamma && (link.Curve as GammaMean)?.Shape != Needed(ChannelSettings.Alpha))
        {
            link = link with { Curve = new GammaMean(Needed(ChannelSettings.Alpha)) };
        }

        return link.WithShiftOfAngle(() => Needed(ChannelSettings.Rate));
    }

    /// <summary>Whether only Gaussian processes can make its paths. Otherwise each power has an exact step for any m.</summary>
    private static bool NeedsProcesses(Link link) =>
        link is { Spectrum: not null } or { Branches: > 1, Correlation: > 0 and < 1 };

    private ChannelDynamics DynamicsWith(Link link)
    {
        if (Model == ChannelModel.Beckmann && link.WithoutShadowing().Settings().FirstOrDefault().Setting is { } foreign)
        {
            throw foreign.Refusal("It does not belong to the iq model. Drop it, or give another model.");
        }

        WidebandChecks.Check(Model, link);
        Require.That(
            link.Spectrum?.IsAsymmetric != true || Branch.Pair?.IsIsotropic == true,
            LinkSettings.Spectrum.Name,
            "An asymmetric spectrum turns I into Q, so it suits rayleigh and rice only. Give it both sides alike.");
        Require.That(
            !link.IsWideband || double.IsInteger(2 * Branch.HalfDimension),
            (Model == ChannelModel.GammaGamma ? ChannelSettings.Beta : ChannelSettings.M).Name,
            "With unlike branches, tries or hops, it must be a multiple of 0.5. Round it.");

        var (reduced, left) = LinkReduction.Of(Branch, link);
        return left == Link.None ? reduced : new LinkDynamics(reduced, left);
    }

    private double Value(NumberSetting setting) => values[Array.IndexOf(settings, setting)];

    private Component PartOf(ComponentSettings part) => new(Value(part.ReversionRate), Value(part.Mean), Value(part.Volatility));

    /// <summary>Rayleigh, Rice and Hoyt. The line of sight lies on the I axis, and Q has the weaker scattering.</summary>
    private GaussianPair Scattering()
    {
        double rate = ValueOf(ChannelSettings.Rate) ?? AnyRate;
        double kFactor = ValueOf(ChannelSettings.KFactor) ?? 0;
        double q = ValueOf(ChannelSettings.Q) ?? 1;
        double scatteredPower = Value(ChannelSettings.Power) / (kFactor + 1);
        double lineOfSight = Math.Sqrt(scatteredPower * kFactor);
        double volatility = Math.Sqrt(rate * scatteredPower / (1 + (q * q)));
        return new(new(rate / 2, lineOfSight, volatility), new(rate / 2, 0, q * volatility));
    }

    private GaussianPair Constant() =>
        new(new(AnyRate / 2, Math.Sqrt(Value(ChannelSettings.Power)), 0), new(AnyRate / 2, 0, 0));

    private SquareRootProcess NakagamiPower(double m)
    {
        double rate = ValueOf(ChannelSettings.Rate) ?? AnyRate;
        double volatility = Math.Sqrt(rate * Value(ChannelSettings.Power) / (2 * m));
        return new(m, new(rate / 2, 0, volatility));
    }
}
