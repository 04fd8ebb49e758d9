using FastFade.Core.Catalogue;

namespace FastFade.Core.Binding;

/// <summary>Reads the channel and the options of a stream or a delay line. Unlike a question, these may be parked.</summary>
internal static class StreamBinder
{
    public static StreamOptions ToStreamOptions(this GivenSettings given) => new()
    {
        Seed = (ulong?)given.Whole(RunSettings.Seed) ?? 1,
        User = (long?)given.Whole(StreamSettings.User) ?? 0,
        Backend = given.Word(RunSettings.Backend),
        Output = given.Word(StreamSettings.Output),
        FrequenciesMhz = given.Numbers(StreamSettings.FrequenciesMhz),
    };

    /// <summary>The channel, and whether its user is parked. A parked user's channel has a speed of 1, to be set to 0.</summary>
    /// <param name="given">The settings.</param>
    /// <param name="needsBand">Whether the subcarriers are the band's own. Otherwise a profile needs no bandwidth.</param>
    public static (Channel Channel, bool IsParked) ToStreamedChannel(this GivenSettings given, bool needsBand)
    {
        Setting[] foreign = [.. ProblemSettings.OfWindow, ProblemSettings.Threshold, .. ProblemSettings.Threshold.Alternatives];
        if (foreign.FirstOrDefault(given.Has) is { } stray)
        {
            throw stray.Refusal("A stream is stationary and endless, and has no threshold. Leave it out.");
        }

        if (!needsBand && given.Has(WidebandSettings.Profile) && !given.Has(WidebandSettings.BandwidthMhz))
        {
            given = given.With(WidebandSettings.BandwidthMhz, "1").With(WidebandSettings.Subcarriers, "1");
        }

        if (given.ParkedBy() is not { } parked)
        {
            return (given.ToChannel(), IsParked: false);
        }

        if (given.Number(LinkSettings.LosDopplerHz) is not (null or 0))
        {
            throw LinkSettings.LosDopplerHz.Refusal(
                $"A parked user has no Doppler shift. Give {given.Spell(LinkSettings.LosAngleDeg)}, which follows the speed.");
        }

        return (given.With(parked, "1").ToChannel(), IsParked: true);
    }

    /// <summary>
    /// As <see cref="LinkBinder.DopplerHzForRate"/>. A parked user's is null, since it has no correlation to mistake.
    /// </summary>
    public static double? DopplerHzForRateOfStream(this GivenSettings given) =>
        given.ParkedBy() is null ? given.DopplerHzForRate() : null;

    private static Setting? ParkedBy(this GivenSettings given) =>
        Array.Find<Setting>([LinkSettings.SpeedKmh, ChannelSettings.DopplerHz], motion => given.Number(motion) == 0);
}
