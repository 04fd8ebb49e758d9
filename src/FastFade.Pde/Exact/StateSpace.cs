using FastFade.Core.Dynamics;
using FastFade.Pde.Lattices;
using FastFade.Simd.Paths;

namespace FastFade.Pde.Exact;

/// <summary>The region that a problem's paths visit, even in rare fades. It predicts a chain's cost and builds it.</summary>
internal abstract class StateSpace
{
    /// <summary>
    /// The distance to the disc, in step deviations, that ordinary steps allow for. A start that is farther needs longer steps.
    /// </summary>
    protected const double UsualApproach = 2;

    /// <summary>A weight and its sum carry about this much rounding: some tens of units in the last place.</summary>
    private const double StepRounding = 4e-15;

    /// <summary>The distance from a fixed start to the disc, in step deviations. So many first steps can be long.</summary>
    public abstract double Approach { get; }

    /// <summary>The relative rounding error of one step.</summary>
    public virtual double Rounding => StepRounding;

    /// <summary>Why the recursion cannot follow this channel under this scheme, or null where it can.</summary>
    public static string? UnsupportedReason(MarkovDynamics dynamics, Scheme scheme)
    {
        if (dynamics.Pair is null && scheme != Scheme.Exact)
        {
            return "it follows the power by the exact scheme only";
        }

        return dynamics.HasNoise ? null : "it needs noise in both I and Q";
    }

    /// <summary>The envelope alone where that is a Markov chain, and otherwise the plane.</summary>
    public static StateSpace Of(FadeProblem problem, Scheme scheme)
    {
        MarkovDynamics dynamics = problem.Channel.Markov;
        Stepper.RequireStable(scheme, dynamics.FastestReversion, problem.SamplePeriod, "k*dt");
        return dynamics switch
        {
            { Power: { } process } => new EnvelopeStateSpace(problem, process, scheme),
            { Pair: { } pair } => new PlaneStateSpace(problem, pair, scheme),
            _ => throw new System.Diagnostics.UnreachableException(),
        };
    }

    public abstract ChainSize SizeAt(Resolution resolution);

    /// <summary>The chain. With the disc's nodes only, a path that leaves the disc is lost.</summary>
    public abstract Chain Build(Resolution resolution, bool isDiscOnly = false);

    /// <summary>A rough size of the chain of the disc's nodes only.</summary>
    public ChainSize DiscSizeAt(Resolution resolution)
    {
        // A step reaches about this many nodes along a line, and the plane's takes three products.
        const double Band = 60, Products = 3;
        double rows = SizeAt(resolution).DiscRows;
        return new(Products * rows, rows, Weights: Products * rows * Band, Products: Products * rows * Band);
    }

    /// <summary>A chain whose last rows are the values on an even lattice.</summary>
    public abstract (Chain Chain, Lattice Lattice) BuildWithLattice(Resolution resolution);

    /// <summary>How many step deviations a transition must span.</summary>
    /// <param name="resolution">Gives the cut-off for paths that are not conditioned on a fade.</param>
    /// <param name="hold">The mean noise that keeps a path at the disc against the drift. Moving in needs twice that.</param>
    /// <param name="approach">The distance from a fixed start. The entry covers it in one step, so other steps need half.</param>
    protected static double Reach(Resolution resolution, double hold, double approach) =>
        Math.Min(Resolution.FarthestDeviations, resolution.Cutoff + (2 * hold) + (approach / 2));
}
