using FastFade.Core.Catalogue;

namespace FastFade.Logs.Fitting.Links;

/// <summary>A shape and a spectrum, fitted to a trace that is steady or has had its local mean taken out.</summary>
/// <param name="Shape">The law of the levels.</param>
/// <param name="Spectrum">The spectrum.</param>
/// <param name="FitsNoise">Whether the white noise was a free parameter, and not fixed at that of the rounding.</param>
/// <param name="Score">The Bayesian information criterion, up to a constant. The lowest is the best.</param>
internal sealed record FadingFit(ShapeFit Shape, SpectrumFit Spectrum, bool FitsNoise, double Score)
{
    public string Name =>
        $"{Shape.Model.Word()} {Spectrum.Family.Word()}" + (Spectrum.SightShare > 0 ? ", moving line of sight" : "");

    public Channel ToChannel(double gain = 1) => Shape.ToChannel(Spectrum.DopplerScale, Spectrum.Link, gain);
}
