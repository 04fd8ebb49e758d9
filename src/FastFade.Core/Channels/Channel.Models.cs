using FastFade.Core.Catalogue;
using FastFade.Core.Dynamics;
using FastFade.Core.Shadowing;

namespace FastFade;

// The functions that build a channel of each model.
public abstract partial class Channel
{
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

    /// <summary>Rayleigh's channel under a Doppler spectrum.</summary>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="spectrum">The spectrum of the scattering.</param>
    public static Channel Rayleigh(double meanPower, Spectrum spectrum) =>
        Of(ChannelModel.Rayleigh, meanPower, rate: null, shape: null, Under(spectrum));

    /// <summary>Rice's channel under a Doppler spectrum. The line of sight starts on the I axis.</summary>
    /// <param name="kFactor">K, the line of sight's power over the scattered power. Linear, not in dB.</param>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="spectrum">The spectrum of the scattering.</param>
    /// <param name="lineOfSightDopplerHz">The line of sight's own Doppler shift.</param>
    public static Channel Rice(double kFactor, double meanPower, Spectrum spectrum, double lineOfSightDopplerHz = 0)
    {
        Link link = Under(spectrum) with { LineOfSightDopplerHz = lineOfSightDopplerHz };
        return Of(ChannelModel.Rice, meanPower, rate: null, kFactor, link);
    }

    /// <summary>Hoyt's channel under a Doppler spectrum.</summary>
    /// <param name="q">The deviation of Q over that of I, above 0 and at most 1.</param>
    /// <param name="meanPower">Ω, the long-run mean of I² + Q².</param>
    /// <param name="spectrum">The spectrum of the scattering.</param>
    public static Channel Hoyt(double q, double meanPower, Spectrum spectrum) =>
        Of(ChannelModel.Hoyt, meanPower, rate: null, q, Under(spectrum));

    /// <summary>Nakagami-m fading under a Doppler spectrum: the summed squares of 2m real Gaussian processes.</summary>
    /// <remarks>
    /// Where 2m is not whole, the power of the nearest m that is gets mapped to the right law. The time behaviour is then a
    /// convention, and results are marked as approximate.
    /// </remarks>
    /// <param name="m">The shape, from 0.5 on.</param>
    /// <param name="meanPower">Ω, the long-run mean of R.</param>
    /// <param name="spectrum">The spectrum of each process.</param>
    public static Channel Nakagami(double m, double meanPower, Spectrum spectrum) =>
        Of(ChannelModel.Nakagami, meanPower, rate: null, m, Under(spectrum));

    /// <summary>A channel with no fast fading. Give it a local mean, and then a time in which that moves.</summary>
    /// <param name="meanPower">Ω, the power at the median of the local mean.</param>
    public static Channel Steady(double meanPower) => Of(ChannelModel.Steady, meanPower, rate: null, shape: null);

    /// <summary>Optical turbulence: Nakagami's fading with m = β, times a local mean with a gamma law of shape α.</summary>
    /// <remarks>The power is the irradiance. The local mean is frozen, unless <see cref="WithShadowingTime"/> moves it.</remarks>
    /// <param name="alpha">α, the shape of the large scales.</param>
    /// <param name="beta">β, the shape of the small scales.</param>
    /// <param name="meanPower">Ω, the long-run mean of the power.</param>
    /// <param name="spectrum">The spectrum of the small scales.</param>
    public static Channel GammaGamma(double alpha, double beta, double meanPower, Spectrum spectrum) =>
        Of(ChannelModel.GammaGamma, ValuesOfTurbulence(alpha, beta, meanPower, rate: null), Under(spectrum));

    /// <summary>The same, where the small scales have an exponential correlation.</summary>
    /// <param name="alpha">α, the shape of the large scales.</param>
    /// <param name="beta">β, the shape of the small scales.</param>
    /// <param name="meanPower">Ω, the long-run mean of the power.</param>
    /// <param name="rate">B, per unit of time: the small scales' correlation is e^(−B·lag).</param>
    public static Channel GammaGamma(double alpha, double beta, double meanPower, double rate) =>
        Of(ChannelModel.GammaGamma, ValuesOfTurbulence(alpha, beta, meanPower, rate));

    /// <summary>Rain attenuation, with the time behaviour of ITU-R P.1853-2. Its unit of time is the second.</summary>
    /// <param name="percentages">Two or more percentages of the time, in any order.</param>
    /// <param name="attenuationsDb">The attenuation that each of them exceeds, as ITU-R P.618 predicts it for a site.</param>
    /// <param name="meanPower">The power under a clear sky, to which a threshold in dB refers.</param>
    public static Channel Rain(ReadOnlySpan<double> percentages, ReadOnlySpan<double> attenuationsDb, double meanPower = 1)
    {
        Link link = new() { Curve = new RainAttenuation(percentages, attenuationsDb) };
        return Of(ChannelModel.Rain, meanPower, rate: null, shape: null, link);
    }

    private static Func<NumberSetting, double?> ValuesOfTurbulence(double alpha, double beta, double meanPower, double? rate) =>
        setting => setting.Parameter switch
        {
            Parameter.Alpha => alpha,
            Parameter.Beta => beta,
            Parameter.MeanPower => meanPower,
            _ => rate,
        };

    private static Link Under(Spectrum spectrum) =>
        new() { Spectrum = spectrum ?? throw new ArgumentNullException(nameof(spectrum)) };

    private static Channel Of(ChannelModel model, double meanPower, double? rate, double? shape, Link? link = null)
    {
        double? Given(NumberSetting setting) => setting.Parameter switch
        {
            Parameter.MeanPower => meanPower,
            Parameter.Rate => rate,
            _ => setting == ChannelSettings.ShapeOf(model) ? shape : null,
        };
        return Of(model, Given, link);
    }
}
