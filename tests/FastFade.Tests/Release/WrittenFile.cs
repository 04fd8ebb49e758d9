using System.Globalization;
using System.Runtime.InteropServices;
using System.Text;
using System.Text.Json.Nodes;

namespace FastFade.Tests.Release;

/// <summary>Describes a file that the command wrote, as tests/stored/record.py does.</summary>
internal static class WrittenFile
{
    private const int NpyPrefix = 10, NpyHeader = 128;

    /// <summary>A shard whole. Of traces: the header, the count, and each <paramref name="stride"/>th number.</summary>
    public static JsonNode Describe(string path, int stride)
    {
        if (Path.GetExtension(path) == ".json")
        {
            return JsonNode.Parse(File.ReadAllText(path))!;
        }

        var (head, numbers) = Path.GetExtension(path) switch
        {
            ".csv" => ReadCsv(File.ReadAllLines(path)),
            ".npy" => ReadNpy(File.ReadAllBytes(path)),
            _ => ("", Array.ConvertAll(MemoryMarshal.Cast<byte, float>(File.ReadAllBytes(path)).ToArray(), x => (double)x)),
        };
        return new JsonObject
        {
            ["head"] = head,
            ["count"] = (double)numbers.Length,
            ["stride"] = (double)stride,
            ["numbers"] = Sample(numbers, stride),
        };
    }

    public static JsonArray Sample(double[] numbers, int stride) => [.. numbers.Chunk(stride).Select(chunk => chunk[0])];

    private static (string Head, double[] Numbers) ReadCsv(string[] lines) =>
        (lines[0], [.. lines[1..].SelectMany(line => line.Split(',')).Select(Number)]);

    private static double Number(string cell) => double.Parse(cell, CultureInfo.InvariantCulture);

    private static (string Head, double[] Numbers) ReadNpy(byte[] bytes) =>
        (Encoding.ASCII.GetString(bytes[NpyPrefix..NpyHeader]).Trim(),
            MemoryMarshal.Cast<byte, double>(bytes.AsSpan(NpyHeader)).ToArray());
}
