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
        DopplerHzOfRoute = given.Moving().DopplerHzOfRoute(),
        IsParked = given.ParkedBy() is not null,
    };

    /// <summary>The channel. A parked user's has a speed of 1, which the stream's options then set to 0.</summary>
    /// <param name="given">The settings.</param>
    /// <param name="needsBand">Whether the subcarriers are the band's own. Otherwise a profile needs no bandwidth.</param>
    public static Channel ToStreamedChannel(this GivenSettings given, bool needsBand)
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

        if (given.ParkedBy() is null)
        {
            return given.ToChannel();
        }

        if (given.Number(LinkSettings.LosDopplerHz) is not (null or 0))
        {
            throw LinkSettings.LosDopplerHz.Refusal(
                $"A parked user has no Doppler shift. Give {given.Spell(LinkSettings.LosAngleDeg)}, which follows the speed.");
        }

        Channel channel = given.Moving().ToChannel();
        if (channel.Link.Motion is not null && given.Moving().DopplerHzOfRoute() is null)
        {
            Setting pace = given.OneOf(ShadowingSettings.Time) ?? ShadowingSettings.Time;
            throw pace.Refusal(
                "A parked user's local mean stands still, and its later pace must follow the speed. Give "
                + $"{given.Spell(ShadowingSettings.DistanceM)} with {given.Spell(LinkSettings.SpeedKmh)} and "
                + $"{given.Spell(LinkSettings.CarrierGhz)}, or start with a speed above 0.");
        }

        return channel;
    }

    /// <summary>As <see cref="LinkBinder.DopplerHzForRate"/>. A parked user has one too, since it may set off later.</summary>
    public static double? DopplerHzForRateOfStream(this GivenSettings given) => given.Moving().DopplerHzForRate();

    /// <summary>The settings, with a speed of 1 in place of a parked user's.</summary>
    private static GivenSettings Moving(this GivenSettings given) =>
        given.ParkedBy() is { } parked ? given.With(parked, "1") : given;

    /// <summary>As <see cref="StreamOptions.DopplerHzOfRoute"/>. Null without a distance, a speed and a carrier.</summary>
    private static double? DopplerHzOfRoute(this GivenSettings given) =>
        (given.Has(ShadowingSettings.DistanceM), given.Number(LinkSettings.SpeedKmh), given.Number(LinkSettings.CarrierGhz))
            is (true, { } speedKmh, { } carrierGhz)
            ? Spectrum.DopplerHzOf(LinkSettings.SpeedKmh.Check(speedKmh), carrierGhz)
            : null;

    private static Setting? ParkedBy(this GivenSettings given) =>
        Array.Find<Setting>([LinkSettings.SpeedKmh, ChannelSettings.DopplerHz], motion => given.Number(motion) == 0);
}
