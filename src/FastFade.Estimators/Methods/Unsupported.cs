using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Shadowing;
using FastFade.Pde.Exact;

namespace FastFade.Estimators.Methods;

/// <summary>
/// The reasons for refusing a request that several methods share. Each is null where it does not apply, so they chain with ??.
/// </summary>
internal static class Unsupported
{
    public static UnsupportedReason? When(bool isInTheWay, string argument, string cause) =>
        isInTheWay ? new(argument, cause) : null;

    public static UnsupportedReason? NoSteps(FadeProblem problem) =>
        When(problem.Steps is null, "steps", "it works on the sampled fade time, so it needs a number of steps");

    /// <summary>For a method that goes through a window's samples one by one.</summary>
    public static UnsupportedReason? NoWalk(FadeProblem problem) => NoSteps(problem) ?? TooLong(problem);

    public static UnsupportedReason? TooLong(FadeProblem problem) => When(
        problem.IsLong,
        "steps",
        $"it goes through the samples one by one, so give it a window of at most {ProblemSettings.MaxWalkedSteps} steps");

    public static UnsupportedReason? NotMarkov(FadeProblem problem) =>
        problem.Channel.Dynamics.WhyNotMarkov is { } cause ? new("Method", cause) : null;

    /// <summary>A channel that is not made of stationary Gaussian processes, or of too many.</summary>
    public static UnsupportedReason? NotGaussian(Channel channel)
    {
        // A block of paths holds up to 0.8 MB for each. This is 64 branches with m = 8.
        const int MaxProcesses = 1024;
        bool isOfTurbulence = channel.Link.Curve is GammaMean;
        string instead = isOfTurbulence ? "use steady with lognormal shadowing for such weak turbulence" : "use rice";
        return channel.Gaussian is { } link
            ? When(
                link is { Wideband: null, Processes: > MaxProcesses },
                isOfTurbulence ? "beta" : "m",
                $"it would draw 2m processes a branch, {link.Processes} in all, and takes {MaxProcesses}, so {instead}")
            : new("Method", "it needs stationary Gaussian processes, so 2m must be whole and each component must revert");
    }

    /// <summary>Why a channel's window is no function of normals, as subset simulation needs it to be.</summary>
    public static UnsupportedReason? NotOfNormals(Channel channel) => channel.SteppedPowers is null ? NotGaussian(channel) : null;

    public static UnsupportedReason? SinglePrecision(SimulationOptions options) => When(
        options.Precision != Precision.Double,
        nameof(options.Precision),
        "single precision is for the distribution and the moments by plain Monte Carlo, so use double");

    public static UnsupportedReason? Longest(SimulationOptions options) => When(
        options.CountedQuantity == FadeQuantity.Longest, "Method", "it gives the total fade time, and not the longest fade");

    public static UnsupportedReason? GivenPaths(RunOptions options) =>
        When(options.Paths is not null, nameof(options.Paths), "it simulates no paths, so give it a relative error instead");

    /// <summary>The default leaves paths unused where it needs none, and warns. A method that was named refuses them.</summary>
    public static UnsupportedReason? NamedWithPaths(RunOptions options) =>
        options.NamedMethod is null ? null : GivenPaths(options);

    /// <summary>A scheme or a projection, for a method that works on the channel's own law.</summary>
    public static UnsupportedReason? ChangedLaw(SimulationOptions options) =>
        When(options.Projection != Projection.None, nameof(options.Projection), "it takes no projection, so leave that out")
        ?? When(options.SchemeInUse != Scheme.Exact, nameof(options.Scheme), "it takes the exact scheme only, so leave that out");

    /// <summary>A solve by the exact method that is beyond its limits.</summary>
    public static UnsupportedReason? TooLarge(double work, double bytes)
    {
        const double Gigabyte = 1e9;
        string gigabytes = Require.Show(bytes / Gigabyte, 2);
        string limit = Require.Show(ExactSolver.MaxBytes / Gigabyte);
        return When(!(bytes <= ExactSolver.MaxBytes), "Method", $"it would need {gigabytes} GB, and its limit is {limit}")
            ?? When(work > ExactSolver.MaxWork, "Method", Work.Exceeds(work, ExactSolver.MaxWork));
    }
}
