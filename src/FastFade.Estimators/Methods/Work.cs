using FastFade.Core.Checks;

namespace FastFade.Estimators.Methods;

/// <summary>
/// The predicted cost of a method, in the exact solver's multiply-adds. One core does about 1e10 of them in a second.
/// </summary>
/// <remarks>
/// A clock would make the choice of a method, and so the result, depend on the machine. The exact solver counts its own work.
/// The other figures are rough: they only put in order the methods that a refusal offers.
/// </remarks>
internal static class Work
{
    /// <summary>One step of one plain path takes about 5 ns.</summary>
    private const double PathStep = 50;

    /// <summary>One outage probability takes some microseconds.</summary>
    private const double Outage = 5e4;

    /// <summary>The outages that an adaptive integral over a window takes.</summary>
    private const int OutagesOfIntegral = 200;

    /// <summary>The work of a run's paths, each of whose steps costs some plain ones.</summary>
    public static double OfPaths(FadeProblem problem, RunOptions options, double plainSteps = 1) =>
        options.PathBudget(problem) * PathStep * problem.Samples * plainSteps;

    /// <summary>The work of some plain steps.</summary>
    public static double OfSteps(double steps) => PathStep * steps;

    /// <summary>The work of the mean fade time in closed form.</summary>
    public static double OfMean(FadeProblem problem) =>
        problem.Start.IsStationary ? Outage : Outage * (problem.Steps ?? OutagesOfIntegral);

    public static string Exceeds(double work, double limit) =>
        $"it would need {Require.Show(work, 2)} multiply-adds, and its limit is {Require.Show(limit, 2)}";
}
