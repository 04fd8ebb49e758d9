using FastFade.Estimators.RareEvents.Comparison;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.RunTilts;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Simd.Lanes;

namespace FastFade.Estimators.RareEvents;

/// <summary>Does what a rare-event method needs before its first batch, such as solving for a guide or running pilots.</summary>
internal static class TailSetUps
{
    /// <summary>The paths of an island. A small budget gets smaller ones, so that their spread can still be measured.</summary>
    private const int IslandPaths = 512, MinIslands = 40;

    public static TailSetUp For(TailCase tail, CancellationToken cancellation)
    {
        long budget = tail.Request.PathBudget;
        if (tail.Messages is { } messages)
        {
            TailTraits traits = new(HasIslands: true, PilotPaths: messages.PilotPaths);
            return new(() => new MessageTailSampler(messages), messages.BatchPaths, traits);
        }

        return (tail.Options.Method, tail.Stepped) switch
        {
            (TailMethod.GaussianTilt, _) when GaussianTails.IsOfRun(tail.Request) => TiltedRuns(tail),
            (TailMethod.GaussianTilt, _) => PairSetUp.For(tail.Gaussian, tail.Options.Seed, tail.Options.Backend),
            (TailMethod.Subset, _) => SubsetSetUp.For(tail, cancellation),
            (TailMethod.Guided, { } rare) => Islands(rare, budget, cancellation),
            (TailMethod.Control, { } rare) => ComparisonSetUps.Control(rare, cancellation),
            (TailMethod.Tilt, { } rare) => ComparisonSetUps.Tilted(rare, budget, tuning => tuning.Fixed(), cancellation),
            (TailMethod.Sgd, { } rare) => ComparisonSetUps.Tilted(rare, budget, tuning => tuning.Descend(), cancellation),
            (TailMethod.CrossEntropy, { } rare) =>
                ComparisonSetUps.Tilted(rare, budget, tuning => tuning.CrossEntropy(), cancellation),
            (TailMethod.Splitting, { } rare) => ComparisonSetUps.Splitting(rare, cancellation),
            _ => PlainPaths(tail),
        };
    }

    private static TailSetUp TiltedRuns(TailCase tail)
    {
        var (run, mixture) = tail.Gaussian.Tilted;
        var newSampler = GaussianTiltSampler.For(run, mixture, tail.Problem.Samples, tail.Options);
        return new(newSampler, RunBatches.BatchPaths, new(HasIslands: true));
    }

    private static TailSetUp Islands(RareEvent rare, long budget, CancellationToken cancellation)
    {
        var control = GuidedControl.ForIslands(rare, cancellation);
        int size = Backends.Padded((int)Math.Clamp(budget / MinIslands, 1, IslandPaths));
        return new(
            () => new Island(rare, control, size), size, new(HasIslands: true, ForcedFadeProposal.Suits(rare, control.Guide)));
    }

    private static TailSetUp PlainPaths(TailCase tail)
    {
        var plain = tail.Plain;
        CountingSampler NewSampler() => new(tail.Problem, tail.Count, plain.NewCounter(tail.Problem));
        return new(NewSampler, CountingSampler.BatchPaths, Traits: default);
    }
}
