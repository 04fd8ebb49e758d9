using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;

namespace FastFade.Estimators.Measurement.Readers.Binary;

/// <summary>Unpacks compressed data into temporary files, since the readers seek. They last as long as it does.</summary>
internal sealed class Unpacker(CancellationToken cancellation) : IDisposable
{
    /// <summary>This holds the longest trace twice over, in the widest type. A small file could unpack to far more.</summary>
    private const long MostBytes = 2_000_000_000;

    /// <summary>A read that stays in the second-level cache.</summary>
    private const int PieceBytes = 1 << 18;

    private readonly List<FileStream> files = [];
    private long unpackedBytes;

    /// <summary>A whole gzip file.</summary>
    /// <remarks>
    /// .NET reads one that was cut short as if it ended there, so the length in its last four bytes is checked.
    /// </remarks>
    public FileStream Gunzip(Stream file)
    {
        Span<byte> trailer = stackalloc byte[sizeof(uint)];
        file.Position = Math.Max(0, file.Length - trailer.Length);
        file.ReadAtLeast(trailer, trailer.Length, throwOnEndOfStream: false);
        uint stated = BinaryPrimitives.ReadUInt32LittleEndian(trailer);
        file.Position = 0;
        if (stated > MostBytes)
        {
            throw new FormatException("It was cut short, or unpacks to over 2 GB. Unpack it yourself, or fit a part of it.");
        }

        // Files that were joined state the length of the last one alone, so that one's checksum must match the end.
        FileStream unpacked = Unpack(() => new GZipStream(file, CompressionMode.Decompress, leaveOpen: true));
        return stated == unpacked.Length || (stated < unpacked.Length && EndMatches(file, unpacked, stated))
            ? unpacked
            : throw new FormatException("Its compressed data ends early. Was it cut short?");
    }

    /// <summary>Refuses data that is known to unpack to too much, before any of it is unpacked.</summary>
    public void RequireRoom(long bytes)
    {
        if (unpackedBytes + bytes > MostBytes)
        {
            throw new FormatException("It unpacks to over 2 GB. Unpack it yourself, or fit a part of it.");
        }
    }

    /// <param name="open">Gives the stream that decompresses.</param>
    /// <param name="crc">The checksum of a zip entry. .NET checks that of gzip, but not this one.</param>
    public FileStream Unpack(Func<Stream> open, uint? crc = null)
    {
        FileStream unpacked = new(
            Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, PieceBytes, FileOptions.DeleteOnClose);
        files.Add(unpacked);
        Crc32 checksum = new();
        byte[] piece = new byte[PieceBytes];
        try
        {
            using Stream packed = open();
            for (int read = packed.Read(piece); read > 0; read = packed.Read(piece))
            {
                cancellation.ThrowIfCancellationRequested();
                RequireRoom(read);
                unpackedBytes += read;
                checksum.Append(piece.AsSpan(0, read));
                unpacked.Write(piece, 0, read);
            }
        }
        catch (Exception fault) when (fault is InvalidDataException or EndOfStreamException or ArgumentException)
        {
            throw new FormatException("Its compressed data is damaged, or was packed by another method than deflate.");
        }

        unpacked.Position = 0;
        return crc is null || crc == checksum.GetCurrentHashAsUInt32()
            ? unpacked
            : throw new FormatException("Its compressed data is damaged: it does not match its checksum.");
    }

    public void Dispose() => files.ForEach(file => file.Dispose());

    private static bool EndMatches(Stream file, Stream unpacked, uint length)
    {
        Span<byte> stated = stackalloc byte[sizeof(uint)];
        file.Position = file.Length - (2 * sizeof(uint));
        file.ReadExactly(stated);
        Crc32 checksum = new();
        unpacked.Position = unpacked.Length - length;
        checksum.Append(unpacked);
        unpacked.Position = 0;
        return BinaryPrimitives.ReadUInt32LittleEndian(stated) == checksum.GetCurrentHashAsUInt32();
    }
}
