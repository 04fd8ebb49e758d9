namespace FastFade.Estimators.Batching;

/// <summary>The uses of random numbers beside a run's main paths.</summary>
internal enum SeedPurpose
{
    /// <summary>One of several runs that make up an answer, such as the trials of a search, or islands.</summary>
    Run,

    /// <summary>The rate of all fades, whose error must be independent of that of the long ones.</summary>
    AllFades,

    /// <summary>The choices within one batch of a Gaussian tilt, such as its local means.</summary>
    TiltBatch,

    SubsetPilot,
    SubsetIslands,

    /// <summary>The plain paths that show the default how rare an event is.</summary>
    RarityPilot,

    /// <summary>The short run that shows whether the tilt of two samples suits a total.</summary>
    PairTrial,

    /// <summary>The pilots that tune a linear tilt.</summary>
    TuningPilot,

    Resampling,
    Splitting,
    ForcedFades,

    /// <summary>One batch of a wideband link's rare event.</summary>
    MessageBatch,
}
