using System.Runtime.InteropServices;
using FastFade.Core.Text;

namespace FastFade.Logs.Readers.Binary;

/// <summary>Reads the complex samples of a signal piece by piece, from cf32, .npy or SigMF, in constant memory.</summary>
internal sealed class SignalFile : IDisposable
{
    private static readonly NumberType Cf32 = new('f', sizeof(float), IsComplex: true);

    private readonly List<IDisposable> opened = [];
    private Stream data = Stream.Null;
    private NumberType type = Cf32;
    private byte[] bytes = [];
    private bool hasBegun;

    /// <summary>The files that it is read from.</summary>
    public List<string> Paths { get; } = [];

    /// <summary>The antennas in each sample, where the file says.</summary>
    public int? Antennas { get; private set; }

    /// <summary>The rate in Hz, where the file says.</summary>
    public double? SampleRate { get; private set; }

    /// <summary>That of a SigMF recording.</summary>
    public SigMfTimeline? Timeline { get; private set; }

    /// <summary>The bytes of a last sample that the data ended inside of.</summary>
    public int StrayBytes { get; private set; }

    /// <summary>Takes a pipe of cf32.</summary>
    public void Open(Stream pipe) => data = pipe;

    /// <exception cref="InvalidDataException">The file holds no such signal.</exception>
    public void Open(string path, CancellationToken cancellation) => Naming(path, () =>
    {
        switch (Path.GetExtension(path).ToUpperInvariant())
        {
            case ".NPY":
                data = OpenFile(path);
                (type, Antennas) = NpyFile.SignalLayout(data.CanSeek ? data : throw new FormatException("A pipe takes cf32."));
                break;
            case ".SIGMF":
                SigMfArchive archive = new(cancellation);
                opened.Add(archive);
                archive.Load(OpenFile(path), compression: null);
                TakeRecording(SigMfFile.Open(archive), cancellation);
                break;
            case ".SIGMF-META" or ".SIGMF-DATA":
                TakeRecording(SigMfFile.OpenPair(path, OpenFile), cancellation);
                break;
            case ".CF32" or ".FC32" or ".CFILE" or "":
                data = OpenFile(path);
                break;
            default:
                throw new FormatException("Its name must end in .cf32, .npy, .sigmf or .sigmf-meta.");
        }
    });

    /// <summary>The samples of so many antennas, or null in a pipe. A file that ends inside one is refused.</summary>
    public long? CountSamples(int antennas)
    {
        if (!data.CanSeek)
        {
            return null;
        }

        var (samples, rest) = Math.DivRem(data.Length - data.Position, antennas * type.Bytes);
        return rest == 0 ? samples : throw new InvalidDataException(
            $"{TerminalSafeText.Of(Paths[^1])}: It ends inside a sample, after {samples} whole ones of "
            + $"{antennas * type.Bytes} bytes. Was it cut short?");
    }

    /// <summary>
    /// Reads whole samples, as I and Q of each antenna, and gives the numbers written. That is 0 only at the end.
    /// </summary>
    /// <remarks>It does not wait to fill the room, so that a live signal in a pipe flows on.</remarks>
    public int Read(Span<float> numbers, int antennas)
    {
        int sampleBytes = antennas * type.Bytes;
        bytes = bytes.Length == numbers.Length * type.Size ? bytes : new byte[numbers.Length * type.Size];
        int length = data.ReadAtLeast(bytes, sampleBytes, throwOnEndOfStream: false);
        int missing = (sampleBytes - (length % sampleBytes)) % sampleBytes;
        length += data.ReadAtLeast(bytes.AsSpan(length, missing), missing, throwOnEndOfStream: false);
        if (!hasBegun && bytes is [0x93, ..] && bytes.AsSpan(1).StartsWith("NUMPY"u8))
        {
            throw new InvalidDataException("The signal begins as a NumPy file does. Give it as a file whose name ends in .npy.");
        }

        hasBegun = true;
        StrayBytes += length % sampleBytes;
        int count = length / sampleBytes * 2 * antennas;
        if (type is { Kind: 'f', Size: sizeof(float), IsBigEndian: false } && BitConverter.IsLittleEndian)
        {
            MemoryMarshal.Cast<byte, float>(bytes.AsSpan())[..count].CopyTo(numbers);
            return count;
        }

        for (int at = 0; at < count; at++)
        {
            numbers[at] = (float)type.Read(bytes.AsSpan(at * type.Size));
        }

        return count;
    }

    public void Dispose() => opened.ForEach(each => each.Dispose());

    private static void Naming(string path, Action read)
    {
        try
        {
            read();
        }
        catch (FormatException fault)
        {
            throw new InvalidDataException($"{TerminalSafeText.Of(path)}: {fault.Message}");
        }
    }

    private FileStream OpenFile(string path)
    {
        FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        opened.Add(file);
        Paths.Add(path);
        return file;
    }

    private void TakeRecording((SigMfMetadata Metadata, Stream Data) recording, CancellationToken cancellation)
    {
        (SigMfMetadata metadata, data) = recording;
        if (!metadata.Type.IsComplex)
        {
            throw new FormatException("Its samples are real, and a channel takes I and Q.");
        }

        if (metadata.TrailingBytes > 0 || metadata.Captures.Any(capture => capture.HeaderBytes > 0))
        {
            throw new FormatException("Its data has headers or a trailer. Save the samples alone.");
        }

        SigMfFile.RequireIntact(metadata, data, cancellation);
        data.Position = 0;
        type = metadata.Type;
        Antennas = metadata.Channels;
        SampleRate = metadata.SampleRate;
        Timeline = metadata.Timeline;
    }
}
