namespace FastFade.Bench.Results;

/// <summary>The tool's exit codes.</summary>
internal enum Verdict
{
    Pass = 0,
    Regression = 1,
    BadInput = 2,
    Inconclusive = 3,
}
