using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;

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
        : base(model, link.WithShiftOfAngle(() => ChannelSettings.Rate.Check(given(ChannelSettings.Rate) ?? double.NaN)))
    {
        settings = Array.FindAll(ChannelSettings.Of(model), setting => link.Spectrum is null || setting != ChannelSettings.Rate);
        values = Array.ConvertAll(settings, setting => setting.Check(given(setting) ?? setting.Default ?? double.NaN));
        Branch = model switch
        {
            ChannelModel.Beckmann => new GaussianPair(PartOf(ChannelSettings.InPhase), PartOf(ChannelSettings.Quadrature)),
            ChannelModel.Nakagami => NakagamiPower(),
            _ => Scattering(),
        };
        Dynamics = ReferenceEquals(link, Link.None) ? Branch : DynamicsWith(Link);
        Wideband = link.IsWideband ? new(Branch, Link) : null;
        MeanPower = ValueOf(ChannelSettings.Power) ?? Branch.Pair!.MeanPower;
        Shape = ChannelSettings.ShapeOf(model) is { } shape ? ValueOf(shape) : null;
    }

    internal override MarkovDynamics Branch { get; }

    internal override ChannelDynamics Dynamics { get; }

    internal override WidebandLink? Wideband { get; }

    internal override ReadOnlySpan<double> Values => values;

    internal override double? ValueOf(NumberSetting setting)
    {
        int index = Array.IndexOf(settings, setting);
        return index < 0 ? null : values[index];
    }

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
        bool needsProcesses = link.Spectrum is not null || link.IsWideband || link is { Branches: > 1, Correlation: > 0 };
        Require.That(
            !needsProcesses || double.IsInteger(2 * Branch.HalfDimension),
            ChannelSettings.M.Name,
            "Under a spectrum, or with correlated or unlike branches, tries or hops, 2m must be a whole number. "
                + "Round it, or use the rice model.");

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

    private SquareRootProcess NakagamiPower()
    {
        double rate = ValueOf(ChannelSettings.Rate) ?? AnyRate;
        double m = Value(ChannelSettings.M);
        double volatility = Math.Sqrt(rate * Value(ChannelSettings.Power) / (2 * m));
        return new(m, new(rate / 2, 0, volatility));
    }
}
