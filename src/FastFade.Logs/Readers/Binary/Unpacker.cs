using System.Buffers.Binary;
using System.IO.Compression;
using System.IO.Hashing;
using FastFade.Core.Checks;

namespace FastFade.Logs.Readers.Binary;

/// <summary>Unpacks compressed data into temporary files, since the readers seek. Disposal deletes them.</summary>
internal sealed class Unpacker(CancellationToken cancellation) : IDisposable
{
    /// <summary>This holds the longest trace twice over, in the widest type. A small file could unpack to far more.</summary>
    private const long MaxBytes = 2_000_000_000;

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
        if (stated > MaxBytes)
        {
            throw new FormatException("It was cut short, or unpacks to over 2 GB. Unpack it yourself, or fit a part of it.");
        }

        long statedInAll = GzipSize.OfAllMembers(file, cancellation) ?? MaxBytes;
        file.Position = 0;

        // Concatenated gzip files end with the last member's length alone, so that member's checksum is verified.
        FileStream unpacked = Unpack(() => new GZipStream(file, CompressionMode.Decompress, leaveOpen: true), statedInAll);
        return stated == unpacked.Length || (stated < unpacked.Length && EndMatches(file, unpacked, stated))
            ? unpacked
            : throw new FormatException("Its compressed data ends early. Was it cut short?");
    }

    /// <summary>Refuses data that is known to unpack to too much, before any of it is unpacked.</summary>
    public void RequireRoom(long bytes)
    {
        if (unpackedBytes + bytes > MaxBytes)
        {
            throw new FormatException("It unpacks to over 2 GB. Unpack it yourself, or fit a part of it.");
        }
    }

    /// <param name="open">Gives the stream that decompresses.</param>
    /// <param name="statedBytes">The size that the data claims. It is refused as soon as it unpacks to more.</param>
    /// <param name="crc">The checksum of a zip entry. .NET checks that of gzip, but not this one.</param>
    public FileStream Unpack(Func<Stream> open, long statedBytes, uint? crc = null)
    {
        FileStream unpacked = NewTemporaryFile();
        Crc32 checksum = new();
        byte[] piece = new byte[PieceBytes];
        try
        {
            using Stream packed = open();
            for (int read = packed.Read(piece); read > 0; read = packed.Read(piece))
            {
                cancellation.ThrowIfCancellationRequested();
                if (unpacked.Position + read > statedBytes)
                {
                    throw new FormatException(
                        $"It unpacks to more than the {statedBytes} bytes that it states. It was cut short, is damaged, or holds "
                        + "over 4 GB.");
                }

                RequireRoom(read);
                unpackedBytes += read;
                checksum.Append(piece.AsSpan(0, read));
                unpacked.Write(piece, 0, read);
            }
        }
        catch (Exception fault) when (SystemLimits.IsFileTooLarge(fault))
        {
            throw new IOException($"It could not be unpacked. {SystemLimits.FileTooLarge}", fault);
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

    /// <summary>Windows deletes the file when it is closed. Elsewhere it is unlinked at once, so a kill leaves nothing.</summary>
    public FileStream NewTemporaryFile()
    {
        bool isWindows = OperatingSystem.IsWindows();
        FileOptions ending = isWindows ? FileOptions.DeleteOnClose : FileOptions.None;
        FileStream file = new(Path.GetTempFileName(), FileMode.Open, FileAccess.ReadWrite, FileShare.Delete, PieceBytes, ending);
        files.Add(file);
        if (!isWindows)
        {
            File.Delete(file.Name);
        }

        return file;
    }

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
