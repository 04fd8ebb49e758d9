namespace FastFade.Core.Catalogue;

/// <summary>The models, and the numbers that they are built from. Every front end takes its list of them from here.</summary>
internal static class ChannelSettings
{
    public static readonly Setting File = new(
        "channel", "FILE", "The channel that 'fit --out FILE.json' found, in place of the channel's flags. Antennas, a profile, "
        + "tries and an interferer may be added");

    public static readonly WordSetting<ChannelModel> Model = new(
        "model", "The channel model", ("beckmann", ChannelModel.Beckmann));

    public static readonly NumberSetting PowerDbm = NumberSetting.Decibels(
        "power-dbm", "DBM", "Or the mean power in dBm, which makes the unit of power a mW", "The power in dBm", max: 400);

    public static readonly NumberSetting Power = new("power", "OMEGA", "Mean power, linear")
    {
        Meaning = "The mean power",
        Unit = "in the threshold's unit squared",
        Default = 1,
        Parameter = Parameter.MeanPower,
        Arguments = ["meanPower"],
        Alternatives = [PowerDbm],
    };

    public static readonly NumberSetting KFactor = new("k-factor", "K", "Rice: line-of-sight power over scattered power")
    {
        Meaning = "The linear K-factor",
        Unit = "linear",
        Min = 0,
        Max = 1e10,
        Parameter = Parameter.KFactor,
        Arguments = ["kFactor"],
        Alternatives = [NumberSetting.Decibels("k-factor-db", "DB", "Rice: the K-factor in dB", "The K-factor in dB", max: 100)],
    };

    public static readonly NumberSetting Q = new("q", "Q", "Hoyt: the deviation of Q over that of I, above 0 and at most 1")
    {
        Meaning = "Hoyt's q",
        Min = 1e-10,
        Max = 1,
        Parameter = Parameter.Q,
    };

    public static readonly NumberSetting M = new("m", "M", "Nakagami: the shape, at least 0.5")
    {
        Meaning = "Nakagami's m",
        Min = 0.5,
        Max = 1e4,
        Parameter = Parameter.M,
    };

    /// <summary>Its range keeps both shapes within theirs.</summary>
    public static readonly NumberSetting RytovVariance = new(
        "rytov-variance", "S", "Or the Rytov variance of a plane wave, which gives both shapes")
    {
        Meaning = "The Rytov variance",
        Min = 3e-4,
        Max = 1e4,
        Arguments = ["rytovVariance"],
    };

    public static readonly NumberSetting Alpha = new("alpha", "ALPHA", "gamma-gamma: the shape of the large scales")
    {
        Meaning = "The shape alpha",
        Min = M.Min,
        Max = M.Max,
        Parameter = Parameter.Alpha,
        Alternatives = [RytovVariance],
    };

    public static readonly NumberSetting Beta = new("beta", "BETA", "gamma-gamma: the shape of the small scales")
    {
        Meaning = "The shape beta",
        Min = M.Min,
        Max = M.Max,
        Parameter = Parameter.Beta,
    };

    public static readonly NumberSetting CoherenceTime = new(
        "coherence-time", "TC", "Or the lag at which that correlation is 1/2")
    {
        Meaning = "The coherence time",
        Unit = "in seconds",
        Min = 1e-40,
        Max = 1e40,
        Convert = FadingRate.FromCoherenceTime,
    };

    public static readonly NumberSetting DopplerHz = new(
        "doppler-hz", "FD", "Or the largest Doppler shift, which with no --spectrum only sets the coherence time")
    {
        Meaning = "The Doppler frequency",
        Unit = "in Hz",
        Min = 1e-30,
        Max = 1e30,
        Convert = FadingRate.FromDoppler,
    };

    public static readonly NumberSetting Rate = new("rate", "B", "How fast the power decorrelates, as exp(-B lag)")
    {
        Meaning = "The rate",
        Unit = "per second",
        Parameter = Parameter.Rate,
        Alternatives = [CoherenceTime, DopplerHz, LinkSettings.SpeedKmh],
    };

    public static readonly ComponentSettings InPhase = new(1, "I", Parameter.K1, Parameter.Theta1, Parameter.Beta1);

    public static readonly ComponentSettings Quadrature = new(2, "Q", Parameter.K2, Parameter.Theta2, Parameter.Beta2);

    /// <summary>Every model's numbers, in the order of the help and of the output.</summary>
    public static readonly IReadOnlyList<NumberSetting> Numbers =
        [Power, KFactor, Q, M, Alpha, Beta, Rate, .. InPhase.All, .. Quadrature.All];

    /// <summary>The numbers that a model is built from.</summary>
    public static NumberSetting[] Of(ChannelModel model) => model switch
    {
        ChannelModel.Rayleigh => [Power, Rate],
        ChannelModel.Rice => [KFactor, Power, Rate],
        ChannelModel.Hoyt => [Q, Power, Rate],
        ChannelModel.Nakagami => [M, Power, Rate],
        ChannelModel.Steady or ChannelModel.Rain => [Power],
        ChannelModel.GammaGamma => [Alpha, Beta, Power, Rate],
        _ => [.. InPhase.All, .. Quadrature.All],
    };

    /// <summary>The setting of any parameter but the threshold.</summary>
    public static NumberSetting Of(Parameter parameter) => parameter switch
    {
        Parameter.DopplerHz => DopplerHz,
        Parameter.DopplerSigmaHz => LinkSettings.DopplerSigmaHz,
        Parameter.ShadowingDb => LinkSettings.ShadowingDb,
        Parameter.ShadowingTime => ShadowingSettings.Time,
        Parameter.LosDopplerHz => LinkSettings.LosDopplerHz,
        Parameter.BranchCorrelation => LinkSettings.BranchCorrelation,
        Parameter.LosAngleDeg => LinkSettings.LosAngleDeg,
        Parameter.DelaySpreadNs => WidebandSettings.DelaySpreadNs,
        Parameter.BandwidthMhz => WidebandSettings.BandwidthMhz,
        Parameter.RepetitionGap => WidebandSettings.RepetitionGap,
        Parameter.HopMhz => WidebandSettings.HopMhz,
        Parameter.InterfererDb => WidebandSettings.InterfererDb,
        _ => Numbers.First(setting => setting.Parameter == parameter),
    };

    /// <summary>The number that a model has as its <c>Shape</c>, if any.</summary>
    public static NumberSetting? ShapeOf(ChannelModel model) => Of(model).Intersect([KFactor, Q, M]).FirstOrDefault();
}
