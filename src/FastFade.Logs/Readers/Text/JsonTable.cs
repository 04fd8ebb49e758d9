using System.Globalization;
using System.Text.Json;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Text;

/// <summary>Finds the table in some JSON: a list of records, or lists of one length.</summary>
/// <remarks>A row is the values of a record, or of each list at one place, with the path that leads to each.</remarks>
internal static class JsonTable
{
    /// <summary>Of a record's own list of records, such as the gateways that heard a packet, so many become columns.</summary>
    private const int MaxInnerRecords = 8;

    /// <summary>The rows of the table in a document.</summary>
    /// <param name="root">The document.</param>
    /// <param name="column">The caller's name for the level, if any.</param>
    /// <param name="warnings">Takes the warning where the choice among several tables is a guess.</param>
    public static IEnumerable<IEnumerable<(string Path, string Cell)>> Rows(
        JsonElement root, string? column, ISet<string> warnings)
    {
        var lists = Lists(root, path: "").ToList();
        if (lists.Count == 0)
        {
            throw new FormatException($"Its JSON has no list of {Recording.MinSamples} items or more.");
        }

        var (chosen, ofChoice) = TableChoice.Of([.. lists.Select(list => (NameOfLevel(list, column), list.Length))], column);
        warnings.UnionWith(ofChoice);
        lists.RemoveAll(list => list.Length != chosen.Rows);

        // pandas keeps the names of such rows beside them, and may keep their times as its index.
        string[] names = root.ValueKind == JsonValueKind.Object && root.TryGetProperty("columns", out JsonElement columns)
            && columns.ValueKind == JsonValueKind.Array ? [.. columns.EnumerateArray().Select(name => $"{name}")] : [];
        var columnsOfCells = lists.Select(list => list.Items.Select(item => Cells(item, NameOf(list), names)));
        if (lists[0].Keys is { } keys && IsTime(keys.First()))
        {
            columnsOfCells = columnsOfCells.Prepend(keys.Select(key => (IEnumerable<(string, string)>)[(".time", key)]));
        }

        return columnsOfCells.Aggregate((left, right) => left.Zip(right, Enumerable.Concat));
    }

    /// <summary>A list's path, with the field of its first record that is likeliest to hold the level.</summary>
    private static string NameOfLevel(Sequence list, string? column)
    {
        (string, long)[] fields = [.. Leaves(list.Items.First(), list.Path).Select(cell => (cell.Path, list.Length))];
        return (fields.Length > 0 ? TableChoice.Of(fields, column).Array.Name : list.Path).TrimStart('.');
    }

    /// <summary>Whether a value of pandas's index is a Unix time or a date, and no row's number.</summary>
    private static bool IsTime(string index) => index.Length >= 10 && index[0] is >= '0' and <= '9';

    private static string NameOf(Sequence list) => list.Path == ".index" && IsTime($"{list.Items.First()}") ? ".time" : list.Path;

    /// <summary>The cells of one row. The items of a row that is itself a list get any of some names, or else none.</summary>
    public static IEnumerable<(string Path, string Cell)> Cells(JsonElement row, string path, string[] names) =>
        row.ValueKind == JsonValueKind.Array && row.GetArrayLength() <= Math.Max(MaxInnerRecords, names.Length)
            ? row.EnumerateArray()
                .SelectMany((item, place) => Leaves(item, $"{path}.{names.ElementAtOrDefault(place) ?? $"#{place}"}"))
            : Leaves(row, path);

    /// <summary>Each long list, and each long object whose keys are numbers, as pandas writes a column.</summary>
    private static IEnumerable<Sequence> Lists(JsonElement element, string path)
    {
        if (element.ValueKind == JsonValueKind.Array)
        {
            return element.GetArrayLength() is >= Recording.MinSamples and var length
                ? [new(path, length, element.EnumerateArray())]
                : element.EnumerateArray().SelectMany((item, place) => Lists(item, $"{path}.#{place}"));
        }

        if (element.ValueKind != JsonValueKind.Object)
        {
            return [];
        }

        int count = element.GetPropertyCount();
        IEnumerable<JsonProperty> fields = element.EnumerateObject();
        return count >= Recording.MinSamples && element.EnumerateObject().All(field => field.Name is [>= '0' and <= '9', ..])
            ? [new(path, count, fields.Select(field => field.Value), fields.Select(field => field.Name))]
            : element.EnumerateObject().SelectMany(field => Lists(field.Value, $"{path}.{field.Name}"));
    }

    private static IEnumerable<(string Path, string Cell)> Leaves(JsonElement element, string path) => element.ValueKind switch
    {
        JsonValueKind.Object => element.EnumerateObject().SelectMany(field => Leaves(field.Value, $"{path}.{field.Name}")),
        JsonValueKind.Array when element.EnumerateArray().Any(item => item.ValueKind == JsonValueKind.Object) =>
            element.EnumerateArray().Take(MaxInnerRecords)
                .SelectMany((item, place) => Leaves(
                    item, path + (place > 0 ? string.Create(CultureInfo.InvariantCulture, $"{place + 1}") : ""))),
        JsonValueKind.Array => [(path, ListCell(element))],
        JsonValueKind.True => [(path, "1")],
        JsonValueKind.False => [(path, "0")],
        _ => [(path, $"{element}")],
    };

    /// <summary>An array as one cell, with spaces between its items. Arrays within it are flattened.</summary>
    private static string ListCell(JsonElement array)
    {
        IEnumerable<string?> items = array.EnumerateArray().Select(item => Leaves(item, path: "").FirstOrDefault().Cell);
        return $"[{string.Join(' ', items.Select(item => item?.Trim('[', ']')))}]";
    }

    /// <summary>A list, or an object that serves as one and then has keys.</summary>
    private sealed record Sequence(string Path, int Length, IEnumerable<JsonElement> Items, IEnumerable<string>? Keys = null);
}
