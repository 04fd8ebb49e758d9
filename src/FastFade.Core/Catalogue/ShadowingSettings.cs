namespace FastFade.Core.Catalogue;

/// <summary>What makes a local mean move, and the table that gives it the law of rain.</summary>
internal static class ShadowingSettings
{
    public static readonly NumberSetting DistanceM = new(
        "shadowing-distance-m", "D", "Or its decorrelation distance, with --speed-kmh")
    {
        Meaning = "The decorrelation distance",
        Unit = "in metres",
        Min = 1e-9,
        Max = 1e9,
    };

    public static readonly NumberSetting Time = new("shadowing-time", "T", "The local mean's correlation time")
    {
        Meaning = "The local mean's correlation time",
        Unit = "in seconds",
        Min = 1e-25,
        Max = 1e25,
        DefaultText = "it is frozen within a window",
        Arguments = ["correlationTime"],
        Alternatives = [DistanceM],
    };

    public static readonly WordSetting<ShadowingSpectrum> Spectrum = new(
        "shadowing-spectrum", "Whether its correlation is exp(-lag/T) or exp(-(lag/T)^2)");

    public static readonly Setting RainExceeded = new(
        "rain-exceeded",
        "P1,A1,P2,A2|FILE",
        "rain: percentages of the time, and the attenuations in dB that they exceed. A file has one pair on each line");

    public static readonly IReadOnlyList<Setting> All = [Time, Spectrum, RainExceeded];
}
