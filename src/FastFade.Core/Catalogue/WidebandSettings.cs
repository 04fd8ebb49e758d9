namespace FastFade.Core.Catalogue;

/// <summary>What a message spreads over: subcarriers, antenna arrays, tries and hops. An interferer is among these too.</summary>
internal static class WidebandSettings
{
    public static readonly Setting Profile = new(
        "profile",
        "tdl-a..tdl-e|tdla30|tdlb100|tdlc300|epa|eva|etu|FILE",
        "The delay profile. A file has a delay in ns and a power in dB on each line")
    {
        DefaultText = "a flat channel",
        Arguments = ["delaysNs", "powersDb"],
    };

    public static readonly NumberSetting DelaySpreadNs = new("delay-spread-ns", "DS", "tdl-a to tdl-e: the RMS delay spread")
    {
        Meaning = "The delay spread",
        Unit = "in ns",
        Min = 0,
        Max = 1e6,
    };

    /// <summary>The most is above any radio's band, and below what a bandwidth in Hz would be by mistake.</summary>
    public static readonly NumberSetting BandwidthMhz = new("bandwidth-mhz", "BW", "The band that one message takes")
    {
        Meaning = "The bandwidth",
        Unit = "in MHz",
        Min = 1e-15,
        Max = 1e4,
    };

    /// <summary>A 5G carrier has up to 3,300, and one of Wi-Fi 7 has 4,096.</summary>
    public static readonly WholeSetting Subcarriers = new(
        "subcarriers", "M", "The points at which that band is seen", min: 1, max: 8192)
    {
        Meaning = "The number of subcarriers",
        DefaultText = "so many that twice as many would move a threshold by under 0.01 dB",
    };

    public static readonly WordSetting<Mapping> Mapping = new("mapping", "How the subcarriers' SNRs make one level");

    /// <summary>Codes work from about −10 to 40 dB.</summary>
    public static readonly NumberSetting RequiredSnrDb = new(
        "required-snr-db", "S", "The SNR that a message needs on a steady, flat channel")
    {
        Meaning = "The required SNR",
        Unit = "in dB",
        Min = -30,
        Max = 60,
        Default = 0,
    };

    public static readonly NumberSetting EesmBeta = new(
        "eesm-beta", "BETA", "eesm: about 1.7 for QPSK, 4 to 6.5 for 16QAM, and 10 to 34 for 64QAM")
    {
        Meaning = "EESM's beta",
        Min = 0.01,
        Max = 1e15,
    };

    public static readonly WholeSetting TransmitAntennas = new(
        "transmit-antennas", "T", "The antennas that share the transmitted power", min: 1, max: 64)
    {
        Meaning = "The number of transmit antennas",
        DefaultText = "1",
    };

    public static readonly WordSetting<AntennaCase> AntennaCase = new(
        "antenna-case", "Or one of 3GPP's cases of correlation, for the antennas at both ends");

    public static readonly Setting BranchMatrix = new(
        "branch-matrix", "FILE", "Or the matrix of the branches' correlations, with one row on each line")
    {
        Arguments = ["correlations"],
    };

    public static readonly Setting BranchGainsDb = new("branch-gains-db", "G1,G2", "Each branch's mean power over the power")
    {
        Unit = "in dB",
        Arguments = ["gainsDb"],
    };

    /// <summary>5G repeats a message up to 32 times.</summary>
    public static readonly WholeSetting Repetitions = new("repetitions", "K", "The tries of each message", min: 1, max: 64)
    {
        Meaning = "The number of tries",
        DefaultText = "1",
    };

    public static readonly NumberSetting RepetitionGap = new("repetition-gap", "GAP", "The time from one try to the next")
    {
        Meaning = "The time between tries",
        Unit = "in seconds",
        AllowsZero = true,
        Arguments = ["gap"],
    };

    public static readonly WordSetting<Harq> Harq = new("harq", "How the tries are combined");

    /// <summary>Bluetooth has 79.</summary>
    public static readonly WholeSetting Hops = new("hops", "N", "The channels that the tries take in turn", min: 1, max: 128)
    {
        Meaning = "The number of hops",
        DefaultText = "1",
    };

    public static readonly NumberSetting HopMhz = new("hop-mhz", "SPACING", "With a profile: the spacing of those channels")
    {
        Meaning = "The hops' spacing",
        Unit = "in MHz",
        Min = 0,
        Max = 1e4,
    };

    public static readonly NumberSetting InterfererDb = new(
        "interferer-db", "INR", "The mean power of a fading interferer at one antenna, over the noise")
    {
        Meaning = "The interferer's power",
        Unit = "in dB",
        Min = -400,
        Max = 80,
        Arguments = ["powerDb"],
    };

    /// <summary>All but the two that the catalogue lists among the alternatives to the branches' correlation.</summary>
    public static readonly IReadOnlyList<Setting> All =
    [
        BranchGainsDb, TransmitAntennas, Profile, DelaySpreadNs, BandwidthMhz, Subcarriers, Mapping, RequiredSnrDb, EesmBeta,
        Repetitions, RepetitionGap, Harq, Hops, HopMhz, InterfererDb,
    ];
}
