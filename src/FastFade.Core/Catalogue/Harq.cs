namespace FastFade;

/// <summary>How a receiver uses the several tries of one message.</summary>
public enum Harq
{
    /// <summary>It adds their powers on each subcarrier.</summary>
    Chase,

    /// <summary>It adds their capacities.</summary>
    Incremental,

    /// <summary>It decodes each try alone, so the best one counts.</summary>
    Separate,
}
