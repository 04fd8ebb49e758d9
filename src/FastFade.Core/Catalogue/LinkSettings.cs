namespace FastFade.Core.Catalogue;

/// <summary>What a real link adds to a model: a Doppler spectrum, a moving line of sight, antennas and shadowing.</summary>
internal static class LinkSettings
{
    public static readonly Setting Spectrum = new(
        "spectrum",
        "exponential|clarke|flat|gaussian|FILE",
        "The Doppler spectrum. A file has a frequency in Hz and a power on each line")
    {
        DefaultText = "exponential, or clarke where a speed is given",
    };

    /// <summary>The words among the values of <see cref="Spectrum"/>.</summary>
    public static readonly WordSetting<SpectrumShape> Shape = new(Spectrum.Name, "A shape", ("jakes", SpectrumShape.Clarke));

    /// <summary>The most is the speed of light, and the least leaves any carrier a Doppler frequency in range.</summary>
    public static readonly NumberSetting SpeedKmh = new("speed-kmh", "V", "Or the receiver's speed, with --carrier-ghz")
    {
        Meaning = "The speed",
        Unit = "in km/h",
        Min = 1e-12,
        Max = 1e9,
        Arguments = ["speedKmh"],
    };

    public static readonly NumberSetting CarrierGhz = new("carrier-ghz", "FC", "The carrier frequency")
    {
        Meaning = "The carrier frequency",
        Unit = "in GHz",
        Min = 1e-12,
        Max = 1e9,
        Arguments = ["carrierGhz"],
    };

    public static readonly NumberSetting DopplerSigmaHz = new("doppler-sigma-hz", "SIGMA", "gaussian: the spectrum's deviation")
    {
        Meaning = "The spectrum's deviation",
        Unit = "in Hz",
        Min = 1e-30,
        Max = 1e30,
        Arguments = ["sigmaHz"],
    };

    public static readonly NumberSetting LosAngleDeg = new(
        "los-angle-deg", "ANGLE", "Or its angle to the motion, so that the shift follows the speed")
    {
        Meaning = "The line of sight's angle",
        Unit = "in degrees",
        Min = -360,
        Max = 360,
        Arguments = ["degrees"],
    };

    public static readonly NumberSetting LosDopplerHz = new("los-doppler-hz", "F", "Rice: the line of sight's own Doppler shift")
    {
        Meaning = "The line of sight's Doppler shift",
        Unit = "in Hz",
        Min = -1e30,
        Max = 1e30,
        Default = 0,
        Arguments = ["lineOfSightDopplerHz"],
        Alternatives = [LosAngleDeg],
    };

    public static readonly WholeSetting Branches = new(
        "branches", "L", "The antennas. The power and a threshold in dB refer to one of them", min: 1, max: 64)
    {
        Meaning = "The number of branches",
        DefaultText = "1",
    };

    public static readonly WordSetting<Combining> Combining = new("combining", "How the branches are combined");

    public static readonly NumberSetting BranchCorrelation = new(
        "branch-correlation", "C", "The correlation of any two branches' complex gains, from 0 to 1")
    {
        Meaning = "The branches' correlation",
        Min = 0,
        Max = 1,
        Default = 0,
        Arguments = ["correlation"],
        Alternatives = [WidebandSettings.AntennaCase, WidebandSettings.BranchMatrix],
    };

    public static readonly Setting LocalMeanDb = new(
        "local-mean-db", "Q1,Q2", "Or its quantiles over the power, at evenly spaced normal scores from -3 to 3")
    {
        Unit = "in dB",
    };

    /// <summary>Measured links have from 2 to 12 dB.</summary>
    public static readonly NumberSetting ShadowingDb = new(
        "shadowing-db", "SIGMA", "The deviation of a lognormal local mean, whose median is the power")
    {
        Meaning = "The shadowing's deviation",
        Unit = "in dB",
        Min = 0,
        Max = 30,
        Default = 0,
        Arguments = ["sigmaDb"],
        Alternatives = [LocalMeanDb],
    };

    /// <summary>What a radio may add to a channel that was measured at one antenna and one frequency.</summary>
    public static readonly IReadOnlyList<Setting> OfRadio =
        [Branches, Combining, BranchCorrelation, .. BranchCorrelation.Alternatives, .. WidebandSettings.All];

    /// <summary>All but the speed, which the catalogue lists among the alternatives to a rate.</summary>
    public static readonly IReadOnlyList<Setting> All =
    [
        CarrierGhz, Spectrum, DopplerSigmaHz, LosDopplerHz, ShadowingDb, .. ShadowingSettings.All, Branches, Combining,
        BranchCorrelation, .. WidebandSettings.All,
    ];
}
