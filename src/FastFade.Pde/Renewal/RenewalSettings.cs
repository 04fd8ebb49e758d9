namespace FastFade.Pde.Renewal;

/// <summary>What a <see cref="RenewalSolver"/> is to compute, and how well.</summary>
/// <param name="Quantity">What Z measures.</param>
/// <param name="Scheme">The step between samples.</param>
/// <param name="Target">The relative error to reach.</param>
/// <param name="MaxWork">The multiply-adds that a level beyond the first two may take.</param>
/// <param name="Backend">The vector width.</param>
/// <param name="Threads">The threads.</param>
internal sealed record RenewalSettings(
    FadeQuantity Quantity, Scheme Scheme, double Target, double MaxWork, Backend Backend, int Threads)
{
    /// <summary>A work limit that replaces the usual one while the relative error is above the given error.</summary>
    public (double Error, double MaxWork) IfRough { get; init; } = (double.PositiveInfinity, 0);

    /// <summary>
    /// Whether one level is enough. Its error is then taken to be the target, and is not measured. So this is only for the early
    /// steps of a search, whose results are never shown.
    /// </summary>
    public bool IsScouting { get; init; }
}
