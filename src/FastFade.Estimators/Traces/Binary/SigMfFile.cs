using System.Formats.Tar;

namespace FastFade;

/// <summary>Reads a SigMF recording: a pair of files, or an archive that holds one pair.</summary>
internal static class SigMfFile
{
    private const string Meta = ".sigmf-meta", Data = ".sigmf-data";

    public static SignalTrace ReadPair(string path, TraceOptions options, CancellationToken cancellation)
    {
        FileStream Beside(string name) => Path.Combine(Path.GetDirectoryName(path) ?? "", name) is var other && File.Exists(other)
            ? File.OpenRead(other)
            : throw new FormatException($"The recording's other file, {Plain.Quoted(name)}, is not beside it.");
        string Named(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileName(path)
            : Path.GetFileNameWithoutExtension(path) + ending;
        using FileStream meta = Beside(Named(Meta));
        var metadata = SigMfMetadata.Read(meta);
        using FileStream data = Beside(metadata.Dataset ?? Named(Data));
        return Read(metadata, data, options, cancellation);
    }

    /// <summary>The archive is read in place, and nothing is unpacked.</summary>
    public static SignalTrace ReadArchive(Stream file, TraceOptions options, CancellationToken cancellation)
    {
        using TarReader archive = new(file, leaveOpen: true);
        List<TarEntry> entries = [];
        try
        {
            while (archive.GetNextEntry() is { } entry)
            {
                entries.Add(entry.DataOffset + entry.Length <= file.Length ? entry : throw new EndOfStreamException());
            }
        }
        catch (Exception fault) when (fault is IOException or InvalidDataException or FormatException or ArgumentException
            or OverflowException or NotSupportedException or InvalidOperationException)
        {
            throw new FormatException("It is not a whole tar archive. Was it cut short, or compressed?");
        }

        Stream One(string ending) => entries.FindAll(entry => entry.Name.EndsWith(ending, StringComparison.Ordinal)
                && !Path.GetFileName(entry.Name).StartsWith("._", StringComparison.Ordinal)) is [{ DataStream: { } stream }]
            ? stream
            : throw new FormatException($"It must hold one {ending} file. Unpack it, and fit each recording alone.");
        return Read(SigMfMetadata.Read(One(Meta)), One(Data), options, cancellation);
    }

    private static SignalTrace Read(SigMfMetadata metadata, Stream data, TraceOptions options, CancellationToken cancellation)
    {
        Require.That(
            metadata.Type.IsComplex || options.Unit is not null || options.Column.AsSpan().Contains(','),
            nameof(options.Unit),
            "The recording's samples are real, and may be a waveform. If they are levels, give their unit.");
        List<SigMfMetadata.Capture> captures = [.. metadata.Captures];
        if (captures is [] or [{ Start: > 0 }, ..])
        {
            captures.Insert(0, new(0, 0, null, null));
        }

        int rowBytes = metadata.Type.Bytes * metadata.Channels;
        decimal other = captures.Sum(capture => (decimal)capture.HeaderBytes) + metadata.TrailingBytes;
        long rows = NumberTable.WholeRows((long)Math.Max(-1, data.Length - other), rowBytes);
        long[] ends = [.. captures.Skip(1).Select(capture => capture.Start), rows];
        if (captures.Zip(ends).Any(each => each.Second < each.First.Start))
        {
            throw new FormatException($"Its captures are out of order, or go past its {rows} samples. Was it cut short?");
        }

        double? period = options.SamplePeriod ?? (1 / metadata.SampleRate);
        double[] lost = Lost(captures, metadata.SampleRate);
        TraceBuilder.RequireRoom(rows);
        NumberTable table = new(data, 0, metadata.Type, rows, metadata.Channels);
        ColumnChoice choice = table.Choose(options, mayHaveTimes: false);
        bool hasGaps = period is not null && lost.Any(samples => samples != lost[0]);
        TraceBuilder builder =
            new(rows, metadata.Type.IsComplex || choice.Second is not null, hasGaps, options with { SamplePeriod = period });
        long position = 0;
        foreach (var (capture, end, gap) in captures.Zip(ends, lost))
        {
            table = table with { Start = position += capture.HeaderBytes, Rows = end - capture.Start };
            IEnumerable<double> times =
                Enumerable.Range((int)capture.Start, (int)table.Rows).Select(n => (n + gap - lost[0]) * period ?? 0);
            table.AddTo(builder, choice, times, cancellation);
            position += table.Rows * rowBytes;
        }

        return builder.Build(columns: choice.Describe(1));
    }

    /// <summary>The sample periods that were not recorded before each capture, by its index or else by its time.</summary>
    private static double[] Lost(List<SigMfMetadata.Capture> captures, double? sampleRate)
    {
        double[] lost = new double[captures.Count];
        for (int n = 0; n < lost.Length; n++)
        {
            var (capture, before) = (captures[n], captures[Math.Max(0, n - 1)]);
            double late = ((double?)(capture.Time - before.Time) * sampleRate) - (capture.Start - before.Start) ?? 0;

            // A clock's stamp can be a little early or late. Only a delay of whole samples is a gap.
            lost[n] = capture.GlobalIndex - capture.Start ?? lost[Math.Max(0, n - 1)] + (late >= 1 ? Math.Round(late) : 0);
        }

        return lost;
    }
}
