namespace FastFade.Cli;

/// <summary>What a <see cref="ProblemCommand"/> computed.</summary>
/// <param name="Method">The word for the method that ran.</param>
/// <param name="Options">The seed, with the back end, scheme and projection that ran.</param>
/// <param name="Rows">The results.</param>
internal sealed record Findings(string Method, SimulationOptions Options, IReadOnlyList<Fields> Rows)
{
    /// <summary>The title of the values' column in a table.</summary>
    public string ValueTitle { get; init; } = "P(Z > w)";

    public long Paths { get; init; }

    public bool IsApproximate { get; init; }

    public bool Converged { get; init; } = true;

    public IReadOnlyList<string> Warnings { get; init; } = [];

    /// <summary>More fields of the JSON. Those with a label also get a line above the table.</summary>
    public IReadOnlyList<(string Field, string? Label, object Value)> Extras { get; init; } = [];
}
