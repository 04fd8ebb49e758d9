using FastFade.Core.Catalogue;
using FastFade.Core.Dynamics;
using FastFade.Core.Wideband;

namespace FastFade.Core.Channels;

/// <summary>Refuses the parts of a wideband link that have no meaning together.</summary>
internal static class WidebandChecks
{
    public static void Check(ChannelModel model, Link link)
    {
        CheckAntennas(link);
        CheckBand(model, link);
        if (link.InterfererDb is not null)
        {
            Setting interferer = WidebandSettings.InterfererDb;
            Refuse(link.Arrays.Transmitters > 1, interferer, "It is modelled for one transmit antenna only.");
            Refuse(
                model is ChannelModel.Nakagami or ChannelModel.GammaGamma,
                interferer,
                "It needs gains with a phase, which Nakagami's lack. Use rice.");
            Refuse(
                link is { Branches: > 1, Combining: Combining.EqualGain },
                interferer,
                "It is not modelled under equal gain. Use maximal-ratio, mmse or selection.");
        }

        Refuse(
            link is { Tries.Harq: Harq.Incremental, Mapping.Kind: Mapping.Eesm },
            WidebandSettings.Harq,
            "Incremental redundancy adds capacities, and eesm has none to add. Use chase, or the mapping capacity.");
    }

    private static void CheckAntennas(Link link)
    {
        AntennaArrays arrays = link.Arrays;
        string branches = link.Branches == 1 ? "there is 1 branch" : $"there are {link.Branches} branches";
        Refuse(
            arrays.Matrix is { } matrix && matrix.Size != link.Branches,
            WidebandSettings.BranchMatrix,
            $"It has {arrays.Matrix?.Size} rows, and {branches}.");
        Refuse(
            arrays.GainsDb.Length > 0 && arrays.GainsDb.Length != link.Branches,
            WidebandSettings.BranchGainsDb,
            $"It must list one gain for each branch, but lists {arrays.GainsDb.Length}, and {branches}.");
        Refuse(
            link.Correlation != 0 && (arrays.Matrix is not null || arrays.Case != AntennaCase.Low),
            LinkSettings.BranchCorrelation,
            "The branches have a matrix or a case of correlation already. Give only one of them.");
    }

    private static void CheckBand(ChannelModel model, Link link)
    {
        if (link.Band is not { Profile: var profile })
        {
            Refuse(
                link.Tries.HopMhz is not null,
                WidebandSettings.HopMhz,
                "With no profile, the hops are independent flat channels. Leave it out, or give a profile first.");
            return;
        }

        Refuse(
            model is not (ChannelModel.Rayleigh or ChannelModel.Rice),
            WidebandSettings.Profile,
            $"Its taps are Rayleigh's, so it does not suit the {model.Word()} model. Use rayleigh or rice.");
        Refuse(
            model == ChannelModel.Rice && profile.LineOfSightShare > 0,
            WidebandSettings.Profile,
            "It has a line of sight of its own. Leave out the rice model, or take a profile that has none.");
        Refuse(
            link.Tries is { Hops: > 1, HopMhz: null },
            WidebandSettings.HopMhz,
            "It is missing. With a profile, the hops' spacing sets how alike they fade.");
    }

    private static void Refuse(bool applies, Setting setting, string cause)
    {
        if (applies)
        {
            throw setting.Refusal(cause);
        }
    }
}
