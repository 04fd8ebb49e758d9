using FastFade.Core.Catalogue;
using FastFade.Core.Dynamics;

namespace FastFade.Core.Channels;

/// <summary>A model of the catalogue with a value for each of its numbers. It turns those into the model's equations.</summary>
internal sealed class ModelChannel : Channel
{
    private readonly NumberSetting[] settings;
    private readonly double[] values;

    /// <summary>Checks each of a model's numbers. One that is not given takes its default.</summary>
    public ModelChannel(ChannelModel model, Func<NumberSetting, double?> given)
        : base(model)
    {
        settings = ChannelSettings.Of(model);
        values = Array.ConvertAll(settings, setting => setting.Check(given(setting) ?? setting.Default ?? double.NaN));
        Dynamics = model switch
        {
            ChannelModel.Beckmann => new GaussianPair(PartOf(ChannelSettings.InPhase), PartOf(ChannelSettings.Quadrature)),
            ChannelModel.Nakagami => NakagamiPower(),
            _ => Scattering(),
        };
        MeanPower = ValueOf(ChannelSettings.Power) ?? Dynamics.Pair!.MeanPower;
        Shape = ChannelSettings.ShapeOf(model) is { } shape ? ValueOf(shape) : null;
    }

    internal override ChannelDynamics Dynamics { get; }

    internal override ReadOnlySpan<double> Values => values;

    internal override double? ValueOf(NumberSetting setting)
    {
        int index = Array.IndexOf(settings, setting);
        return index < 0 ? null : values[index];
    }

    private double Value(NumberSetting setting) => values[Array.IndexOf(settings, setting)];

    private Component PartOf(ComponentSettings part) => new(Value(part.ReversionRate), Value(part.Mean), Value(part.Volatility));

    /// <summary>Rayleigh, Rice and Hoyt. The line of sight lies on the I axis, and Q has the weaker scattering.</summary>
    private GaussianPair Scattering()
    {
        double rate = Value(ChannelSettings.Rate);
        double kFactor = ValueOf(ChannelSettings.KFactor) ?? 0;
        double q = ValueOf(ChannelSettings.Q) ?? 1;
        double scatteredPower = Value(ChannelSettings.Power) / (kFactor + 1);
        double lineOfSight = Math.Sqrt(scatteredPower * kFactor);
        double volatility = Math.Sqrt(rate * scatteredPower / (1 + (q * q)));
        return new(new(rate / 2, lineOfSight, volatility), new(rate / 2, 0, q * volatility));
    }

    private SquareRootProcess NakagamiPower()
    {
        double rate = Value(ChannelSettings.Rate);
        double m = Value(ChannelSettings.M);
        double volatility = Math.Sqrt(rate * Value(ChannelSettings.Power) / (2 * m));
        return new(m, new(rate / 2, 0, volatility));
    }
}
