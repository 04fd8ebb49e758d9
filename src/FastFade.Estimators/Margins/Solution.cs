namespace FastFade.Estimators.Margins;

/// <summary>What a search for a threshold found.</summary>
/// <param name="There">A run at the threshold.</param>
/// <param name="Error">The standard error of the threshold's logarithm.</param>
/// <param name="IsFound">False where no threshold meets the target. The run is then the nearest to it.</param>
internal sealed record Solution(Trial There, double Error, bool IsFound = true)
{
    /// <summary>The paths of all the search's runs.</summary>
    public long Paths { get; init; }

    /// <summary>The derivative of the residual in x there, or 0 where none was found.</summary>
    public double Slope { get; init; }

    public bool Converged { get; init; } = IsFound && There.Result.Converged;

    public IReadOnlyList<string> Warnings { get; init; } = IsFound ? There.Result.Warnings : [];
}
