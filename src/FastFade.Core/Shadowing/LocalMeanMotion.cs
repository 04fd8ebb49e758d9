using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;

namespace FastFade.Core.Shadowing;

/// <summary>The correlation in time of a local mean's normal score X, which is a Gaussian process of variance 1.</summary>
internal sealed record LocalMeanMotion
{
    /// <summary>
    /// ITU-R P.1853-2 drives two filters with one noise. Their sum has the law of two independent processes with these rates per
    /// second and these shares of the variance.
    /// </summary>
    private const double QuickRainRate = 9.0186e-4, SlowRainRate = 5.0990e-5, QuickRainShare = 0.2708;

    public LocalMeanMotion(double time, ShadowingSpectrum shape)
    {
        Time = ShadowingSettings.Time.Check(time);
        Shape = Require.Defined(shape, "spectrum");
    }

    private LocalMeanMotion()
    {
    }

    public static LocalMeanMotion OfRain { get; } = new();

    /// <summary>T, the lag at which the correlation is 1/e. Null for rain.</summary>
    public double? Time { get; }

    /// <summary>Null for rain.</summary>
    public ShadowingSpectrum? Shape { get; }

    /// <summary>The spectrum whose correlation is e^(−(lag/T)²). Null for the other kinds, whose paths are rough.</summary>
    public Spectrum? Spectrum =>
        Shape == ShadowingSpectrum.Gaussian ? Spectrum.Gaussian(1 / (Math.Sqrt(2) * Math.PI * Time!.Value)) : null;

    /// <summary>The independent parts whose sum is X. Under a spectrum only the variance of the one part counts.</summary>
    public (double Rate, double Variance)[] Parts =>
        Time is { } time ? [(1 / time, 1)] : [(QuickRainRate, QuickRainShare), (SlowRainRate, 1 - QuickRainShare)];

    /// <summary>ρ across a lag that is not negative, with the same bits on every system.</summary>
    public double Correlation(double lag)
    {
        if (Time is not { } time)
        {
            return Parts.Sum(part => part.Variance * Portable.Exp(-part.Rate * lag));
        }

        return Portable.Exp(-Exponent(lag / time));
    }

    /// <summary>1 − ρ, which keeps its digits however short the lag is.</summary>
    public double Decorrelation(double lag) => Time is { } time
        ? -Elementary.ExpM1(-Exponent(lag / time))
        : -Parts.Sum(part => part.Variance * Elementary.ExpM1(-part.Rate * lag));

    /// <summary>The settings that give it, with their values. Rain's follows from its model.</summary>
    public (Setting Setting, object? Value)[] Settings() =>
        Shape is { } shape ? [(ShadowingSettings.Time, Time), (ShadowingSettings.Spectrum, shape.Word())] : [];

    private double Exponent(double times) => Shape == ShadowingSpectrum.Gaussian ? times * times : times;
}
