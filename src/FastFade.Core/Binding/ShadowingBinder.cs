using FastFade.Core.Catalogue;
using FastFade.Core.Dynamics;
using FastFade.Core.Shadowing;

namespace FastFade.Core.Binding;

/// <summary>Builds a link's local mean from its settings: its law, and how it moves.</summary>
internal static class ShadowingBinder
{
    private const double KmhPerMetrePerSecond = 3.6;

    public static Link AddLocalMean(this GivenSettings given, Link link) => link with
    {
        ShadowingDb = given.Number(LinkSettings.ShadowingDb) ?? 0,
        Curve = given.ToCurve(),
        Motion = given.ToMotion(),
    };

    /// <summary>The settings that concern fast fading. They lack a speed that only turns a distance into a time.</summary>
    public static GivenSettings OfFastFading(this GivenSettings given)
    {
        ChannelModel model = given.Word(ChannelSettings.Model);
        Setting[] ofMotion = [LinkSettings.SpeedKmh, LinkSettings.CarrierGhz];
        Setting[] ofRate =
        [
            ChannelSettings.Rate, ChannelSettings.CoherenceTime, ChannelSettings.DopplerHz, LinkSettings.DopplerSigmaHz,
            LinkSettings.Spectrum,
        ];
        bool hasFastFading = model is not (ChannelModel.Steady or ChannelModel.Rain);

        // A spectrum's name gives only its shape, and a table its frequencies too.
        bool SetsRate(Setting setting) => given.Has(setting) && (setting != LinkSettings.Spectrum || given.ToShape() is null);
        bool speedSetsRate = hasFastFading && (given.Has(LinkSettings.CarrierGhz) || !ofRate.Any(SetsRate));
        GivenSettings rest = given.Has(ShadowingSettings.DistanceM) && !speedSetsRate
            ? ofMotion.Aggregate(given, (some, setting) => some.With(setting, null))
            : given;
        if (!hasFastFading && ofRate.Concat(ofMotion).FirstOrDefault(rest.Has) is { } stray)
        {
            string instead = model == ChannelModel.Steady ? $" {given.Spell(ShadowingSettings.Time)} moves its level." : "";
            throw stray.Refusal($"It belongs to fast fading, and the {model.Word()} model has none. Leave it out.{instead}");
        }

        return rest;
    }

    private static LocalMeanCurve? ToCurve(this GivenSettings given)
    {
        Setting rain = ShadowingSettings.RainExceeded;
        Setting? ofLaw = given.OneOf(LinkSettings.ShadowingDb);
        if (!given.Has(rain))
        {
            return ofLaw == LinkSettings.LocalMeanDb ? new LocalMeanQuantiles(given.Numbers(ofLaw)) : null;
        }

        if (ofLaw is not null)
        {
            throw ofLaw.Refusal($"It sets the same thing as {given.Spell(rain)}. Give only one of them.");
        }

        if (given.FileName(rain) is { } path)
        {
            return RainFile.Read(path);
        }

        var (percentages, attenuations) = given.Pairs(rain);
        return new RainAttenuation(percentages, attenuations);
    }

    private static LocalMeanMotion? ToMotion(this GivenSettings given)
    {
        Setting? source = given.OneOf(ShadowingSettings.Time);
        if (source is null)
        {
            string ways = given.Either([ShadowingSettings.Time, ShadowingSettings.DistanceM]);
            return given.Has(ShadowingSettings.Spectrum)
                ? throw ShadowingSettings.Spectrum.Refusal($"It belongs to a local mean that moves. Give {ways}.")
                : null;
        }

        double time = source == ShadowingSettings.Time ? given.Needed(source) : given.TimeOfDistance();
        return new(time, given.Word(ShadowingSettings.Spectrum));
    }

    private static double TimeOfDistance(this GivenSettings given)
    {
        NumberSetting distance = ShadowingSettings.DistanceM;
        double speed = given.Number(LinkSettings.SpeedKmh) ?? throw distance.Refusal(
            $"It needs a speed. Give {given.Spell(LinkSettings.SpeedKmh)}, or {given.Spell(ShadowingSettings.Time)}.");
        return distance.Check(given.Needed(distance)) * KmhPerMetrePerSecond / LinkSettings.SpeedKmh.Check(speed);
    }
}
