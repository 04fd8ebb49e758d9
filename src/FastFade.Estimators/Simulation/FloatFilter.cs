using FastFade.Simd.Filter;
using FastFade.Simd.Paths;
using FastFade.Simd.Processes;
using FastFade.Simd.Random;

namespace FastFade.Estimators.Simulation;

/// <summary>The filter in floats for one problem: its bound, its pass, and whether it pays. It never changes a result.</summary>
/// <param name="Bound">How far the floats can be off.</param>
/// <param name="NewPass">Makes one thread's workspace.</param>
internal sealed record FloatFilter(FloatBound Bound, Func<IFloatPass> NewPass)
{
    /// <summary>A pass in floats takes about half the time of one in doubles, so it stops paying where half go again.</summary>
    private const double MaxRewalked = 0.35;

    /// <summary>Under this many samples, seeding and sorting the paths cost more than the floats save.</summary>
    private const int MinSamples = 8;

    /// <summary>The filter for a plan's stepper or sources, or null where they have no bound.</summary>
    public static FloatFilter? For(int samples, Stepper? stepper, LinkSources? sources, FadeQuantity quantity, Backend backend)
    {
        if (stepper is IqStepper iq && IqPass.BoundFor(iq, samples) is { } ofSteps)
        {
            return new(ofSteps, () => new IqPass(iq, samples, quantity, backend));
        }

        return sources is not null && LinkPass.BoundFor(sources, samples) is { } ofLink
            ? new(ofLink, () => new LinkPass(sources, samples, quantity, backend))
            : null;
    }

    /// <summary>Whether few enough paths are predicted to be walked again.</summary>
    public bool Pays(FadeProblem problem)
    {
        double level = problem.PowerThreshold;
        double tolerance = Bound.Tolerance(level);

        // A fixed start on the threshold leaves every path in doubt.
        bool startsInDoubt = problem.Start.Power is { } power && Math.Abs(power - level) <= 2 * tolerance;
        if (problem.Samples < MinSamples || !(tolerance < level) || startsInDoubt)
        {
            return false;
        }

        // One steady branch stands for the link. A poor prediction costs time, and nothing else.
        EnvelopeLaw law = problem.Channel.Unshadowed.OneBranch.LawAt(problem.Horizon, problem.Start);
        double near = law.Outage(Math.Sqrt(level + tolerance)) - law.Outage(Math.Sqrt(level - tolerance));
        return (problem.Samples * near) + (Bound.Pairs * RoughNormals.OutlierShare) <= MaxRewalked;
    }
}
