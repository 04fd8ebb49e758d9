namespace FastFade.Bench.Measuring;

/// <summary>How much of the suite runs, and for how long.</summary>
internal enum Profile
{
    /// <summary>The kernels, FastFade's streams, and the main job on a tenth of its paths.</summary>
    Quick,

    /// <summary>Everything.</summary>
    Full,

    /// <summary>The kernels, each called a few times.</summary>
    Dry,
}
