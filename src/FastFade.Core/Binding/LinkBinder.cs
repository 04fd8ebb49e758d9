using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Text;

namespace FastFade.Core.Binding;

/// <summary>Builds a link from its settings, and refuses those that do not suit its spectrum or its model.</summary>
internal static class LinkBinder
{
    public static Link ToLink(this GivenSettings given)
    {
        Link link = given.AddRadio(new() { Spectrum = given.ToSpectrum() });
        if (given.OneOf(LinkSettings.LosDopplerHz) is not { } ofShift)
        {
            return link;
        }

        if (given.Word(ChannelSettings.Model) != ChannelModel.Rice && !link.ProfileHasLineOfSight)
        {
            throw ofShift.Refusal($"It belongs to a line of sight. Drop it, or give {given.Spell(ChannelSettings.Model)} rice.");
        }

        double value = given.Needed(ofShift);
        return ofShift == LinkSettings.LosAngleDeg ? link with { LineOfSightAngleDeg = value } : link.WithShift(value);
    }

    /// <summary>The Doppler frequency, where one stands in for the rate of an exponential correlation.</summary>
    public static double? DopplerHzForRate(this GivenSettings given) =>
        given.OfFastFading() is var own && own.ToShape() == SpectrumShape.Exponential ? own.ToDopplerHz() : null;

    /// <summary>The file that holds the spectrum's table, if one does.</summary>
    public static string? SpectrumFile(this GivenSettings given) =>
        given.ToShape() is null ? given.FileName(LinkSettings.Spectrum) : null;

    /// <summary>Null for a table.</summary>
    public static SpectrumShape? ToShape(this GivenSettings given)
    {
        if (!given.Has(LinkSettings.Spectrum))
        {
            return given.Has(LinkSettings.SpeedKmh) ? SpectrumShape.Clarke : SpectrumShape.Exponential;
        }

        return given.Text(LinkSettings.Spectrum) is { } text ? LinkSettings.Shape.TryParse(text) : null;
    }

    /// <summary>The largest Doppler shift, as given or from a speed and a carrier.</summary>
    private static double? ToDopplerHz(this GivenSettings given)
    {
        double? speed = given.Number(LinkSettings.SpeedKmh);
        double? carrier = given.Number(LinkSettings.CarrierGhz);
        return (speed, carrier) switch
        {
            (null, null) => given.Number(ChannelSettings.DopplerHz),
            ({ } kmh, { } ghz) => Spectrum.DopplerHzOf(LinkSettings.SpeedKmh.Check(kmh), ghz),
            (_, null) => throw LinkSettings.SpeedKmh.Refusal($"It needs a carrier. Give {given.Spell(LinkSettings.CarrierGhz)}."),
            _ => throw LinkSettings.CarrierGhz.Refusal($"It needs a speed. Give {given.Spell(LinkSettings.SpeedKmh)}."),
        };
    }

    private static Spectrum? ToSpectrum(this GivenSettings given)
    {
        SpectrumShape? shape = given.ToShape();
        Spectrum? table = shape is null ? given.ToTable() : null;
        Setting? rateSetting = given.OneOf(ChannelSettings.Rate);
        double? dopplerHz = given.ToDopplerHz();
        Setting sigma = LinkSettings.DopplerSigmaHz;
        if (shape != SpectrumShape.Gaussian && given.Has(sigma))
        {
            throw sigma.Refusal($"It belongs to the gaussian spectrum. Give {given.Spell(LinkSettings.Spectrum)} gaussian.");
        }

        string ways = given.Either([ChannelSettings.DopplerHz, LinkSettings.SpeedKmh]);
        return (shape, rateSetting, dopplerHz) switch
        {
            (SpectrumShape.Exponential, _, _) => null,
            (null, null, _) => table,
            (null, _, _) => throw rateSetting.Refusal("A spectrum's table has its own frequencies. Leave it out."),
            (SpectrumShape.Gaussian, null, _) => Spectrum.Gaussian(given.Needed(sigma)),
            (SpectrumShape.Gaussian, _, _) =>
                throw rateSetting.Refusal($"A gaussian spectrum has a deviation in its place. Give {given.Spell(sigma)}."),
            (_, null, _) => throw LinkSettings.Spectrum.Refusal($"It needs a Doppler frequency. Give {ways}."),
            (_, _, null) => throw rateSetting.Refusal($"A {shape.Word()} spectrum has no rate. Give {ways}."),
            (SpectrumShape.Clarke, _, { } frequency) => Spectrum.Clarke(frequency),
            (_, _, { } frequency) => Spectrum.Flat(frequency),
        };
    }

    private static Spectrum ToTable(this GivenSettings given)
    {
        if (given.SpectrumFile() is { } path)
        {
            Require.That(
                File.Exists(path),
                LinkSettings.Spectrum.Name,
                $"It must be exponential, clarke, flat, gaussian or a file, and there is no file '{TerminalSafeText.Of(path)}'.");
            return Spectrum.Read(path);
        }

        var (frequencies, powers) = given.Pairs(LinkSettings.Spectrum);
        return Spectrum.FromTable(frequencies, powers);
    }
}
