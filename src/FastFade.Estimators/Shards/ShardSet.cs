using System.Text.Json.Nodes;

namespace FastFade;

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
        JsonObject job = ShardWriter.Job(first);
        var places = new Shard?[first.Share.Count];
        foreach (Shard shard in all)
        {
            JsonObject own = ShardWriter.Job(shard);
            foreach (var (field, value) in job)
            {
                Require.That(
                    JsonNode.DeepEquals(value, own[field]),
                    nameof(shards),
                    $"{Name(shard)} is from another {Meaning(field)} than {Name(first)}: "
                    + $"it has {field} = {Show(own[field])}, not {Show(value)}.");
            }

            if (places[shard.Share.Index] is { } earlier)
            {
                throw new ArgumentException(
                    $"Shard {Label(shard)} is repeated, in {Name(earlier)} and {Name(shard)}. Give it once.", nameof(shards));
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

    private static string Label(Shard shard) => $"{shard.Share.Index}/{shard.Share.Count}";

    private static string Name(Shard shard) => shard.Path ?? $"shard {Label(shard)}";

    private static string Show(JsonNode? value) => value?.ToJsonString() ?? "none";

    private static string Meaning(string field) => field switch
    {
        "seed" => "seed",
        "streamVersion" => "stream version",
        "command" or "quantity" or "method" or "scheme" or "projection" or "precision" or "paths" or "shards" or "at" => "run",
        _ => "problem",
    };
}
