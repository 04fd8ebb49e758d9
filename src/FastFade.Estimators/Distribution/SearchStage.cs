namespace FastFade.Estimators.Distribution;

/// <summary>
/// Whether a distribution is one of the trials of a search for a threshold, which need less of the renewal equation.
/// </summary>
internal enum SearchStage
{
    /// <summary>It is no trial.</summary>
    None,

    /// <summary>An early trial, which is never shown, and so needs no error of its own.</summary>
    Scouting,

    /// <summary>A trial that may be the last. Three digits of a probability place a threshold to 0.005 dB or better.</summary>
    Settling,
}
