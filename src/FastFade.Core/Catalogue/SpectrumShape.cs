namespace FastFade.Core.Catalogue;

/// <summary>The shapes of Doppler spectrum.</summary>
internal enum SpectrumShape
{
    /// <summary>That of the papers' channel, whose correlation is exponential.</summary>
    Exponential,
    Clarke,
    Flat,
    Gaussian,
}
