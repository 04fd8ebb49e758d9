using System.Formats.Tar;
using System.Text;
using System.Text.Json.Nodes;
using FastFade.Cli.Parsing;
using FastFade.Core.Files;
using FastFade.Logs.Readers.Binary;

namespace FastFade.Cli.Storage;

/// <summary>
/// Streams a signal into the kind of file that a name asks for. A pipe or a device with no extension takes cf32.
/// </summary>
internal sealed class SignalWriter
{
    private readonly Flag flag;
    private readonly string path, kind;

    public SignalWriter(Flag flag, string path)
    {
        this.flag = flag;
        this.path = path;
        OutputFile.Check(flag, path);
        kind = !Path.HasExtension(path) && OutputPlace.MayBeStream(path) ? ".CF32" : Path.GetExtension(path).ToUpperInvariant();
        if (kind is not (".CF32" or ".FC32" or ".CFILE" or ".NPY" or ".SIGMF"))
        {
            throw flag.Refuse($"The name must end in .cf32, .npy or .sigmf, or be - for a pipe, but is '{path}'.");
        }
    }

    /// <summary>Copies cf32 as it comes, so that a reader at the end of a pipe does not wait for a full buffer.</summary>
    public static void Copy(Stream signal, Stream file)
    {
        byte[] block = new byte[1 << 16];
        while (signal.Read(block, 0, block.Length) is > 0 and var length)
        {
            file.Write(block, 0, length);
            file.Flush();
        }
    }

    /// <summary>The description and the input's timeline, where it has one, go into a SigMF recording.</summary>
    public void Write(ReceivedSignal signal, int branches, double sampleRateHz, string description, SigMfTimeline? timeline)
    {
        JsonObject metadata = Metadata(branches, sampleRateHz, description, timeline);
        OutputPlace.Write(path, file => Write(file, signal, branches, metadata));
    }

    private void Write(Stream file, ReceivedSignal signal, int branches, JsonObject metadata)
    {
        if (kind is ".NPY" or ".SIGMF" && !file.CanSeek)
        {
            throw flag.Refuse("This format begins with its length, so it needs a file. A pipe takes cf32.");
        }

        switch (kind)
        {
            case ".NPY":
                string Shape() => branches == 1 ? $"({signal.Samples},)" : $"({signal.Samples}, {branches})";
                file.Write(TraceWriter.NpyHeader("<c8", Shape()));
                signal.CopyTo(file);
                file.Position = 0;
                file.Write(TraceWriter.NpyHeader("<c8", Shape()));
                break;
            case ".SIGMF":
                WriteArchive(file, signal, metadata);
                break;
            default:
                Copy(signal, file);
                break;
        }
    }

    private static JsonObject Metadata(int branches, double sampleRateHz, string description, SigMfTimeline? timeline) => new()
    {
        ["global"] = new JsonObject
        {
            ["core:datatype"] = "cf32_le",
            ["core:version"] = "1.2.0",
            ["core:sample_rate"] = sampleRateHz,
            ["core:num_channels"] = branches,
            ["core:recorder"] = "FastFade",
            ["core:description"] = description,
            ["core:offset"] = timeline?.Offset ?? 0,
        },
        ["captures"] = JsonNode.Parse(timeline?.Captures ?? """[{"core:sample_start": 0}]"""),
        ["annotations"] = JsonNode.Parse(timeline?.Annotations ?? "[]"),
    };

    /// <summary>A SigMF archive is a tar file, with a folder that holds the recording's two files.</summary>
    private void WriteArchive(Stream file, Stream signal, JsonObject metadata)
    {
        string name = Path.GetFileNameWithoutExtension(path);
        PaxTarEntry Entry(string ending, Stream data) =>
            new(TarEntryType.RegularFile, $"{name}/{name}{ending}") { DataStream = data };
        using TarWriter tar = new(file, TarEntryFormat.Pax, leaveOpen: true);
        using MemoryStream text = new(Encoding.UTF8.GetBytes(metadata.ToJsonString()));
        tar.WriteEntry(new PaxTarEntry(TarEntryType.Directory, $"{name}/"));
        tar.WriteEntry(Entry(".sigmf-meta", text));
        tar.WriteEntry(Entry(".sigmf-data", signal));
    }
}
