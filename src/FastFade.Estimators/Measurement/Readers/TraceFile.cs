using FastFade.Core.Checks;
using FastFade.Core.Text;
using FastFade.Estimators.Measurement.Readers.Binary;
using FastFade.Estimators.Measurement.Readers.Text;
using FastFade.Estimators.Measurement.Recordings;

namespace FastFade.Estimators.Measurement.Readers;

/// <summary>Picks a file's reader, and puts the file's name on what that refuses.</summary>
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
            return Read(path, file, options, cancellation);
        }
        catch (FormatException fault)
        {
            throw new InvalidDataException($"{TerminalSafeText.Of(path)}: {fault.Message}");
        }
    }

    private static Recording Read(string path, FileStream file, TraceOptions options, CancellationToken cancellation)
    {
        Span<byte> start = stackalloc byte[Compression.SignatureBytes];
        start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
        file.Position = 0;
        string? compression = Compression.Of(start);
        string ending = Ending(path, isCompressed: compression is not null);
        bool isSigMf = ending is ".SIGMF" or ".SIGMF-META" or ".SIGMF-DATA";
        if (!isSigMf && (ending == ".NPY" || start.StartsWith(NpyFile.Magic)))
        {
            return NpyFile.Read(file, options, cancellation);
        }

        Require.That(options.TimeAxis is null, nameof(options.TimeAxis), "Only a .npy file has axes. Leave it out.");
        return (ending, compression) switch
        {
            (".SIGMF", _) => SigMfFile.ReadArchive(file, compression, options, cancellation),
            _ when isSigMf => SigMfFile.ReadPair(path, options, cancellation),
            (".CF32" or ".FC32" or ".CFILE", _) =>
                NumberTable.Filling(file, new('f', 4, IsComplex: true)).Read(options, cancellation),
            (_, null) => TextFile.Read(file, options, cancellation),
            (_, Compression.Zip) => throw new FormatException("It is a zip archive or a workbook. Unpack it, or save it as CSV."),
            _ => throw new FormatException($"It is an archive, compressed with {compression}. Unpack it first."),
        };
    }

    /// <summary>The extension in capitals. That of a compressed archive such as a.sigmf.gz is .SIGMF.</summary>
    private static string Ending(string path, bool isCompressed)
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
