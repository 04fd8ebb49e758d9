using System.Text.Json;
using System.Text.Json.Nodes;
using FastFade.Core.Catalogue;
using FastFade.Estimators.RareEvents;
using FastFade.Simd.Random;

namespace FastFade.Estimators.Shards;

/// <summary>Writes a shard's file. docs/reference/shards.md describes the format.</summary>
internal static class ShardWriter
{
    public const string Format = "fastfade-shard";

    /// <summary>
    /// The first layout, and the latest. A file has the first that can hold it, and every one is read for good.
    /// </summary>
    public const int FirstVersion = 1, Version = 2;

    public static string Text(Shard shard) => new JsonObject
    {
        ["format"] = Format,
        ["version"] = FitsFirstVersion(shard) ? FirstVersion : Version,
        ["shard"] = shard.Share.Index,
        ["job"] = Job(shard),
        ["dopplerHz"] = shard.DopplerHz,
        ["backend"] = shard.Options.Backend.Word(),
        ["seconds"] = shard.Seconds,
        [shard.Counts is null ? "tails" : "counts"] = shard.Counts is { } counts
            ? new JsonObject(Used(counts).Select(each => KeyValuePair.Create($"{each.Faded}", (JsonNode?)each.Paths)))
            : new JsonArray([.. shard.Parts.Select(Tail)]),
        ["checksum"] = Checksum(shard),
        [JobChecksum.Field] =
            shard.IsOfEarlyRelease ? null : JobChecksum.Of(JsonElement.Parse(Job(shard).ToJsonString()), Checksum(shard)),
    }.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";

    /// <summary>All that the shards of one job have in common.</summary>
    public static JsonObject Job(Shard shard)
    {
        RunOptions options = shard.Options;
        JsonObject job = new()
        {
            ["command"] = options is TailOptions ? "tail" : "ccdf",
            ["streamVersion"] = shard.StreamVersion,
            ["seed"] = $"{options.Seed}",
        };
        ShardProblem.Write(shard.Problem, job);
        job["at"] = shard.FadeTimes is { } times ? new JsonArray([.. times.Select(time => (JsonNode)time)]) : null;
        job["quantity"] = options.CountedQuantity.Word();
        job["method"] = options is TailOptions tail ? tail.Method.Word() : DistributionMethod.MonteCarlo.Word();
        job["scheme"] = options.SchemeInUse.Word();
        job["projection"] = options.Projection.Word();
        job["precision"] = options.Precision.Word();
        job["paths"] = options.Paths;
        job["shards"] = shard.Share.Count;
        return job;
    }

    /// <summary>A hash of the shard's place and results. It catches damage that leaves the file well formed.</summary>
    public static string Checksum(Shard shard)
    {
        IEnumerable<long> words = shard.Counts is { } counts
            ? Used(counts).SelectMany(each => (long[])[each.Faded, each.Paths])
            : shard.Parts.SelectMany(part => (long[])
            [
                part.Traits.HasIslands ? 1 : 0, part.Traits.ForcesFades ? 1 : 0, part.Traits.PilotPaths,
                part.Tally.Count, part.Tally.Paths, .. string.Join(' ', part.Tally.Sums),
            ]);
        return $"{words.Aggregate((ulong)shard.Share.Index, (hash, word) => SplitMix.Output(hash, (ulong)word)):x16}";
    }

    /// <summary>The first release's tail was of the total alone, and lacked two methods.</summary>
    private static bool FitsFirstVersion(Shard shard) =>
        !Job(shard).ContainsKey(ShardProblem.LaterSettings)
        && shard.Options is not TailOptions { Quantity: FadeQuantity.Longest } and not TailOptions { Method: > TailMethod.Naive };

    private static IEnumerable<(int Faded, long Paths)> Used(FadeCounts counts) =>
        counts.Histogram.ToArray().Index().Where(each => each.Item > 0);

    private static JsonObject Tail(TailPart part) => new()
    {
        ["hasIslands"] = part.Traits.HasIslands,
        ["leaps"] = part.Traits.ForcesFades,
        ["pilotPaths"] = part.Traits.PilotPaths,
        ["estimates"] = part.Tally.Count,
        ["paths"] = part.Tally.Paths,
        ["sums"] = new JsonArray([.. part.Tally.Sums.Select(sum => (JsonNode)sum)]),
    };
}
