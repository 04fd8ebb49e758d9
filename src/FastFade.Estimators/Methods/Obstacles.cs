using FastFade.Core.Checks;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Methods;

/// <summary>The obstacles that several methods share. Each is null where it is not in the way, so they chain with ??.</summary>
internal static class Obstacles
{
    public static Obstacle? When(bool isInTheWay, string argument, string cause) => isInTheWay ? new(argument, cause) : null;

    public static Obstacle? NoSteps(FadeProblem problem) =>
        When(problem.Steps is null, "steps", "it works on the sampled fade time, so it needs a number of steps");

    public static Obstacle? SinglePrecision(SimulationOptions options) => When(
        options.Precision != Precision.Double,
        nameof(options.Precision),
        "single precision is for the distribution and the moments by plain Monte Carlo, so use double");

    public static Obstacle? GivenPaths(RunOptions options) =>
        When(options.Paths is not null, nameof(options.Paths), "it simulates no paths, so give it a relative error instead");

    /// <summary>A scheme or a projection, for a method that works on the channel's own law.</summary>
    public static Obstacle? ChangedLaw(SimulationOptions options) =>
        When(options.Projection != Projection.None, nameof(options.Projection), "it takes no projection, so leave that out")
        ?? When(options.SchemeInUse != Scheme.Exact, nameof(options.Scheme), "it takes the exact scheme only");

    /// <summary>A solve by the exact method that is beyond its limits.</summary>
    public static Obstacle? TooLarge(double work, double bytes)
    {
        const double Gigabyte = 1e9;
        string gigabytes = Require.Show(bytes / Gigabyte, 2);
        string limit = Require.Show(ExactSolver.MostBytes / Gigabyte);
        return When(!(bytes <= ExactSolver.MostBytes), "Method", $"it would need {gigabytes} GB, and its limit is {limit}")
            ?? When(work > ExactSolver.MostWork, "Method", Work.Exceeds(work, ExactSolver.MostWork));
    }
}
