namespace FastFade;

/// <summary>A fading channel: a stochastic differential equation for the received signal.</summary>
/// <remarks>The envelope is X and the power is R = X². Any consistent units of time and amplitude will do.</remarks>
public abstract class Channel
{
    private protected Channel(ChannelModel model, double meanPower, double? rate, double? shape) =>
        (Model, MeanPower, Rate, Shape) = (model, meanPower, rate, shape);

    /// <summary>The family that the channel was built from.</summary>
    public ChannelModel Model { get; }

    /// <summary>Ω, the long-run mean power. Infinite where a component does not revert.</summary>
    public double MeanPower { get; }

    /// <summary>B = 2k, the rate at which the scattered power decorrelates. Null where I and Q differ in k.</summary>
    public double? Rate { get; }

    /// <summary>Rice's linear K, Hoyt's q or Nakagami's m. Null for the other models.</summary>
    public double? Shape { get; }

    /// <summary>The in-phase component I. Null for Nakagami.</summary>
    public virtual Component? InPhase => null;

    /// <summary>The quadrature component Q. Null for Nakagami.</summary>
    public virtual Component? Quadrature => null;

    /// <summary>The long-run law of the envelope.</summary>
    /// <exception cref="ArgumentException">A component does not revert, so there is no such law.</exception>
    public EnvelopeLaw StationaryLaw => LawAt(0, Start.Stationary);

    /// <summary>The equation of the power, where the power alone is a Markov process: Rayleigh and Nakagami.</summary>
    internal abstract PowerProcess? PowerProcess { get; }

    /// <summary>Scattering with no line of sight.</summary>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="rate">B, per unit of time: the power's correlation is e^(−B·lag). See <see cref="FadingRate"/>.</param>
    public static Channel Rayleigh(double meanPower, double rate) =>
        Scattering(ChannelModel.Rayleigh, meanPower, rate, shape: null, kFactor: 0, q: 1);

    /// <summary>Scattering and a line of sight, which lies on the I axis.</summary>
    /// <param name="kFactor">K, the line of sight's power over the scattered power. Linear, not in dB.</param>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="rate">B, per unit of time: the scattered power's correlation is e^(−B·lag).</param>
    public static Channel Rice(double kFactor, double meanPower, double rate) =>
        Scattering(ChannelModel.Rice, meanPower, rate, Require.InRange(kFactor, 0, 1e10, "The linear K-factor"), kFactor, q: 1);

    /// <summary>Scattering that is weaker in Q than in I.</summary>
    /// <param name="q">The deviation of Q over that of I, above 0 and at most 1.</param>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="rate">B, per unit of time: the power's correlation is e^(−B·lag).</param>
    public static Channel Hoyt(double q, double meanPower, double rate) =>
        Scattering(ChannelModel.Hoyt, meanPower, rate, Require.InRange(q, 1e-10, 1, "Hoyt's q"), kFactor: 0, q);

    /// <summary>Any channel of two independent components, from the parameters of their equations.</summary>
    public static Channel Beckmann(Component inPhase, Component quadrature)
    {
        ArgumentNullException.ThrowIfNull(inPhase);
        ArgumentNullException.ThrowIfNull(quadrature);
        static double Power(Component part) => (part.Mean * part.Mean) + part.StationaryVariance;
        return new IqChannel(ChannelModel.Beckmann, inPhase, quadrature, Power(inPhase) + Power(quadrature), shape: null);
    }

    /// <summary>Nakagami-m fading: dR = B(Ω − R)dt + √(2BΩR/m) dW.</summary>
    /// <param name="m">The shape, from 0.5 to 10,000. At 1 the channel is Rayleigh's.</param>
    /// <param name="meanPower">Ω, the long-run mean of R.</param>
    /// <param name="rate">B, per unit of time: the power's correlation is e^(−B·lag).</param>
    public static Channel Nakagami(double m, double meanPower, double rate) =>
        new NakagamiChannel(
            Require.InRange(m, 0.5, 1e4, "Nakagami's m"),
            Require.Positive(meanPower, "The mean power"),
            Require.Positive(rate, "The rate"));

    /// <summary>The law of the envelope at <paramref name="time"/> after <paramref name="start"/>.</summary>
    public EnvelopeLaw LawAt(double time, Start start)
    {
        Check(start);
        return Marginal(Require.NonNegative(time, "The time"), start);
    }

    /// <summary>The covariance of the power at <paramref name="time"/> with the power <paramref name="lag"/> later.</summary>
    public double PowerAutocovariance(double lag, double time = 0, Start start = default)
    {
        Check(start);
        return Autocovariance(Require.NonNegative(lag, "The lag"), Require.NonNegative(time, "The time"), start);
    }

    /// <summary>The correlation coefficient of the power across <paramref name="lag"/>, in the long run.</summary>
    public double PowerAutocorrelation(double lag) =>
        PowerAutocovariance(0) is > 0 and var variance ? PowerAutocovariance(lag) / variance : 1;

    /// <inheritdoc/>
    public sealed override string ToString() => $"{Model}: " + string.Join(
        ", ", Parameters.OfModel(Model).Select(each => $"{each.Word()} {Require.Show(this.Get(each), 7)}"));

    /// <summary>The channel of any model but Beckmann's. Rayleigh's has no shape, and ignores it.</summary>
    internal static Channel Of(ChannelModel model, double shape, double meanPower, double rate) => model switch
    {
        ChannelModel.Rayleigh => Rayleigh(meanPower, rate),
        ChannelModel.Rice => Rice(shape, meanPower, rate),
        ChannelModel.Hoyt => Hoyt(shape, meanPower, rate),
        ChannelModel.Nakagami => Nakagami(shape, meanPower, rate),
        _ => throw new System.Diagnostics.UnreachableException(),
    };

    internal bool IsSameAs(Channel other) =>
        (InPhase, Quadrature, Rate, MeanPower, Shape)
            == (other.InPhase, other.Quadrature, other.Rate, other.MeanPower, other.Shape);

    /// <summary>Refuses a start that does not suit this channel.</summary>
    internal abstract void Check(Start start);

    private protected abstract EnvelopeLaw Marginal(double time, Start start);

    private protected abstract double Autocovariance(double lag, double time, Start start);

    private static IqChannel Scattering(
        ChannelModel model, double meanPower, double rate, double? shape, double kFactor, double q)
    {
        double scattered = Require.Positive(meanPower, "The mean power") / (kFactor + 1);
        double k = Require.Positive(rate, "The rate") / 2;
        double beta = Math.Sqrt(rate * scattered / (1 + (q * q)));
        return new(model, new(k, Math.Sqrt(scattered * kFactor), beta), new(k, 0, q * beta), meanPower, shape);
    }
}
