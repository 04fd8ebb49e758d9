using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Text;
using FastFade.Core.Wideband;
using static FastFade.Core.Catalogue.WidebandSettings;

namespace FastFade.Core.Binding;

/// <summary>Adds the antennas, the band, the tries and the interferer that some settings give to a link.</summary>
internal static class WidebandBinder
{
    /// <summary>The link with all that a radio chooses, on a channel that has its spectrum and its shadowing.</summary>
    public static Link AddRadio(this GivenSettings given, Link link)
    {
        Link added = given.AddAntennas(link) with
        {
            Tries = given.ToTries(),
            Mapping = given.ToMapping(),
            InterfererDb = given.Number(InterfererDb),
        };
        return given.ToBand() is { } band ? added.WithBand(band) : added;
    }

    /// <summary>The file that holds the profile's taps, if one does.</summary>
    public static string? ProfileFile(this GivenSettings given) =>
        given.FileName(Profile) is { } text && StandardNamed(text) is null ? text : null;

    private static Link AddAntennas(this GivenSettings given, Link link)
    {
        Setting? ofCorrelation = given.OneOf(LinkSettings.BranchCorrelation);
        AntennaArrays arrays = new()
        {
            Transmitters = (int?)given.Whole(TransmitAntennas) ?? 1,
            Case = given.Word(WidebandSettings.AntennaCase),
            Matrix = ofCorrelation == BranchMatrix ? given.ToMatrix() : null,
            GainsDb = given.Numbers(BranchGainsDb) ?? [],
        };
        int? listed = arrays.Matrix?.Size ?? (arrays.GainsDb.Length > 0 ? arrays.GainsDb.Length : null);
        int? branches = (int?)given.Whole(LinkSettings.Branches) ?? listed;
        Combining combining = given.Word(LinkSettings.Combining);
        bool rejectsInterferer = combining == Combining.Mmse && given.Has(InterfererDb);
        const string Several = "several antennas";
        given.RefuseUnless(branches is not null || rejectsInterferer, Several, LinkSettings.Branches, LinkSettings.Combining);
        given.RefuseUnless(branches is not null, Several, LinkSettings.Branches, LinkSettings.BranchCorrelation);
        given.RefuseUnless(
            branches is not null || given.Has(TransmitAntennas), Several, LinkSettings.Branches, WidebandSettings.AntennaCase);
        return link with
        {
            Branches = branches ?? 1,
            Combining = combining,
            Correlation = given.Number(LinkSettings.BranchCorrelation) ?? 0,
            Arrays = arrays,
        };
    }

    private static CorrelationMatrix ToMatrix(this GivenSettings given) =>
        given.FileName(BranchMatrix) is { } path ? MatrixFile.Read(path) : new(given.Numbers(BranchMatrix)!);

    private static Tries ToTries(this GivenSettings given)
    {
        given.RefuseUnless(given.Has(Repetitions), "repeated tries", Repetitions, RepetitionGap, WidebandSettings.Harq);
        given.RefuseUnless(given.Has(Hops), "hopping", Hops, HopMhz);
        int repetitions = (int?)given.Whole(Repetitions) ?? 1;
        double gap = repetitions > 1 ? given.Needed(RepetitionGap) : given.Number(RepetitionGap) ?? 0;
        Tries repeated = Tries.One.Repeated(repetitions, gap, given.Word(WidebandSettings.Harq));
        return repeated.Hopping((int?)given.Whole(Hops) ?? 1, given.Number(HopMhz));
    }

    private static SnrMapping ToMapping(this GivenSettings given)
    {
        bool isUsed = given.Has(Profile) || given.Word(WidebandSettings.Harq) == FastFade.Harq.Incremental;
        given.RefuseUnless(isUsed, "a message's subcarriers", Profile, WidebandSettings.Mapping, RequiredSnrDb, EesmBeta);
        return new(given.Word(WidebandSettings.Mapping), given.Number(RequiredSnrDb) ?? 0, given.Number(EesmBeta));
    }

    private static Band? ToBand(this GivenSettings given)
    {
        given.RefuseUnless(given.Has(Profile), "a delay profile", Profile, DelaySpreadNs, BandwidthMhz, Subcarriers);
        if (!given.Has(Profile))
        {
            return null;
        }

        DelayProfile profile = given.ToProfile();
        double width = given.Number(BandwidthMhz)
            ?? throw BandwidthMhz.Refusal("It is missing. A profile needs the bandwidth that one message takes.");
        return new() { Profile = profile, WidthMhz = width, Subcarriers = (int?)given.Whole(Subcarriers) };
    }

    private static DelayProfile ToProfile(this GivenSettings given)
    {
        if (given.Text(Profile) is { } text && StandardNamed(text) is { } standard)
        {
            return DelayProfile.Standard(standard, given.Number(DelaySpreadNs));
        }

        string? path = given.ProfileFile();
        if (path is not null && !File.Exists(path))
        {
            string names = string.Join(", ", Enum.GetValues<StandardProfile>().Select(profile => profile.Word()));
            throw Profile.Refusal($"It must be {names} or a file, and there is no file '{TerminalSafeText.Of(path)}'.");
        }

        Require.That(!given.Has(DelaySpreadNs), DelaySpreadNs.Name, "A table's delays are fixed, in ns. Leave it out.");
        if (path is not null)
        {
            return DelayProfile.Read(path);
        }

        var (delays, powers) = given.Pairs(Profile);
        return DelayProfile.FromTaps(delays, powers);
    }

    /// <summary>People write these names with and without dashes, as TDL-C300 or tdla.</summary>
    private static StandardProfile? StandardNamed(string text)
    {
        string letters = string.Concat(text.Where(letter => letter is not ('-' or '_' or ' ')));
        bool IsNamed(StandardProfile profile) => profile.ToString().Equals(letters, StringComparison.OrdinalIgnoreCase);
        return Array.FindAll(Enum.GetValues<StandardProfile>(), IsNamed) is [var found] ? found : null;
    }

    /// <summary>Refuses any of some settings that was given without the one to which they belong.</summary>
    private static void RefuseUnless(
        this GivenSettings given, bool hasOwner, string topic, Setting owner, params Setting[] settings)
    {
        if (!hasOwner && settings.FirstOrDefault(given.Has) is { } stray)
        {
            throw stray.Refusal($"It belongs to {topic}. Drop it, or give {given.Spell(owner)}.");
        }
    }
}
