using FastFade.Core.Catalogue;
using FastFade.Core.Checks;

namespace FastFade.Estimators.Methods;

/// <summary>
/// The predicted cost of a method, in the exact solver's multiply-adds. One core does about 1e10 of them in a second.
/// </summary>
/// <remarks>
/// A clock would make the choice of a method, and so the result, depend on the machine. The exact solver counts its own work.
/// The other figures are good to a factor of about two.
/// </remarks>
internal static class Work
{
    /// <summary>What a default may spend on one answer: about six seconds of one core.</summary>
    public const double DefaultEffort = 6e10;

    /// <summary>Fewer paths than this say nothing of their own spread, so the default effort never gives fewer.</summary>
    private const long MinPaths = 1000;

    /// <summary>One step of one plain path takes about 5 ns.</summary>
    private const double PathStep = 50;

    /// <summary>One outage probability takes some microseconds.</summary>
    private const double Outage = 5e4;

    /// <summary>The outages that an adaptive integral over a window takes.</summary>
    private const int OutagesOfIntegral = 200;

    /// <summary>The work of a run's paths, each of whose steps costs some plain ones.</summary>
    public static double OfPaths(FadeProblem problem, RunOptions options, double plainSteps = 1) =>
        options.PathBudget(problem.Window) * OfPath(problem, plainSteps);

    public static double OfPath(FadeProblem problem, double plainSteps) => OfSteps(problem.Slots * plainSteps);

    public static long PathsWithin(double work, double workPerPath) =>
        (long)Math.Clamp(work / workPerPath, MinPaths, RunOptions.MaxPaths);

    /// <summary>The work of some plain steps.</summary>
    public static double OfSteps(double steps) => PathStep * steps;

    /// <summary>The work of the mean fade time in closed form.</summary>
    public static double OfMean(FadeProblem problem) => problem.Start.IsStationary
        ? Outage
        : Outage * Math.Min(problem.Steps ?? OutagesOfIntegral, ProblemSettings.MaxWalkedSteps);

    public static string Exceeds(double work, double limit) =>
        $"it would need {Require.Show(work, 2)} multiply-adds, and its limit is {Require.Show(limit, 2)}";
}
