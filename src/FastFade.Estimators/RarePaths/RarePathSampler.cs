using FastFade.Core.Checks;
using FastFade.Core.Dynamics;
using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents.Controls;
using FastFade.Estimators.RareEvents.Events;
using FastFade.Estimators.RareEvents.Samplers;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Random;

namespace FastFade.Estimators.RarePaths;

/// <summary>Draws paths in a rare event: one from each guided island, with the island's estimate as its weight.</summary>
/// <remarks>An island's paths share their early samples, so a second path from it would add little.</remarks>
internal static class RarePathSampler
{
    /// <summary>A block that stays in the first-level cache.</summary>
    private const int IslandPaths = 256;

    /// <summary>An island keeps every path, at 6 KB a sample.</summary>
    private const int MaxSamples = 50_000;

    /// <summary>The samples of all the paths together: 1.2 GB as I, Q and the power.</summary>
    public const long MaxValues = 50_000_000;

    /// <summary>After this many islands for each path, the event counts as out of reach.</summary>
    private const int MaxTries = 50;

    /// <summary>The limit on the tries counts this many paths as found from the start.</summary>
    private const long PathsOnCredit = 4;

    /// <summary>The numbers in a rare path's sample. It follows the one Markov state that any branches reduce to.</summary>
    public static int SampleWidth(Channel channel, SimulationOptions options)
    {
        MarkovDynamics dynamics =
            channel.RequireMarkov("Drawing rare paths", "Use tail for their chance, or draw ordinary paths");
        Require.That(!options.WritesLevels, "trace", "A rare path is written as the channel's own state. Leave it out.");
        return options.Projection == Projection.None ? dynamics.Parts.Count : 1;
    }

    public static RarePath[] Run(FadeProblem problem, double fadeTime, int paths, WorkOptions options, ProgressMeter meter)
    {
        SampleWidth(problem.Channel, options);
        Require.Count(problem.Samples, 1, MaxSamples, "For rare paths, the number of steps", "steps");
        Require.Count(paths, 1, MaxValues / problem.Samples, "At this number of steps, the number of rare paths");
        RareEvent rare = new(problem, problem.SamplesToExceed(fadeTime), Steppers.For(problem, options), options);
        var certainty = CertainTail.Of(problem, rare.Stepper, fadeTime);
        Require.That(certainty?.Probability != 0, nameof(fadeTime), certainty?.Reason ?? "No fade time exceeds the horizon.");
        Require.That(problem.Channel.Markov.HasAnyNoise, nameof(problem), "A channel with no noise has one path only.");

        var control = GuidedControl.ForIslands(rare, meter.Cancellation);
        Require.That(control.CanHitDisc, "threshold", "The threshold is too deep for guided paths to hit.");
        var islands = new Island?[options.Threads];
        List<Found> found = [];
        for (long tried = 0; found.Count < paths;)
        {
            Require.That(
                tried < MaxTries * (found.Count + PathsOnCredit),
                nameof(fadeTime),
                "Guided paths die out before they exceed this fade time.");
            var round = new Found?[paths - found.Count];
            Workers.ForEach(
                round.Length,
                options.Threads,
                (worker, job) =>
                {
                    Island island =
                        islands[worker] ??= new(rare, control, IslandPaths) { Genealogy = new(rare.Samples, IslandPaths) };
                    round[job] = Draw(rare, island, tried + job, meter.Cancellation);
                    meter.Report((double)(found.Count + job) / paths);
                },
                meter.Cancellation);
            found.AddRange(round.OfType<Found>());
            tried += round.Length;
        }

        double top = found.Max(path => path.LogWeight);
        double sum = found.Sum(path => Math.Exp(path.LogWeight - top));
        return [.. found.Select(path => new RarePath(
            Math.Exp(path.LogWeight - top) / sum, path.States.First, path.States.Second, rare.Stepper.HasComponents))];
    }

    private static Found? Draw(RareEvent rare, Island island, long index, CancellationToken cancellation)
    {
        double logWeight = island.LogEstimate(index, cancellation);
        double uniform = SplitMix.Uniform(Seeds.Derive(rare.Options.Seed, SeedPurpose.Resampling, index), (ulong)rare.Samples);
        return double.IsFinite(logWeight) ? new(logWeight, island.Genealogy!.Trace((int)(uniform * IslandPaths))) : null;
    }

    private sealed record Found(double LogWeight, (double[] First, double[] Second) States);
}
