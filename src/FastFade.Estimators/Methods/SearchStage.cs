namespace FastFade.Estimators.Methods;

/// <summary>Whether a run is one of the trials of a search for a threshold, of which less is asked than of an answer.</summary>
internal enum SearchStage
{
    /// <summary>The run is to be as accurate as an answer.</summary>
    None,

    /// <summary>An early solve of the renewal equation. It is never shown, and so needs no error of its own.</summary>
    Scouting,

    /// <summary>A solve that may be the last. Three digits of a probability place a threshold to 0.005 dB or better.</summary>
    Settling,

    /// <summary>A simulation whose effort the search has set.</summary>
    Sampling,
}
