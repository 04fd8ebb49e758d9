namespace FastFade.Cli;

/// <summary>What a <see cref="ProblemCommand"/> computed.</summary>
/// <param name="Method">The word for the method that ran.</param>
/// <param name="Options">The seed, scheme and projection that ran.</param>
/// <param name="Results">The library's results: one, or one for each row.</param>
/// <param name="Rows">The rows to print.</param>
internal sealed record Findings(
    string Method, SimulationOptions Options, IReadOnlyList<Computation> Results, IReadOnlyList<Fields> Rows)
{
    /// <summary>The title of the values' column in a table.</summary>
    public string ValueTitle { get; init; } = "P(Z > w)";

    /// <summary>Whether the results are of the continuous fade time, even if the problem has steps.</summary>
    public bool IsContinuous { get; init; }

    /// <summary>More fields of the JSON. Those with a label also get a line above the table.</summary>
    public IReadOnlyList<(string Field, string? Label, object Value)> Extras { get; init; } = [];

    public Scheme Scheme => Options.Scheme ?? (Options.Projection == Projection.None ? Scheme.Exact : Scheme.Euler);

    public long Paths => Results.Sum(result => result.Paths);

    public bool IsApproximate => Results.Any(result => result.IsApproximate);

    public bool Converged => Results.All(result => result.Converged);

    public IReadOnlyList<string> Warnings => [.. Results.SelectMany(result => result.Warnings).Distinct()];
}
