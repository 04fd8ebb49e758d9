using System.Text.Json;
using System.Text.Json.Nodes;

namespace FastFade.Core.Binding;

/// <summary>A setting's value in a stored file, and back: a word, a number or a list of numbers.</summary>
internal static class SettingJson
{
    public static JsonNode? Node(object? value) => value switch
    {
        string word => word,
        int count => count,
        double number => number,
        double[] numbers => new JsonArray([.. numbers.Select(number => (JsonNode)number)]),
        _ => null,
    };

    public static object? Value(JsonElement element) => element.ValueKind switch
    {
        JsonValueKind.Null => null,
        JsonValueKind.String => element.GetString(),
        JsonValueKind.Array => element.EnumerateArray().Select(number => number.GetDouble()).ToArray(),
        _ => element.GetDouble(),
    };
}
