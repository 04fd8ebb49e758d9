using System.Text.Json;
using System.Text.Json.Nodes;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Results;

/// <summary>A result file as the input of a service that charts a project's history.</summary>
/// <remarks>
/// Peers are left out, since such a service would raise an alert for a change in one. So is what has no sound time.
/// </remarks>
internal static class ResultExport
{
    private static readonly JsonSerializerOptions Indented = new() { WriteIndented = true };

    /// <summary>Each format by its name on the command line.</summary>
    public static IReadOnlyDictionary<string, Func<ResultFile, string>> Formats { get; } =
        new Dictionary<string, Func<ResultFile, string>>
        {
            ["github-action-benchmark"] = file => Text(ForAction(file)),
            ["bencher"] = file => Text(ForBencher(file)),
        };

    private static string Text(JsonNode node) => node.ToJsonString(Indented) + "\n";

    private static IEnumerable<Measurement> Own(ResultFile file) =>
        file.Benchmarks.Where(each => each is { IsPeer: false, IsSkipped: false, IsUnsettled: false });

    /// <summary>The input of the action's tool customSmallerIsBetter.</summary>
    private static JsonArray ForAction(ResultFile file) =>
    [
        .. Own(file).Select(each => new JsonObject
        {
            ["name"] = each.Name,
            ["unit"] = $"ns/{each.ShownUnit}",
            ["value"] = each.Samples.Median(),
            ["range"] = $"± {Common.Markdown.Number(each.Spread)}",
            ["extra"] = $"{file.Machine.Summary}, {each.Samples.Length} samples",
        }),
    ];

    /// <summary>
    /// The Bencher Metric Format. Its built-in measure of latency is in nanoseconds, and the bounds are the quartiles.
    /// </summary>
    private static JsonObject ForBencher(ResultFile file) => new(Own(file).Select(each => KeyValuePair.Create<string, JsonNode?>(
        each.Name,
        new JsonObject
        {
            ["latency"] = new JsonObject
            {
                ["value"] = each.Samples.Median(),
                ["lower_value"] = each.Samples.LowerQuartile(),
                ["upper_value"] = each.Samples.UpperQuartile(),
            },
        })));
}
