using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Core.Wideband;

namespace FastFade.Core.Dynamics;

/// <summary>What a real link adds to a model. The default adds nothing: it is the papers' channel.</summary>
internal sealed record Link
{
    private const double NepersPerDecibel = Portable.NepersPerDecibel;

    /// <summary>The angle whose cosine is 0.7, as TR 38.901 has it for the line of sight of TDL-D and TDL-E.</summary>
    private const double StandardAngleDeg = 45.5729959991943;

    public static Link None { get; } = new();

    /// <summary>Null for the exponential correlation of the model's own rate.</summary>
    public Spectrum? Spectrum { get; init; }

    public double LineOfSightDopplerHz { get; init => field = LinkSettings.LosDopplerHz.Check(value); }

    /// <summary>Its angle to the motion. Where there is one, a channel sets the shift from it.</summary>
    public double? LineOfSightAngleDeg { get; init => field = value is { } angle ? LinkSettings.LosAngleDeg.Check(angle) : null; }

    public int Branches { get; init => field = (int)LinkSettings.Branches.Check(value, "branches"); } = 1;

    public Combining Combining { get; init => field = Require.Defined(value, "combining"); }

    /// <summary>The correlation of any two branches' scattering. They share the line of sight.</summary>
    public double Correlation { get; init => field = LinkSettings.BranchCorrelation.Check(value); }

    /// <summary>σ of the local mean, which all branches share.</summary>
    public double ShadowingDb { get; init => field = LinkSettings.ShadowingDb.Check(value); }

    /// <summary>The local mean's law, where it is not lognormal.</summary>
    public LocalMeanCurve? Curve { get; init; }

    /// <summary>How the local mean moves. Null where it stays the same within a window.</summary>
    public LocalMeanMotion? Motion { get; init; }

    public AntennaArrays Arrays { get; init; } = AntennaArrays.None;

    /// <summary>Null for a flat channel.</summary>
    public Band? Band { get; init; }

    public SnrMapping Mapping { get; init; } = SnrMapping.Default;

    public Tries Tries { get; init; } = Tries.One;

    /// <summary>An interferer's mean power at one antenna over the noise, or null where there is none.</summary>
    public double? InterfererDb { get; init => field = value is { } power ? WidebandSettings.InterfererDb.Check(power) : null; }

    /// <summary>
    /// Whether its level needs more than one flat sample of like branches. <see cref="WidebandLink"/> has its gains.
    /// </summary>
    public bool IsWideband => Band is not null || Tries != Tries.One || InterfererDb is not null || Arrays.Matter(Branches);

    public bool ProfileHasLineOfSight => Band?.Profile.LineOfSightShare > 0;

    /// <summary>
    /// The steepest slope of <see cref="LogLocalMean"/>. For a lognormal law that is the deviation of the logarithm.
    /// </summary>
    public double ShadowingNepers => NepersPerDecibel * (Curve?.SteepestDb ?? ShadowingDb);

    public bool IsShadowed => ShadowingNepers > 0;

    /// <summary>Whether the level is the sum of the antennas' powers.</summary>
    public bool AddsPowers => !IsWideband && AddsBranches;

    /// <summary>Whether the branches' powers add, but for any interferer.</summary>
    public bool AddsBranches => Branches == 1 || Combining is Combining.MaximalRatio or Combining.Mmse;

    /// <summary>
    /// Whether the level is the squared length of one Gaussian vector, as closed forms and the tilt of two samples need.
    /// </summary>
    public bool IsSumOfSquares => AddsPowers && !IsShadowed;

    /// <summary>The setting to name where the envelope's law has no closed form.</summary>
    public Setting CauseOfNoLaw =>
        IsShadowed ? ListedLaw?.Setting ?? ChannelSettings.Alpha : WidebandSetting ?? LinkSettings.Branches;

    /// <summary>The first of the settings that make it wideband, or null where it is not.</summary>
    public Setting? WidebandSetting => WidebandParts().FirstOrDefault().Setting;

    public bool AddsIndependentBranches => AddsPowers && Correlation == 0;

    public bool SelectsIndependentBranches =>
        !IsWideband && Branches > 1 && Combining == Combining.Selection && Correlation == 0;

    /// <summary>The setting that gives the local mean its law, with its value. Null where none does.</summary>
    public (Setting Setting, object Value)? ListedLaw =>
        ShadowingDb > 0 ? (LinkSettings.ShadowingDb, ShadowingDb) : Curve?.Listed;

    /// <summary>The flat channel between one pair of antennas, in one try.</summary>
    public Link WithOneBranch() => WithFlatBranches() with { Branches = 1, Combining = default, Correlation = 0 };

    /// <summary>The link without its band, its arrays, its tries and its interferer.</summary>
    public Link WithFlatBranches() => this with
    {
        Arrays = AntennaArrays.None,
        Band = null,
        Mapping = SnrMapping.Default,
        Tries = Tries.One,
        InterfererDb = null,
        LineOfSightAngleDeg = null,
        LineOfSightDopplerHz = ProfileHasLineOfSight ? 0 : LineOfSightDopplerHz,
    };

    /// <summary>The link on a band. A profile's own line of sight comes at the standard's angle.</summary>
    public Link WithBand(Band band) => band.Profile.LineOfSightShare > 0
        ? this with { Band = band, LineOfSightAngleDeg = StandardAngleDeg }
        : (ProfileHasLineOfSight ? WithShift(0) : this) with { Band = band };

    /// <summary>The link with a fixed Doppler shift of its line of sight, in place of any angle.</summary>
    public Link WithShift(double hertz) => this with { LineOfSightDopplerHz = hertz, LineOfSightAngleDeg = null };

    /// <summary>The link with the shift that any angle gives its line of sight.</summary>
    /// <param name="rate">
    /// That of an exponential correlation, which stands for a Doppler frequency where there is no spectrum.
    /// </param>
    public Link WithShiftOfAngle(Func<double> rate)
    {
        if (LineOfSightAngleDeg is not { } degrees)
        {
            return this;
        }

        // Adding 0 turns the −0 of a right angle into 0.
        double largest = Spectrum?.LargestShiftHz ?? FadingRate.ToDoppler(rate());
        return this with { LineOfSightDopplerHz = (largest * Portable.SinCosTurns(degrees / 360).Cos) + 0.0 };
    }

    public Link WithoutShadowing() => this with { ShadowingDb = 0, Curve = null, Motion = null };

    /// <summary>The link for a receiver that is tuned to the middle of its spectrum. The envelope is the same.</summary>
    /// <param name="hasLineOfSight">Whether there is one to shift along with the scattering.</param>
    public Link AtBaseband(bool hasLineOfSight)
    {
        if (Spectrum is not { CentreHz: not 0 and var centre })
        {
            return this;
        }

        double shift = hasLineOfSight || ProfileHasLineOfSight ? LineOfSightDopplerHz - centre : 0;
        return WithShift(shift) with { Spectrum = Spectrum.Centred };
    }

    /// <summary>The natural logarithm of the local mean power, at a value of a standard normal.</summary>
    public double LogLocalMean(double z) => Curve is null ? ShadowingNepers * z : NepersPerDecibel * Curve.At(z);

    /// <summary>The z below which the local mean's logarithm is below some value. It ends where no z could lie.</summary>
    public double ScoreOf(double logLocalMean) => Math.Clamp(
        Curve?.ScoreOf(logLocalMean / NepersPerDecibel) ?? logLocalMean / ShadowingNepers,
        -LocalMeanCurve.Farthest,
        LocalMeanCurve.Farthest);

    /// <summary>The distribution function of the local mean. It takes a millisecond to make.</summary>
    public LocalMeanLaw NewLocalMeanLaw() => IsShadowed ? new(LogLocalMean) : LocalMeanLaw.Steady;

    /// <summary>How far that logarithm lies below 0, at a z that counts downwards. A threshold rises by as much.</summary>
    public double ShadowDepth(double z) => -LogLocalMean(-z);

    /// <summary>The settings in which it differs from <see cref="None"/>, with their values.</summary>
    /// <param name="subcarriers">The number that the default comes to, where the band leaves it open.</param>
    public IEnumerable<(Setting Setting, object? Value)> Settings(int? subcarriers = null)
    {
        foreach (var setting in Spectrum?.Settings() ?? [])
        {
            yield return setting;
        }

        if (LineOfSightAngleDeg is { } angle)
        {
            yield return (LinkSettings.LosAngleDeg, angle);
        }
        else if (LineOfSightDopplerHz != 0 || ProfileHasLineOfSight)
        {
            yield return (LinkSettings.LosDopplerHz, LineOfSightDopplerHz);
        }

        if (Branches > 1)
        {
            yield return (LinkSettings.Branches, Branches);
            yield return (LinkSettings.Combining, Combining.Word());
        }

        if (Branches > 1 && !(IsWideband && (Arrays.Matrix is not null || Arrays.Case != AntennaCase.Low)))
        {
            yield return (LinkSettings.BranchCorrelation, Correlation);
        }

        foreach (var setting in WidebandParts(subcarriers))
        {
            yield return setting;
        }

        if (ListedLaw is { } ofLaw)
        {
            yield return ofLaw;
        }

        foreach (var setting in Motion?.Settings() ?? [])
        {
            yield return setting;
        }
    }

    private List<(Setting Setting, object? Value)> WidebandParts(int? subcarriers = null)
    {
        List<(Setting, object?)> parts = [];
        if (Band is not null)
        {
            parts.AddRange(Band.Profile.Settings());
            parts.Add((WidebandSettings.BandwidthMhz, Band.WidthMhz));
            parts.Add((WidebandSettings.Subcarriers, Band.Subcarriers ?? subcarriers));
        }

        parts.AddRange(Tries.Settings());
        parts.AddRange(Band is not null || Tries.Harq == Harq.Incremental ? Mapping.Settings() : []);
        parts.AddRange(InterfererDb is { } power ? [(WidebandSettings.InterfererDb, power)] : []);

        // A case of correlation says nothing of one antenna at each end.
        bool hasCase = Branches > 1 || Arrays.Transmitters > 1;
        parts.AddRange(IsWideband ? (hasCase ? Arrays : Arrays with { Case = AntennaCase.Low }).Settings() : []);
        return parts;
    }
}
