using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Shadowing;

namespace FastFade.Core.Channels;

/// <summary>Refuses a local mean, or the lack of one, that does not suit a model.</summary>
internal static class LocalMeanChecks
{
    public static void Check(ChannelModel model, Link link)
    {
        if (model is ChannelModel.Steady or ChannelModel.Rain
            && link.WithoutShadowing().Settings().FirstOrDefault().Setting is { } ofFastFading)
        {
            throw ofFastFading.Refusal($"It belongs to fast fading, and the {model.Word()} model has none. Leave it out.");
        }

        Setting? ofLaw = link.ListedLaw?.Setting;
        Setting rain = ShadowingSettings.RainExceeded;
        if (model is ChannelModel.Rain or ChannelModel.GammaGamma && ofLaw is not null && ofLaw != rain)
        {
            throw ofLaw.Refusal($"The {model.Word()} model has a local mean of its own. Leave it out.");
        }

        if ((model == ChannelModel.Rain) != (ofLaw == rain))
        {
            throw rain.Refusal(ofLaw is null ? "It is missing." : "It belongs to the rain model. Give that, or leave it out.");
        }

        Require.That(
            model != ChannelModel.Rain || link.Motion is null || link.Motion == LocalMeanMotion.OfRain,
            ShadowingSettings.Time.Name,
            "Rain has the correlation of ITU-R P.1853-2. Leave it out.");
        Require.That(
            link.Motion is null || ofLaw is not null || model == ChannelModel.GammaGamma,
            ShadowingSettings.Time.Name,
            "There is no shadowing for it to move. Give the local mean a deviation in dB, or quantiles.");
    }
}
