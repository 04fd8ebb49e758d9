using FastFade.Pde.Projections;
using FastFade.Simd.Paths;

namespace FastFade.Estimators.Simulation;

/// <summary>Picks what moves the paths, for a channel's dynamics and a caller's options.</summary>
internal static class Steppers
{
    public static Stepper For(FadeProblem problem, SimulationOptions options) =>
        For(problem, options.SchemeInUse, options.Projection);

    /// <summary>The stepper of the channel's own law.</summary>
    public static Stepper Exact(FadeProblem problem) => For(problem, Scheme.Exact, Projection.None);

    private static Stepper For(FadeProblem problem, Scheme scheme, Projection projection) => problem.Channel.Markov switch
    {
        { Pair: { } pair } when projection == Projection.None => new IqStepper(problem, pair, scheme),
        { Power: { } process } when scheme == Scheme.Exact => new ExactPowerStepper(problem, process),
        { Power: { } process } => new SquareRootStepper(problem, process, scheme),
        { Pair: { } pair } => new ProjectedStepper(problem, pair, projection, scheme),
        _ => throw new System.Diagnostics.UnreachableException(),
    };
}
