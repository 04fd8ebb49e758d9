using System.Text.Json.Nodes;
using FastFade.Core.Checks;
using FastFade.Estimators.Reporting;
using FastFade.Simd.Processes;

namespace FastFade.Estimators.Shards;

/// <summary>Checks that some shards are all the shares of one job, and names the one that is not.</summary>
internal static class ShardSet
{
    /// <summary>The shards in order, and their job's options.</summary>
    public static (Shard[] Shards, TOptions Options) Checked<TOptions>(IEnumerable<Shard> shards)
        where TOptions : RunOptions
    {
        ArgumentNullException.ThrowIfNull(shards);
        Shard[] all = [.. shards];
        Require.That(all.Length > 0 && !all.Contains(null), nameof(shards), "Give the shards to merge.");
        Shard first = all[0];
        var places = new Shard?[first.Share.Count];
        foreach (Shard shard in all)
        {
            if (Difference(shard, first) is { } difference)
            {
                throw new ArgumentException(
                    $"{Name(shard)} is from another {difference.Kind} than {Name(first)}: {difference.Detail}.", nameof(shards));
            }

            if (places[shard.Share.Index] is { } earlier)
            {
                throw new ArgumentException(
                    $"Shard {shard.Share} is repeated, in {Name(earlier)} and {Name(shard)}. Give it once.", nameof(shards));
            }

            places[shard.Share.Index] = shard;
        }

        int[] missing = [.. Enumerable.Range(0, places.Length).Where(index => places[index] is null)];
        Require.That(
            missing.Length == 0,
            nameof(shards),
            $"Missing: shard {string.Join(", ", missing.Take(10).Select(index => $"{index}/{places.Length}"))}"
            + (missing.Length > 10 ? $" and {missing.Length - 10} more" : "") + ". Run each again alone, and merge them all.");
        return (
            [.. places.OfType<Shard>()],
            places[0]?.Options as TOptions ?? throw new ArgumentException("These are shards of the other kind.", nameof(shards)));
    }

    /// <summary>
    /// Adds the warnings of the threshold that one process would have given. And the first two releases drew some tables with a
    /// poor correlation, so the result of such shards is marked, and they may not be mixed with later ones.
    /// </summary>
    public static TResult Noting<TResult>(Shard[] shards, TResult result)
        where TResult : Computation
    {
        FadeProblem problem = shards[0].Problem;
        result.Warnings = [.. CommonWarnings.AbsoluteLevel(problem), .. CommonWarnings.OutsideRain(problem), .. result.Warnings];
        if (Array.Find(shards, shard => shard.IsOfEarlyRelease) is not { } early
            || problem.Channel.Spectrum is not { IsTable: true }
            || !LinkSources.For(problem.Channel.Gaussian!, problem.SamplePeriod, problem.Samples, default).IsAdapted)
        {
            return result;
        }

        const string Cause = "an earlier release, which drew this spectrum with a poor correlation in so long a window";
        Require.That(
            shards.All(shard => shard.IsOfEarlyRelease), nameof(shards), $"{Name(early)} is from {Cause}. Run that shard again.");
        result.IsApproximate = true;
        result.Warnings =
            [$"These shards are from {Cause}. The result may be far off, so run the job again.", .. result.Warnings];
        return result;
    }

    /// <summary>The first way in which a shard's job differs from another's, or null where they are one job.</summary>
    public static (string Kind, string Detail)? Difference(Shard shard, Shard other)
    {
        JsonObject own = ShardWriter.Job(shard);
        JsonObject others = ShardWriter.Job(other);
        return DifferingFields(own, others) is [var field, ..]
            ? (Meaning(field), $"it has {field} = {Show(own[field])}, not {Show(others[field])}")
            : null;
    }

    /// <summary>Whether two shards' jobs differ in their numbers of shards alone.</summary>
    public static bool IsSplitOtherwise(Shard shard, Shard other) =>
        DifferingFields(ShardWriter.Job(shard), ShardWriter.Job(other)) is ["shards"];

    private static string[] DifferingFields(JsonObject job, JsonObject other) =>
        [.. job.Concat(other).Select(field => field.Key).Distinct().Where(key => !JsonNode.DeepEquals(job[key], other[key]))];

    private static string Name(Shard shard) => shard.Path ?? $"shard {shard.Share}";

    private static string Show(JsonNode? value) => value?.ToJsonString() ?? "none";

    private static string Meaning(string field) => field switch
    {
        "seed" => "seed",
        "streamVersion" => "stream version",
        "command" or "quantity" or "method" or "scheme" or "projection" or "precision" or "paths" or "shards" or "at" => "run",
        _ => "problem",
    };
}
