namespace FastFade.Core.Catalogue;

/// <summary>The settings of a stream of gains, and of a delay line.</summary>
internal static class StreamSettings
{
    public static readonly WordSetting<StreamOutput> Output = new("output", "What each sample holds");

    public static readonly Setting FrequenciesMhz = new("frequencies-mhz", "F1,F2", "The subcarriers, from the carrier");

    public static readonly WholeSetting User = new(
        "user", "N", "Which of the seed's independent users has the channel", min: 0, max: 1_000_000_000_000_000)
    {
        Meaning = "The user",
        DefaultText = "0",
    };

    /// <summary>The most is above any radio's rate, and below what a rate in Hz would mostly be by mistake.</summary>
    public static readonly NumberSetting SampleRateMhz = new("sample-rate-mhz", "FS", "The rate of the signal's samples")
    {
        Meaning = "The sample rate",
        Unit = "in MHz",
        Min = 1e-9,
        Max = 1e4,
    };

    public static readonly NumberSetting SnrDb = new(
        "snr-db", "SNR", "Add noise that lies this far below the mean power that a signal of power 1 brings to a branch")
    {
        Meaning = "The SNR",
        Unit = "in dB",
        Min = -200,
        Max = 200,
        DefaultText = "no noise",
    };

    public static readonly IReadOnlyList<Setting> OfStream = [Output, FrequenciesMhz, User];

    public static readonly IReadOnlyList<Setting> OfDelayLine = [SampleRateMhz, SnrDb, User];

    /// <summary>
    /// What belongs to a message's level. A delay line takes these to no effect, so that one set of flags serves all.
    /// </summary>
    public static readonly IReadOnlyList<Setting> OfReceiver =
    [
        LinkSettings.Combining, WidebandSettings.BandwidthMhz, WidebandSettings.Subcarriers, WidebandSettings.Mapping,
        WidebandSettings.RequiredSnrDb, WidebandSettings.EesmBeta,
    ];
}
