using System.Globalization;
using System.Text.Json;
using System.Text.RegularExpressions;
using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Readers.Text;

namespace FastFade.Logs.Readers.Binary;

/// <summary>What a SigMF recording's metadata says about its samples, after version 1.2 of the specification.</summary>
internal sealed partial class SigMfMetadata
{
    /// <summary>The metadata is parsed whole in memory. This leaves room for very many annotations.</summary>
    private const long MaxBytes = 100_000_000;

    /// <summary>Far more than any receiver has. A larger count is damage.</summary>
    private const int MaxChannels = 10_000;

    private SigMfMetadata(JsonElement root)
    {
        JsonElement global = Field(root, "global") ?? throw new FormatException("It is not SigMF metadata: it has no 'global'.");
        Type = TypeOf(Field(global, "core:datatype")?.GetString() ?? "");
        SampleRate = Field(global, "core:sample_rate")?.GetDouble();
        Channels = (int)Math.Min(int.MaxValue, Whole(global, "core:num_channels") ?? 1);
        TrailingBytes = Whole(global, "core:trailing_bytes") ?? 0;
        Dataset = Field(global, "core:dataset")?.GetString();
        Checksum = Field(global, "core:sha512")?.GetString();
        IsMetadataOnly = Field(global, "core:metadata_only")?.ValueKind == JsonValueKind.True;
        long offset = Whole(global, "core:offset") ?? 0;
        JsonElement[] captures = Items(root, "captures");

        // Indices should count from the offset, but many writers count from the file's start.
        offset = captures.All(capture => Whole(capture, "core:sample_start") >= offset) ? offset : 0;
        Captures = [.. captures.Select(capture => ReadCapture(capture, offset))];
        string? ListOf(string name) => Field(root, name) is { ValueKind: JsonValueKind.Array } list ? list.GetRawText() : null;
        Timeline = new(offset, ListOf("captures"), ListOf("annotations"));
        RequireReadable(global, captures);
    }

    public NumberType Type { get; }

    public double? SampleRate { get; }

    public int Channels { get; }

    public long TrailingBytes { get; }

    /// <summary>The name of the file of samples, where that is not the usual one.</summary>
    public string? Dataset { get; }

    /// <summary>The SHA-512 hash of the whole file of samples, in hexadecimal.</summary>
    public string? Checksum { get; }

    /// <summary>Whether the recording was published without its samples.</summary>
    public bool IsMetadataOnly { get; }

    public IReadOnlyList<Capture> Captures { get; }

    public SigMfTimeline Timeline { get; }

    public static SigMfMetadata Read(Stream file)
    {
        try
        {
            using StreamReader text =
                new(file.Length <= MaxBytes ? file : throw new FormatException("Its metadata is over 100 MB."));
            using var document = JsonDocument.Parse(text.ReadToEnd());
            return new(document.RootElement);
        }
        catch (JsonException fault)
        {
            throw new FormatException($"Line {fault.LineNumber + 1} of its metadata is not valid JSON. Was it cut short?");
        }
        catch (InvalidOperationException)
        {
            throw new FormatException("A field of its metadata has the wrong type, such as text in place of a number.");
        }
    }

    private void RequireReadable(JsonElement global, JsonElement[] captures)
    {
        static void RefuseIf(bool isFaulty, string cause)
        {
            if (isFaulty)
            {
                throw new FormatException(cause);
            }
        }

        foreach (JsonElement extension in Items(global, "core:extensions"))
        {
            RefuseIf(
                Field(extension, "optional")?.GetBoolean() == false,
                $"It cannot be read without the extension {TerminalSafeText.Quoted(Field(extension, "name")?.ToString())}.");
        }

        RefuseIf(
            Field(global, "core:version")?.GetString() is not (null or ['0' or '1', '.', ..] or ['v', '0' or '1', '.', ..]),
            "Its core:version is not one of SigMF 1.");
        RefuseIf(Channels is < 1 or > MaxChannels, "Its core:num_channels is out of range.");
        RefuseIf(SampleRate is <= 1e-30 or >= 1e30, "Its core:sample_rate is out of range.");
        RefuseIf(Dataset?.AsSpan().ContainsAny("/\\:\0") == true, "Its core:dataset must name a file in the same folder.");
        RefuseIf(
            captures.Select(capture => Field(capture, "core:frequency")?.GetDouble()).OfType<double>().Distinct().Count() > 1,
            "Its captures are at different frequencies. Split the recording, and fit each alone.");
    }

    private static Capture ReadCapture(JsonElement capture, long offset) => new(
        (Whole(capture, "core:sample_start") ?? throw new FormatException("A capture has no core:sample_start.")) - offset,
        Whole(capture, "core:header_bytes") ?? 0,
        Whole(capture, "core:global_index") - offset,
        Field(capture, "core:datetime")?.GetString() is { } text && CellParser.TryTime(text, CellKind.Moment, out decimal time)
            ? time
            : null);

    private static NumberType TypeOf(string name) => Datatype().Match(name) is { Success: true, Groups: var parts }
        ? new(name[1], int.Parse(parts[1].Value, CultureInfo.InvariantCulture) / 8, name[0] == 'c', name is [.., 'b', 'e'])
        : throw new FormatException(
            $"Its core:datatype is {TerminalSafeText.Quoted(name)}, and must be one such as cf32_le or ci16_le.");

    private static JsonElement? Field(JsonElement fields, string name) =>
        fields.TryGetProperty(name, out JsonElement value) ? value : null;

    private static JsonElement[] Items(JsonElement fields, string name) =>
        Field(fields, name) is { } list ? [.. list.EnumerateArray()] : [];

    private static long? Whole(JsonElement fields, string name)
    {
        if (Field(fields, name) is not { } field)
        {
            return null;
        }

        if (field.TryGetDecimal(out decimal value) && decimal.IsInteger(value) && value is >= 0 and < 4e18m)
        {
            return (long)value;
        }

        throw new FormatException($"Its {name} must be a whole number from 0.");
    }

    [GeneratedRegex(@"^[cr](?:f(32|64)_[lb]e|[iu](?<1>32|16)_[lb]e|[iu](?<1>8)(?:_[lb]e)?)\z")]
    private static partial Regex Datatype();

    /// <summary>A run of samples with no gap.</summary>
    /// <param name="Start">Its first sample's place in the file.</param>
    /// <param name="HeaderBytes">The bytes before it that are not samples.</param>
    /// <param name="GlobalIndex">That sample's place in the original stream, which counts lost samples too.</param>
    /// <param name="Time">Its time, in seconds.</param>
    public sealed record Capture(long Start, long HeaderBytes, long? GlobalIndex, decimal? Time);
}
