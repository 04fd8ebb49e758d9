using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;

namespace FastFade.Estimators.RareEvents.Comparison;

/// <summary>
/// Sets up the five methods that exist only to be compared with the guided one. No default runs them, and no refusal offers them.
/// </summary>
internal static class ComparisonSetUps
{
    /// <summary>Pilots get one path in this many of the budget, up to a number that settles a tilt's few parameters.</summary>
    private const int BudgetPerPilotPath = 4, MaxPilotPaths = 40_000;

    /// <summary>Importance sampling with the backward equation's drift (Ben Amar et al., 2025).</summary>
    public static TailSetUp Control(RareEvent rare, CancellationToken cancellation)
    {
        GuidedControl control =
            new(rare, GuidedControl.GuideOf(rare, preferExact: false, cancellation), changesCovariance: false);
        return Weighted(rare, control, pilotPaths: 0);
    }

    /// <summary>Adaptive multilevel splitting, whose batches take as many paths as they need.</summary>
    public static TailSetUp Splitting(RareEvent rare, CancellationToken cancellation)
    {
        GuidedControl scores = new(rare, GuidedControl.GuideOf(rare, preferExact: true, cancellation), changesCovariance: false);
        return new(() => new MultilevelSplitting(rare, scores), BatchPaths: null, new(HasIslands: true));
    }

    /// <summary>Importance sampling with a linear tilt, which pilot runs tune in one of three ways.</summary>
    public static TailSetUp Tilted(RareEvent rare, long budget, Func<TiltTuning, LinearTilt> tune, CancellationToken cancellation)
    {
        TiltTuning tuning = new(rare, (int)Math.Min(MaxPilotPaths, budget / BudgetPerPilotPath), cancellation);
        LinearTilt tilt = tune(tuning);
        return Weighted(rare, tilt, tuning.Paths);
    }

    private static TailSetUp Weighted(RareEvent rare, IControl control, long pilotPaths) =>
        new(() => new WeightedSampler(rare, control), WeightedPaths.BatchPaths, new(PilotPaths: pilotPaths));
}
