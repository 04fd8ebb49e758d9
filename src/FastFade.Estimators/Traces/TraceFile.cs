namespace FastFade;

/// <summary>Picks a file's reader, and puts the file's name on what that refuses.</summary>
internal static class TraceFile
{
    public static SignalTrace Read(string path, TraceOptions options, CancellationToken cancellation)
    {
        ArgumentException.ThrowIfNullOrEmpty(path);
        Require.That(
            options.TimeColumn is null || options.SamplePeriod is null,
            nameof(options.SamplePeriod),
            "It sets the same thing as the time column. Give only one of them.");
        try
        {
            using FileStream file = Open(path);
            Span<byte> start = stackalloc byte[8];
            start = start[..file.ReadAtLeast(start, start.Length, throwOnEndOfStream: false)];
            file.Position = 0;
            return Path.GetExtension(path).ToUpperInvariant() switch
            {
                ".SIGMF-META" or ".SIGMF-DATA" => SigMfFile.ReadPair(path, options, cancellation),
                ".SIGMF" => SigMfFile.ReadArchive(file, options, cancellation),
                var kind when kind == ".NPY" || start.StartsWith(NpyFile.Magic) => NpyFile.Read(file, options, cancellation),
                ".CF32" or ".FC32" or ".CFILE" =>
                    NumberTable.Filling(file, new('f', 4, IsComplex: true)).Read(options, cancellation),
                _ when start.StartsWith("PK\u0003\u0004"u8) || start.StartsWith((ReadOnlySpan<byte>)[0x1F, 0x8B]) =>
                    throw new FormatException("It is an archive or a workbook. Unpack it, or save it as CSV."),
                _ => TextFile.Read(file, options, cancellation),
            };
        }
        catch (FormatException fault)
        {
            throw new InvalidDataException($"{Plain.Text(path)}: {fault.Message}");
        }
    }

    public static FileStream Open(string path)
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
