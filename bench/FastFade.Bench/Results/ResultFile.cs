using System.Text.Json;
using System.Text.Json.Nodes;
using FastFade.Bench.Common;
using FastFade.Core.Files;

namespace FastFade.Bench.Results;

/// <summary>Every sample of one run, as JSON. Adding a field does not raise the version.</summary>
internal sealed record ResultFile(
    string Format, int Version, MachineRecord Machine, string Commit, DateTimeOffset Date, Measurement[] Benchmarks)
{
    public const string UnknownCommit = "unknown";

    private const string Kind = "fastfade-bench";

    /// <summary>Every version from the first to the current one was released, and must be read.</summary>
    private const int FirstVersion = 1, CurrentVersion = 1;

    private static readonly JsonSerializerOptions Options = new()
    {
        PropertyNamingPolicy = JsonNamingPolicy.CamelCase,
        WriteIndented = true,
        RespectNullableAnnotations = true,
        RespectRequiredConstructorParameters = true,
    };

    /// <summary>Measurements that this build has just made on this machine.</summary>
    public static ResultFile Of(Measurement[] benchmarks)
    {
        string commit = FastFade.Machine.Version.Split('+') is [_, var built] ? built : UnknownCommit;
        return new(Kind, CurrentVersion, MachineRecord.Current(), commit, DateTimeOffset.UtcNow, benchmarks);
    }

    /// <exception cref="BadInputException">The file is empty, cut short, of another kind, or of a newer version.</exception>
    public static ResultFile Read(string path)
    {
        // Reading it as text first honours a byte-order mark.
        string text = File.ReadAllText(path);
        BadInputException Refuse(string cause) => new($"{path}: {cause}");
        try
        {
            JsonNode? root = string.IsNullOrWhiteSpace(text) ? throw Refuse("The file is empty.") : JsonNode.Parse(text);
            if (root is not JsonObject fields || !($"{fields["format"]}" == Kind || HostReport.Is(fields)))
            {
                throw Refuse("It is not a result file of fastfade-bench, nor the JSON of BenchmarkDotNet.");
            }

            if (fields["version"] is JsonValue value && value.TryGetValue(out int version)
                && version is < FirstVersion or > CurrentVersion)
            {
                throw Refuse(
                    $"It has version {version}, and this tool reads up to {CurrentVersion}. Use a newer fastfade-bench.");
            }

            ResultFile file = HostReport.Is(fields) ? OfHost(fields, path) : root.Deserialize<ResultFile>(Options)!;
            static bool IsSound(Measurement? each) =>
                each is not null && (each.IsSkipped || each.Samples.Length > 0) && each.Samples.All(
                    sample => sample > 0 && double.IsFinite(sample));
            return file.Benchmarks.Length > 0 && file.Benchmarks.All(IsSound) && file.Benchmarks.CountBy(each => each.Name).All(
                name => name.Value == 1)
                ? file
                : throw Refuse("It must hold benchmarks, each once and each with times above 0.");
        }
        catch (Exception fault) when (fault is JsonException or ArgumentException)
        {
            throw Refuse($"It is cut short, damaged or not JSON. {fault.Message}");
        }
    }

    /// <summary>The same file, with only the benchmarks whose names hold some text.</summary>
    public ResultFile Holding(string? filter)
    {
        bool IsNamed(Measurement each) => each.Name.Contains(filter ?? "", StringComparison.OrdinalIgnoreCase);
        return Benchmarks.Any(IsNamed)
            ? this with { Benchmarks = Array.FindAll(Benchmarks, IsNamed) }
            : throw new BadInputException($"No benchmark's name holds '{filter}'.");
    }

    public void Write(string path) =>
        OutputPlace.WriteText(path, file => file.Write(JsonSerializer.Serialize(this, Options) + "\n"));

    private static ResultFile OfHost(JsonObject fields, string path)
    {
        var (machine, benchmarks) = HostReport.Read(fields);
        return new(Kind, CurrentVersion, machine, UnknownCommit, File.GetLastWriteTimeUtc(path), benchmarks);
    }
}
