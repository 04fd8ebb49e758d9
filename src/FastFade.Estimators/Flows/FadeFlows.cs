namespace FastFade.Estimators.Flows;

/// <summary>What a method found for some fade times, and what it has to say of that.</summary>
/// <param name="All">One for each fade time.</param>
internal sealed record FadeFlows(FadeFlow[] All)
{
    public long Paths { get; init; }

    public bool Converged { get; init; } = true;

    public string[] Warnings { get; init; } = [];

    public static FadeFlows Join(IReadOnlyList<FadeFlows> parts) => new([.. parts.SelectMany(part => part.All)])
    {
        Paths = parts.Sum(part => part.Paths),
        Converged = parts.All(part => part.Converged),
        Warnings = [.. parts.SelectMany(part => part.Warnings).Distinct()],
    };
}
