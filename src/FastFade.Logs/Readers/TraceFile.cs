using FastFade.Core.Checks;
using FastFade.Core.Text;
using FastFade.Logs.Readers.Binary;
using FastFade.Logs.Readers.Text;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers;

/// <summary>Picks a file's reader, and adds the file's name to its errors.</summary>
internal static class TraceFile
{
    public static Recording Read(string path, TraceOptions options, CancellationToken cancellation)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Require.That(
            options.TimeColumn is null || options.SamplePeriod is null,
            nameof(options.SamplePeriod),
            "It sets the same thing as the time column. Give only one of them.");
        try
        {
            using FileStream file = Open(path);
            using Unpacker unpacker = new(cancellation);
            bool isGzipped = Compression.Of(Start(file)) == Compression.Gzip && Extension(path, isCompressed: true) != ".SIGMF"
                && Path.GetExtension(path).ToUpperInvariant() is not (".CF32" or ".FC32" or ".CFILE" or ".SIGMF-DATA");
            Stream content = isGzipped ? unpacker.Gunzip(file) : file;
            string name = isGzipped && path.EndsWith(".gz", StringComparison.OrdinalIgnoreCase) ? path[..^".gz".Length] : path;
            return ReadOrListOpenOptions(each => Read(name, content, unpacker, each, cancellation), options);
        }
        catch (FormatException fault)
        {
            throw new InvalidDataException($"{TerminalSafeText.Of(path)}: {fault.Message}");
        }
    }

    /// <summary>Reads a file. If an option is missing, it retries with guesses, so that one error lists them all.</summary>
    private static Recording ReadOrListOpenOptions(Func<TraceOptions, Recording> read, TraceOptions options)
    {
        try
        {
            return read(options);
        }
        catch (ArgumentException refusal) when (OpenOption.Of(refusal) is [var first])
        {
            List<OpenOption> open = [first];
            string causes = refusal.Cause();
            options = first.GuessedIn(options) with { IsPreview = true };
            while (Refusal(() => read(options)) is { } next && OpenOption.Of(next) is [var more] && !open.Contains(more))
            {
                open.Add(more);
                causes += $" {next.Cause()}";
                options = more.GuessedIn(options);
            }

            throw OpenOption.Refusal(causes, [.. open]);
        }
    }

    /// <summary>The argument error of a trial read, or null. A format error may come from a guess, so it is dropped.</summary>
    private static ArgumentException? Refusal(Func<Recording> read)
    {
        try
        {
            read();
            return null;
        }
        catch (Exception fault) when (fault is ArgumentException or FormatException)
        {
            return fault as ArgumentException;
        }
    }

    private static byte[] Start(Stream file)
    {
        byte[] start = new byte[Compression.SignatureBytes];
        file.Position = 0;
        int length = file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false);
        file.Position = 0;
        return start[..length];
    }

    private static Recording Read(
        string path, Stream file, Unpacker unpacker, TraceOptions options, CancellationToken cancellation)
    {
        ReadOnlySpan<byte> start = Start(file);
        string? compression = Compression.Of(start);
        string extension = Extension(path, isCompressed: compression is not null);
        bool isSigMf = extension is ".SIGMF" or ".SIGMF-META" or ".SIGMF-DATA";
        if (!isSigMf && (extension == ".NPY" || start.StartsWith(NpyFile.Magic)))
        {
            return NpyFile.Read(file, options, cancellation);
        }

        if (!isSigMf
            && (extension == ".MAT" || (start.StartsWith(MatFile.Magic) && start[MatFile.Magic.Length..] is [_, (byte)'.', _])))
        {
            return MatFile.Read(file, options, cancellation);
        }

        Require.That(options.TimeAxis is null, nameof(options.TimeAxis), "Only a .npy or .mat file has axes. Leave it out.");
        return (extension, compression) switch
        {
            (".SIGMF", _) => SigMfFile.ReadArchive(file, compression, options, cancellation),
            _ when isSigMf => SigMfFile.ReadPair(path, options, cancellation),
            (".CF32" or ".FC32" or ".CFILE", _) =>
                NumberTable.Filling(file, new('f', 4, IsComplex: true)).Read(options, cancellation),
            _ when UnreadFormats.Advice(start) is { } advice => throw new FormatException(advice),
            (_, null) when options.Column is null && PingFile.Holds(file) => PingFile.Read(file, options, cancellation),
            (_, null) =>
                JsonFile.Read(
                    file, extension is ".JSON" or ".JSONL" or ".NDJSON", unpacker.NewTemporaryFile, options, cancellation)
                ?? TextFile.Read(file, options, cancellation),
            (_, Compression.Zip) => throw new FormatException("It is a zip archive or a workbook. Unpack it, or save it as CSV."),
            _ => throw new FormatException($"It is an archive, compressed with {compression}. Unpack it first."),
        };
    }

    /// <summary>The extension in capitals. That of a compressed archive such as a.sigmf.gz is .SIGMF.</summary>
    private static string Extension(string path, bool isCompressed)
    {
        string name = Path.GetFileName(path).ToUpperInvariant();
        return isCompressed && name.Contains(".SIGMF.", StringComparison.Ordinal) ? ".SIGMF" : Path.GetExtension(name);
    }

    private static FileStream Open(string path)
    {
        FileStream file = new(path, FileMode.Open, FileAccess.Read, FileShare.ReadWrite);
        if (file.CanSeek && file.Length > 0)
        {
            return file;
        }

        using (file)
        {
            throw new FormatException(file.CanSeek ? "It is empty." : "It is a pipe. Save the samples in a file first.");
        }
    }
}
