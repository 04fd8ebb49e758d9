using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;

namespace FastFade;

/// <summary>A fading channel: a stochastic differential equation for the received signal.</summary>
/// <remarks>The envelope is X and the power is R = X². Any consistent units of time and amplitude will do.</remarks>
public abstract class Channel
{
    private protected Channel(ChannelModel model) => Model = model;

    /// <summary>The family that the channel was built from.</summary>
    public ChannelModel Model { get; }

    /// <summary>Ω, the long-run mean power. Infinite where a component does not revert.</summary>
    public double MeanPower { get; private protected init; }

    /// <summary>B = 2k, the rate at which the scattered power decorrelates. Null where I and Q differ in k.</summary>
    public double? Rate => Dynamics.Rate;

    /// <summary>Rice's linear K, Hoyt's q or Nakagami's m. Null for the other models.</summary>
    public double? Shape { get; private protected init; }

    /// <summary>The in-phase component I. Null for Nakagami.</summary>
    public virtual Component? InPhase => Dynamics.Pair?.InPhase;

    /// <summary>The quadrature component Q. Null for Nakagami.</summary>
    public virtual Component? Quadrature => Dynamics.Pair?.Quadrature;

    /// <summary>The long-run law of the envelope.</summary>
    /// <exception cref="ArgumentException">A component does not revert, so there is no such law.</exception>
    public EnvelopeLaw StationaryLaw => LawAt(0, Start.Stationary);

    /// <summary>The channel's equations, which are all that a method sees of it.</summary>
    internal abstract ChannelDynamics Dynamics { get; }

    /// <summary>The numbers that it was built from, in the catalogue's order for its model.</summary>
    internal abstract ReadOnlySpan<double> Values { get; }

    /// <summary>Scattering with no line of sight.</summary>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="rate">B, per unit of time: the power's correlation is e^(−B·lag). See <see cref="FadingRate"/>.</param>
    public static Channel Rayleigh(double meanPower, double rate) =>
        Of(ChannelModel.Rayleigh, meanPower, rate, shape: null);

    /// <summary>Scattering and a line of sight, which lies on the I axis.</summary>
    /// <param name="kFactor">K, the line of sight's power over the scattered power. Linear, not in dB.</param>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="rate">B, per unit of time: the scattered power's correlation is e^(−B·lag).</param>
    public static Channel Rice(double kFactor, double meanPower, double rate) =>
        Of(ChannelModel.Rice, meanPower, rate, kFactor);

    /// <summary>Scattering that is weaker in Q than in I.</summary>
    /// <param name="q">The deviation of Q over that of I, above 0 and at most 1.</param>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="rate">B, per unit of time: the power's correlation is e^(−B·lag).</param>
    public static Channel Hoyt(double q, double meanPower, double rate) =>
        Of(ChannelModel.Hoyt, meanPower, rate, q);

    /// <summary>Any channel of two independent components, from the parameters of their equations.</summary>
    public static Channel Beckmann(Component inPhase, Component quadrature)
    {
        ArgumentNullException.ThrowIfNull(inPhase);
        ArgumentNullException.ThrowIfNull(quadrature);
        return Of(ChannelModel.Beckmann, setting => ValueIn(new(inPhase, quadrature), setting));
    }

    /// <summary>Nakagami-m fading: dR = B(Ω − R)dt + √(2BΩR/m) dW.</summary>
    /// <param name="m">The shape, from 0.5 to 10,000. At 1 the channel is Rayleigh's.</param>
    /// <param name="meanPower">Ω, the long-run mean of R.</param>
    /// <param name="rate">B, per unit of time: the power's correlation is e^(−B·lag).</param>
    public static Channel Nakagami(double m, double meanPower, double rate) =>
        Of(ChannelModel.Nakagami, meanPower, rate, m);

    /// <summary>The law of the envelope at <paramref name="time"/> after <paramref name="start"/>.</summary>
    public EnvelopeLaw LawAt(double time, Start start)
    {
        Dynamics.Check(start);
        return Dynamics.LawAt(Require.NonNegative(time, "The time"), start);
    }

    /// <summary>The covariance of the power at <paramref name="time"/> with the power <paramref name="lag"/> later.</summary>
    public double PowerAutocovariance(double lag, double time = 0, Start start = default)
    {
        Dynamics.Check(start);
        return Dynamics.PowerAutocovariance(Require.NonNegative(lag, "The lag"), Require.NonNegative(time, "The time"), start);
    }

    /// <summary>The correlation coefficient of the power across <paramref name="lag"/>, in the long run.</summary>
    public double PowerAutocorrelation(double lag)
    {
        double variance = PowerAutocovariance(0);
        return variance > 0 ? PowerAutocovariance(lag) / variance : 1;
    }

    /// <inheritdoc/>
    public sealed override string ToString()
    {
        string Shown(NumberSetting setting) => $"{setting.Name} {Require.Show(ValueOf(setting) ?? double.NaN, 7)}";
        return $"{Model}: {string.Join(", ", ChannelSettings.Of(Model).Select(Shown))}";
    }

    /// <summary>The channel of any model, from the value of each of its numbers. Null takes a number's default.</summary>
    internal static Channel Of(ChannelModel model, Func<NumberSetting, double?> valueOf) => new ModelChannel(model, valueOf);

    /// <summary>The value of one of the model's own numbers, or null for any other.</summary>
    internal abstract double? ValueOf(NumberSetting setting);

    /// <summary>The value of a number that is the model's own or follows from its equations, or else null.</summary>
    internal double? Resolved(NumberSetting setting)
    {
        if (setting == ChannelSettings.Power)
        {
            return MeanPower;
        }

        if (setting == ChannelSettings.Rate)
        {
            return Rate;
        }

        return ValueOf(setting) ?? ValueIn(Dynamics.Pair, setting);
    }

    /// <summary>Whether two channels give the same paths. Rayleigh's is the same as Beckmann's with its equations.</summary>
    internal bool IsSameAs(Channel other) => Model == other.Model
        ? Values.SequenceEqual(other.Values)
        : (InPhase, Quadrature, MeanPower, Shape) == (other.InPhase, other.Quadrature, other.MeanPower, other.Shape);

    private static Channel Of(ChannelModel model, double meanPower, double rate, double? shape) =>
        Of(model, setting => setting.Parameter switch
        {
            Parameter.MeanPower => meanPower,
            Parameter.Rate => rate,
            _ => setting == ChannelSettings.ShapeOf(model) ? shape : null,
        });

    /// <summary>The value of one of the six parameters of a pair's equations, or else null.</summary>
    private static double? ValueIn(GaussianPair? pair, NumberSetting setting) => setting.Parameter switch
    {
        Parameter.K1 => pair?.InPhase.ReversionRate,
        Parameter.Theta1 => pair?.InPhase.Mean,
        Parameter.Beta1 => pair?.InPhase.Volatility,
        Parameter.K2 => pair?.Quadrature.ReversionRate,
        Parameter.Theta2 => pair?.Quadrature.Mean,
        Parameter.Beta2 => pair?.Quadrature.Volatility,
        _ => null,
    };
}
