using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Wideband;

namespace FastFade;

/// <summary>Spreads the messages of a channel over subcarriers, antenna arrays, tries and hops, and adds an interferer.</summary>
/// <remarks>
/// A sample is then one message, and it has one level. The message is lost where that level is below γ², so a fade is a run of
/// lost messages. The mean power and levels in dB stay those between one pair of antennas, in one try.
/// </remarks>
public static class WidebandChannels
{
    /// <summary>This channel with a delay profile. Each tap has the channel's Doppler spectrum, or its rate.</summary>
    /// <param name="channel">A channel of Rayleigh's, or of Rice's where the profile has no line of sight.</param>
    /// <param name="profile">The taps. A standard line of sight gets 0.7 times the largest Doppler shift.</param>
    /// <param name="bandwidthMhz">The band that one message takes.</param>
    /// <param name="subcarriers">The points at which the band is seen, up to 8,192. By default there are enough of them.</param>
    public static Channel WithProfile(this Channel channel, DelayProfile profile, double bandwidthMhz, int? subcarriers = null)
    {
        ArgumentNullException.ThrowIfNull(profile);
        Band band = new() { Profile = profile, WidthMhz = bandwidthMhz, Subcarriers = subcarriers };
        return Changed(channel, link => link.WithBand(band));
    }

    /// <summary>
    /// This channel with another way to make one level from its subcarriers. The default is the capacity at 0 dB.
    /// </summary>
    /// <param name="channel">The channel. On a flat one, only incremental redundancy depends on the mapping.</param>
    /// <param name="mapping">The way.</param>
    /// <param name="requiredSnrDb">The SNR that a message needs on a steady, flat channel. A margin adds to it.</param>
    /// <param name="eesmBeta">β, which EESM needs: about 1.7 for QPSK, 4 to 6.5 for 16QAM, and 10 to 34 for 64QAM.</param>
    public static Channel WithMapping(this Channel channel, Mapping mapping, double requiredSnrDb = 0, double? eesmBeta = null) =>
        Changed(channel, link => link with { Mapping = new(mapping, requiredSnrDb, eesmBeta) });

    /// <summary>This channel from each of up to 64 antennas, which share the power as under an ideal space–time code.</summary>
    public static Channel WithTransmitAntennas(this Channel channel, int transmitAntennas) =>
        Changed(channel, link => link with { Arrays = link.Arrays with { Transmitters = transmitAntennas } });

    /// <summary>This channel with one of 3GPP's cases of correlation at both ends, in place of any other correlation.</summary>
    public static Channel WithAntennaCase(this Channel channel, AntennaCase antennaCase) =>
        Changed(channel, link => link with { Correlation = 0, Arrays = link.Arrays with { Case = antennaCase, Matrix = null } });

    /// <summary>This channel with a branch for each row of a matrix of correlations, in place of any other correlation.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="correlations">Those of the branches' complex gains, row by row: a real, positive semidefinite matrix.</param>
    public static Channel WithBranchMatrix(this Channel channel, ReadOnlySpan<double> correlations)
    {
        CorrelationMatrix matrix = new([.. correlations]);
        AntennaArrays Arrays(Link link) => link.Arrays with { Case = AntennaCase.Low, Matrix = matrix };
        return Changed(channel, link => link with { Branches = matrix.Size, Correlation = 0, Arrays = Arrays(link) });
    }

    /// <summary>This channel with a branch for each of some mean powers, which are in dB over the channel's own.</summary>
    public static Channel WithBranchGains(this Channel channel, ReadOnlySpan<double> gainsDb)
    {
        double[] gains = [.. gainsDb];
        Require.Count(gains.Length, 1, (long)LinkSettings.Branches.Max, "The number of gains", nameof(gainsDb));
        return Changed(channel, link => link with { Branches = gains.Length, Arrays = link.Arrays with { GainsDb = gains } });
    }

    /// <summary>This channel with each message sent several times.</summary>
    /// <param name="channel">The channel.</param>
    /// <param name="repetitions">The tries of a message, from 1 to 64.</param>
    /// <param name="gap">The time from one try to the next. The last must come before the next message.</param>
    /// <param name="harq">How the receiver uses them.</param>
    public static Channel WithRepetitions(this Channel channel, int repetitions, double gap, Harq harq = Harq.Chase) =>
        Changed(channel, link => link with { Tries = link.Tries.Repeated(repetitions, gap, harq) });

    /// <summary>This channel with its tries sent on several frequencies in turn.</summary>
    /// <param name="channel">The channel, with any profile.</param>
    /// <param name="hops">The frequencies, from 1 to 128. With no profile they fade independently.</param>
    /// <param name="hopMhz">Their spacing, which a channel with a profile needs.</param>
    public static Channel WithHops(this Channel channel, int hops, double? hopMhz = null) =>
        Changed(channel, link => link with { Tries = link.Tries.Hopping(hops, hopMhz) });

    /// <summary>
    /// This channel beside an interferer, which has the same profile, spectrum and correlation of the branches.
    /// </summary>
    /// <param name="channel">A channel with one transmit antenna. <see cref="Combining.Mmse"/> rejects the interferer.</param>
    /// <param name="powerDb">The interferer's mean power at each antenna, over the noise.</param>
    public static Channel WithInterferer(this Channel channel, double powerDb) =>
        Changed(channel, link => link with { InterfererDb = powerDb });

    /// <summary>This channel with the line of sight's Doppler shift set by its angle to the motion.</summary>
    /// <param name="channel">A channel of Rice's, or one whose profile has a line of sight.</param>
    /// <param name="degrees">The angle. The shift is its cosine times the largest one, and follows any change in that.</param>
    public static Channel WithLineOfSightAngle(this Channel channel, double degrees)
    {
        ArgumentNullException.ThrowIfNull(channel);
        Require.That(
            channel.Model == ChannelModel.Rice || channel.Link.ProfileHasLineOfSight,
            nameof(degrees),
            "It belongs to a line of sight, and this channel has none.");
        return channel.WithLink(link => link with { LineOfSightAngleDeg = degrees });
    }

    private static Channel Changed(Channel channel, Func<Link, Link> change)
    {
        ArgumentNullException.ThrowIfNull(channel);
        return channel.WithLink(change);
    }
}
