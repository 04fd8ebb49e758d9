using System.Text.Json.Nodes;

namespace FastFade;

/// <summary>Writes a shard's file. docs/clusters.md describes the format.</summary>
internal static class ShardWriter
{
    public const string Format = "fastfade-shard";

    /// <summary>Rises when the layout changes. <see cref="ShardReader"/> must then go on reading the older ones.</summary>
    public const int Version = 1;

    public static string Text(Shard shard) => new JsonObject
    {
        ["format"] = Format,
        ["version"] = Version,
        ["shard"] = shard.Share.Index,
        ["job"] = Job(shard),
        ["dopplerHz"] = shard.DopplerHz,
        ["backend"] = shard.Options.Backend.Word(),
        ["seconds"] = shard.Seconds,
        [shard.Counts is null ? "tails" : "counts"] = shard.Counts is { } counts
            ? new JsonObject(Used(counts).Select(each => KeyValuePair.Create($"{each.Faded}", (JsonNode?)each.Paths)))
            : new JsonArray([.. shard.Parts.Select(Tail)]),
        ["checksum"] = Checksum(shard),
    }.ToJsonString(new() { WriteIndented = true, NewLine = "\n" }) + "\n";

    /// <summary>All that the shards of one job have in common.</summary>
    public static JsonObject Job(Shard shard)
    {
        var (problem, channel, options) = (shard.Problem, shard.Problem.Channel, shard.Options);
        bool isOwn = channel.Model == ChannelModel.Beckmann;
        return new()
        {
            ["command"] = options is TailOptions ? "tail" : "ccdf",
            ["streamVersion"] = shard.StreamVersion,
            ["seed"] = $"{options.Seed}",
            ["model"] = channel.Model.Word(),
            ["power"] = isOwn ? null : channel.MeanPower,
            ["rate"] = isOwn ? null : channel.Rate,
            ["shape"] = channel.Shape,
            ["inPhase"] = isOwn ? Numbers(channel.InPhase) : null,
            ["quadrature"] = isOwn ? Numbers(channel.Quadrature) : null,
            ["start"] = problem.Start switch
            {
                { InPhase: { } envelope, IsEnvelope: true } => Numbers([envelope]),
                { InPhase: { } i, Quadrature: { } q } => Numbers([i, q]),
                _ => null,
            },
            ["threshold"] = problem.Threshold,
            ["horizon"] = problem.Horizon,
            ["steps"] = problem.Steps,
            ["at"] = Numbers(shard.FadeTimes),
            ["quantity"] = ((options as DistributionOptions)?.Quantity ?? FadeQuantity.Total).Word(),
            ["method"] = options is TailOptions tail ? tail.Method.Word() : DistributionMethod.MonteCarlo.Word(),
            ["scheme"] = options.SchemeInUse.Word(),
            ["projection"] = options.Projection.Word(),
            ["precision"] = options.Precision.Word(),
            ["paths"] = options.Paths,
            ["shards"] = shard.Share.Count,
        };
    }

    /// <summary>A hash of the shard's place and results. It catches damage that leaves the file well formed.</summary>
    public static string Checksum(Shard shard)
    {
        IEnumerable<long> words = shard.Counts is { } counts
            ? Used(counts).SelectMany(each => (long[])[each.Faded, each.Paths])
            : shard.Parts.SelectMany(part => (long[])
            [
                part.Traits.HasIslands ? 1 : 0, part.Traits.Leaps ? 1 : 0, part.Traits.PilotPaths,
                part.Tally.Count, part.Tally.Paths, .. string.Join(' ', part.Tally.Sums),
            ]);
        return $"{words.Aggregate((ulong)shard.Share.Index, (hash, word) => SplitMix.Output(hash, (ulong)word)):x16}";
    }

    private static IEnumerable<(int Faded, long Paths)> Used(FadeCounts counts) =>
        counts.Histogram.ToArray().Index().Where(each => each.Item > 0);

    private static JsonObject Tail(TailPart part) => new()
    {
        ["hasIslands"] = part.Traits.HasIslands,
        ["leaps"] = part.Traits.Leaps,
        ["pilotPaths"] = part.Traits.PilotPaths,
        ["estimates"] = part.Tally.Count,
        ["paths"] = part.Tally.Paths,
        ["sums"] = new JsonArray([.. part.Tally.Sums.Select(sum => (JsonNode)sum)]),
    };

    private static JsonArray? Numbers(Component? part) => Numbers([part!.ReversionRate, part.Mean, part.Volatility]);

    private static JsonArray? Numbers(IEnumerable<double>? values) =>
        values is null ? null : new([.. values.Select(value => (JsonNode)value)]);
}
