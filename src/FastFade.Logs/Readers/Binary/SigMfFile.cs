using FastFade.Core.Results;
using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Binary;

/// <summary>Reads a SigMF recording: a pair of files, or an archive that holds one pair.</summary>
internal static class SigMfFile
{
    private const string Meta = ".sigmf-meta", Data = ".sigmf-data";

    public static Recording ReadPair(string path, TraceOptions options, CancellationToken cancellation)
    {
        List<FileStream> files = [];
        FileStream OpenFile(string name)
        {
            files.Add(File.OpenRead(name));
            return files[^1];
        }

        try
        {
            var (metadata, data) = OpenPair(path, OpenFile);
            Recording trace = Read(metadata, data, options, cancellation);
            trace.PairedFiles = [.. files.Select(file => file.Name)];
            return trace;
        }
        finally
        {
            files.ForEach(file => file.Dispose());
        }
    }

    public static Recording ReadArchive(Stream file, string? compression, TraceOptions options, CancellationToken cancellation)
    {
        using SigMfArchive archive = new(cancellation);
        archive.Load(file, compression);
        var (metadata, data) = Open(archive);
        return Read(metadata, data, options, cancellation);
    }

    /// <summary>
    /// The metadata and the samples of a pair, from the name of either. The caller owns the files that it opens.
    /// </summary>
    public static (SigMfMetadata Metadata, Stream Data) OpenPair(string path, Func<string, Stream> open)
    {
        string folder = Path.GetDirectoryName(path) ?? "";
        string Named(string ending) => path.EndsWith(ending, StringComparison.OrdinalIgnoreCase)
            ? Path.GetFileName(path)
            : Path.GetFileNameWithoutExtension(path) + ending;
        Stream Beside(string name, SigMfMetadata? metadata) =>
            File.Exists(Path.Combine(folder, name)) ? open(Path.Combine(folder, name)) : throw Absent(name, metadata);

        var metadata = SigMfMetadata.Read(Beside(Named(Meta), metadata: null));
        return (metadata, Beside(metadata.Dataset ?? Named(Data), metadata));
    }

    /// <summary>The same of an archive.</summary>
    public static (SigMfMetadata Metadata, Stream Data) Open(SigMfArchive archive)
    {
        SigMfArchive.Member meta = archive.Only(Meta);
        var metadata = SigMfMetadata.Read(meta.Open());

        // A writer may rename the dataset as it packs it, and leave the field as it was.
        SigMfArchive.Member? data = metadata.Dataset is { } name ? archive.Beside(meta, name) : null;
        data ??= archive.Has(Data)
            ? archive.Only(Data)
            : throw Absent(metadata.Dataset ?? Path.GetFileNameWithoutExtension(meta.Name) + Data, metadata);
        return (metadata, data.Open());
    }

    private static FormatException Absent(string name, SigMfMetadata? metadata) => new(metadata?.IsMetadataOnly == true
        ? "It has no samples: its core:metadata_only is true."
        : $"The recording's other file, {TerminalSafeText.Quoted(name)}, is not beside it.");

    public static void RequireIntact(SigMfMetadata metadata, Stream data, CancellationToken cancellation)
    {
        if (metadata.Checksum is { Length: > 0 } stated
            && !stated.Equals(Sha512.Of(data, cancellation), StringComparison.OrdinalIgnoreCase))
        {
            throw new FormatException(
                "Its samples do not match its core:sha512, so they are damaged or were changed. If they were changed on purpose, "
                + "remove that field.");
        }
    }

    private static Recording Read(SigMfMetadata metadata, Stream data, TraceOptions options, CancellationToken cancellation)
    {
        if (!metadata.Type.IsComplex && options.Unit is null && !options.Column.AsSpan().Contains(','))
        {
            throw OpenOption.Refusal(
                "The recording's samples are real, and may be a waveform. If they are levels, give their unit.",
                new OpenOption(nameof(options.Unit), "db"));
        }

        List<SigMfMetadata.Capture> captures = [.. metadata.Captures];
        if (captures is [] or [{ Start: > 0 }, ..])
        {
            captures.Insert(0, new(0, 0, null, null));
        }

        int rowBytes = metadata.Type.Bytes * metadata.Channels;
        decimal other = captures.Sum(capture => (decimal)capture.HeaderBytes) + metadata.TrailingBytes;
        long rows = NumberTable.WholeRows((long)Math.Max(-1, data.Length - other), rowBytes);

        // The specification has a reader ignore a capture that begins where there is no data.
        int pastEnd = captures.RemoveAll(capture => capture.Start >= rows && capture.Start > 0 && capture.HeaderBytes == 0);
        long[] ends = [.. captures.Skip(1).Select(capture => capture.Start), rows];
        if (captures.Zip(ends).Any(each => each.Second < each.First.Start))
        {
            throw new FormatException($"Its captures are out of order, or go past its {rows} samples. Was it cut short?");
        }

        double? period = options.SamplePeriod ?? (1 / metadata.SampleRate);
        double[] lost = Lost(captures, metadata.SampleRate);
        TraceBuilder.RequireRoom(rows, options);
        NumberTable table = new(data, 0, metadata.Type, rows, metadata.Channels);
        ColumnChoice choice = table.AsColumns(options, mayHaveTimes: false, cancellation).Choose(options);
        RequireIntact(metadata, data, cancellation);
        if (choice.Second is not null)
        {
            table = table with { Type = table.Type with { IsFullScale = true } };
        }

        bool hasGaps = period is not null && lost.Any(samples => samples != lost[0]);
        TraceBuilder builder =
            new(rows, metadata.Type.IsComplex || choice.Second is not null, hasGaps, options with { SamplePeriod = period });
        long position = 0;
        foreach (var (capture, end, gap) in captures.Zip(ends, lost))
        {
            position += capture.HeaderBytes;
            table = table with { Start = position, Rows = end - capture.Start };
            IEnumerable<double> times =
                Enumerable.InfiniteSequence(capture.Start, 1).Select(n => (n + gap - lost[0]) * period ?? 0);
            table.AsColumns(options, mayHaveTimes: false, cancellation).AddTo(builder, choice, times, options, capture.Start);
            position += table.Rows * rowBytes;
        }

        Recording trace = builder.Build(columns: choice.Describe());
        trace.Warnings =
        [
            .. trace.Warnings,
            .. Warning.When(
                pastEnd > 0, $"{pastEnd} of its captures begin past its {rows} samples, and were ignored. Was it cut short?"),
        ];
        return trace;
    }

    /// <summary>The sample periods that were not recorded before each capture, by its index or else by its time.</summary>
    private static double[] Lost(List<SigMfMetadata.Capture> captures, double? sampleRate)
    {
        // Two stamps that were rounded differ from the truth by less than their last digit. Trailing zeros may be padding.
        const int MaxDecimals = 12;
        int decimals = Enumerable.Range(0, MaxDecimals)
            .FirstOrDefault(
                digits => captures.All(each => each.Time is not { } time || decimal.Round(time, digits) == time), MaxDecimals);
        double minLate = Math.Max(1, (1 - 1e-9) * Math.Pow(10, -decimals) * sampleRate ?? 0);
        double[] lost = new double[captures.Count];
        for (int n = 0; n < lost.Length; n++)
        {
            SigMfMetadata.Capture capture = captures[n];
            SigMfMetadata.Capture before = captures[Math.Max(0, n - 1)];
            double late = ((double?)(capture.Time - before.Time) * sampleRate) - (capture.Start - before.Start) ?? 0;

            // A clock's stamp can be a little early or late. Only a delay of whole samples that its digits show is a gap.
            lost[n] = capture.GlobalIndex - capture.Start ?? lost[Math.Max(0, n - 1)] + (late >= minLate ? Math.Round(late) : 0);
        }

        return lost;
    }
}
