using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Special;
using FastFade.Core.Wideband;

namespace FastFade;

/// <summary>A power delay profile: independent taps, each with a delay and a mean power.</summary>
/// <remarks>The powers are scaled to a sum of 1, with any line of sight. The delays are not rounded to any grid.</remarks>
public sealed class DelayProfile
{
    /// <summary>The standard profiles have up to 24. The set-up of a band grows as the cube of this.</summary>
    internal const int MaxTaps = 256;

    /// <summary>A path by way of the ionosphere has some milliseconds.</summary>
    private const double MaxDelayNs = 1e8;

    private const double MaxPowerDb = 300;

    private readonly StandardProfile? standard;
    private readonly double? scaleNs;
    private readonly ProfileTable table;

    private DelayProfile(ProfileTable table, StandardProfile? standard = null, double? scaleNs = null)
    {
        this.table = table;
        this.standard = standard;
        this.scaleNs = scaleNs;
        double[] powers = Array.ConvertAll(table.PowersDb, Portable.FromDecibels);
        double scattered = powers.Sum();
        double lineOfSight = table.LineOfSightDb is { } decibels ? Portable.FromDecibels(decibels) : 0;
        DelaysNs = Array.ConvertAll(table.Delays, delay => delay * (scaleNs ?? 1));
        Powers = Array.ConvertAll(powers, power => power / scattered);
        LineOfSightShare = lineOfSight / (lineOfSight + scattered);
    }

    internal double[] DelaysNs { get; }

    /// <summary>Each tap's share of the scattered power.</summary>
    internal double[] Powers { get; }

    /// <summary>The line of sight's share of the whole power.</summary>
    internal double LineOfSightShare { get; }

    /// <summary>One of 3GPP's profiles.</summary>
    /// <param name="profile">Which.</param>
    /// <param name="delaySpreadNs">The RMS delay spread, which TDL-A to TDL-E need and the others do not take.</param>
    public static DelayProfile Standard(StandardProfile profile, double? delaySpreadNs = null)
    {
        bool isScaled = Require.Defined(profile) <= StandardProfile.TdlE;
        string cause = isScaled
            ? $"It is missing. The delays of {profile.Word()} are multiples of it."
            : $"The delays of {profile.Word()} are fixed. Leave it out, or take one of tdl-a to tdl-e.";
        Require.That(isScaled == delaySpreadNs.HasValue, nameof(delaySpreadNs), cause);
        double? scaleNs = delaySpreadNs is { } spread ? WidebandSettings.DelaySpreadNs.Check(spread) : null;
        return new(ProfileTable.Of(profile), profile, scaleNs);
    }

    /// <summary>Any profile of up to 256 taps.</summary>
    /// <param name="delaysNs">The taps' delays, in any order.</param>
    /// <param name="powersDb">Their mean powers, in dB from any reference.</param>
    public static DelayProfile FromTaps(ReadOnlySpan<double> delaysNs, ReadOnlySpan<double> powersDb)
    {
        Require.Count(delaysNs.Length, 1, MaxTaps, "The number of taps", nameof(delaysNs));
        Require.That(powersDb.Length == delaysNs.Length, nameof(powersDb), "Each tap needs a delay and a power.");
        for (int tap = 0; tap < delaysNs.Length; tap++)
        {
            Require.InRange(delaysNs[tap], 0, MaxDelayNs, $"The delay of tap {tap + 1} in ns", nameof(delaysNs));
            Require.InRange(powersDb[tap], -MaxPowerDb, MaxPowerDb, $"The power of tap {tap + 1} in dB", nameof(powersDb));
        }

        return new(new([.. delaysNs], [.. powersDb]));
    }

    /// <summary>Reads such a profile from a text file, which has a delay in ns and a power in dB on each line.</summary>
    /// <exception cref="ArgumentException">The file is not there, holds no such table, or seems to be in other units.</exception>
    public static DelayProfile Read(string path) => ProfileFile.Read(path);

    /// <inheritdoc/>
    public override bool Equals(object? obj) =>
        obj is DelayProfile other && standard == other.standard
            && DelaysNs.SequenceEqual(other.DelaysNs) && table.PowersDb.SequenceEqual(other.table.PowersDb);

    /// <inheritdoc/>
    public override int GetHashCode() => HashCode.Combine(standard, DelaysNs[^1]);

    /// <inheritdoc/>
    public override string ToString() => (standard, scaleNs) switch
    {
        ({ } name, { } spread) => $"{name.Word()} with a delay spread of {Require.Show(spread)} ns",
        ({ } name, null) => name.Word(),
        _ => $"profile of {DelaysNs.Length} taps",
    };

    /// <summary>The same standard profile with another delay spread.</summary>
    internal DelayProfile WithSpread(double delaySpreadNs) => Standard(standard!.Value, delaySpreadNs);

    /// <summary>The settings that describe it, with their values. A table's value alternates delay and power.</summary>
    internal IEnumerable<(Setting Setting, object? Value)> Settings()
    {
        double[] points = [.. table.Delays.Zip(table.PowersDb).SelectMany(tap => (double[])[tap.First, tap.Second])];
        yield return (WidebandSettings.Profile, standard?.Word() ?? (object)points);
        if (scaleNs is { } spread)
        {
            yield return (WidebandSettings.DelaySpreadNs, spread);
        }
    }
}
