using System.Formats.Tar;
using System.IO.Compression;
using System.Security.Cryptography;
using System.Text;
using FastFade.Logs.Readers.Binary;
using static FastFade.Tests.Logs.BinaryTests;

namespace FastFade.Tests.Logs;

/// <summary>The files are built here from version 1.2 of the specification.</summary>
public class SigMfTests
{
    public static byte[] Recording { get; } = Archive(Meta("cf32_le"), Floats);

    public static byte[] Zipped { get; } = Zip(CompressionLevel.Optimal, Files(Meta("cf32_le"), Floats));

    public static byte[] Gzipped { get; } = Gzip(Recording);

    [Fact]
    public void SigMfIsReadAsAPairOrAnArchive()
    {
        using Scratch folder = new();
        string data = folder.Write("a.sigmf-data", Swapped(Bytes(Iq), 8)), meta = folder.Write("a.sigmf-meta", Meta("cf64_be"));
        Log.IsIn(SignalTrace.Read(meta), isRegular: true);
        Log.IsIn(SignalTrace.Read(data), isRegular: true);
        Log.IsIn(Log.Read("a.sigmf", Archive(Meta("cf64_le"), Bytes(Iq))), isRegular: true);
        File.Delete(data);
        Assert.Contains("'a.sigmf-data'", Log.Fault(() => SignalTrace.Read(meta)));
    }

    [Theory]
    [InlineData("ci16_le", new byte[] { 0, 0xC0, 0, 0x20 })]
    [InlineData("ci16_be", new byte[] { 0xC0, 0, 0x20, 0 })]
    [InlineData("ci8", new byte[] { 0xC0, 0x20 })]
    [InlineData("cu8", new byte[] { 0x40, 0xA0 })]
    public void IntegersAreScaledToTheirFullRange(string type, byte[] sample) => Assert.Equal(
        0.3125,
        Log.Read("a.sigmf", Archive(Meta(type), [.. Enumerable.Repeat(sample, 50).SelectMany(bytes => bytes)])).PowerAt(7));

    [Fact]
    public void ChannelsHeadersAndGapsAreFollowed()
    {
        byte[] two = Bytes([.. Iq.Chunk(2).SelectMany(sample => (double[])[9, 9, .. sample])]);
        byte[] archive = Archive(Meta("cf64_le", """, "core:num_channels": 2"""), two);
        Log.IsIn(Log.Read("a.sigmf", archive, new() { Column = "2" }), isRegular: true);
        Check.Refused("Column", () => Log.Read("a.sigmf", archive));

        const string Captures = """
            {"core:sample_start": 0, "core:header_bytes": 3},
            {"core:sample_start": 100, "core:header_bytes": 1, "core:global_index": 150}
            """;
        byte[] framed = [1, 2, 3, .. Bytes(Iq[..200]), 4, .. Bytes(Iq[200..]), 5, 6];
        SignalTrace trace = Log.Read("a.sigmf", Archive(Meta("cf64_le", """, "core:trailing_bytes": 2""", Captures), framed));
        Assert.Equal((Log.Count, 99, 150), (trace.Count, trace.TimeAt(99), trace.TimeAt(100)));
        Check.Relative(Math.Pow(10, Log.Levels[100] / 10), trace.PowerAt(100), 1e-13);
    }

    [Fact]
    public void ACapturePastTheEndIsIgnored()
    {
        const string Captures = """{"core:sample_start": 0}, {"core:sample_start": 601}""";
        SignalTrace trace = Log.Read("a.sigmf", Archive(Meta("cf32_le", "", Captures), Floats));
        Assert.Equal((Log.Count, true), (trace.Count, trace.IsRegular));
        Assert.Contains("were ignored", Assert.Single(trace.Recording.Warnings));
    }

    /// <summary>At 7 samples a second, the second capture begins 14.286 s after the first.</summary>
    [Theory]
    [InlineData("00", "14", 100)]
    [InlineData("00", "15", 100)]
    [InlineData("00.001", "14.286", 100)]
    [InlineData("00", "20", 140)]
    public void ARoundedTimeOfACaptureInventsNoGap(string first, string second, int slot)
    {
        string captures = $$"""
            {"core:sample_start": 0, "core:datetime": "2024-03-05T00:00:{{first}}Z"},
            {"core:sample_start": 100, "core:datetime": "2024-03-05T00:00:{{second}}Z"}
            """;
        string meta = Meta("cf32_le", "", captures).Replace("sample_rate\": 1", "sample_rate\": 7");
        Check.Relative(slot / 7.0, Log.Read("a.sigmf", Archive(meta, Floats)).TimeAt(100), 1e-12);
    }

    [Theory]
    [InlineData("cf16_le", "", "", "core:datatype")]
    [InlineData("cf32_le", ",", "", "JSON")]
    [InlineData("cf32_le", """, "core:dataset": "../other" """, "", "same folder")]
    [InlineData("cf32_le", """, "core:extensions": [{"name": "x", "optional": false}]""", "", "extension 'x'")]
    public void BadMetadataIsRefused(string type, string global, string captures, string cause) =>
        Assert.Contains(cause, Log.Fault(() => Log.Read("a.sigmf", Archive(Meta(type, global, captures), Floats))));

    [Theory]
    [InlineData("ri16_le", new byte[] { 0, 0xC0, 0, 0x20 })]
    [InlineData("ru16_be", new byte[] { 0x40, 0, 0xA0, 0 })]
    [InlineData("ri8", new byte[] { 0xC0, 0x20 })]
    [InlineData("ru8", new byte[] { 0x40, 0xA0 })]
    public void TwoRealChannelsAsIAndQAreCentredAndScaled(string type, byte[] sample)
    {
        byte[] data = [.. Enumerable.Repeat(sample, 50).SelectMany(bytes => bytes)];
        byte[] archive = Archive(Meta(type, """, "core:num_channels": 2"""), data);
        Assert.Equal(0.3125, Log.Read("a.sigmf", archive, new() { Column = "1,2" }).PowerAt(7));
    }

    [Fact]
    public void IntegerLevelsStayAsTheyAre()
    {
        byte[] archive = Archive(Meta("ru8"), [.. Enumerable.Repeat((byte)200, 50)]);
        Assert.Equal(40_000, Log.Read("a.sigmf", archive, new() { Unit = LevelUnit.Amplitude }).PowerAt(7));
    }

    [Fact]
    public void ADatasetIsFollowedInsideAnArchive()
    {
        byte[] meta = Encoding.UTF8.GetBytes(Meta("cf64_le", """, "core:dataset": "raw.bin" """));
        byte[] archive = Tar(("b/raw.bin", [1]), ("a/a.sigmf-data", [1]), ("a/a.sigmf-meta", meta), ("a/raw.bin", Bytes(Iq)));
        Log.IsIn(Log.Read("a.sigmf", archive), isRegular: true);
        Assert.Contains("'raw.bin'", Log.Fault(() => Log.Read("a.sigmf", Tar(("a/a.sigmf-meta", meta)))));
    }

    [Fact]
    public void MetadataWithNoSamplesSaysSo() => Assert.Contains(
        "core:metadata_only",
        Log.Fault(() => Log.Read("a.sigmf-meta", Encoding.UTF8.GetBytes(Meta("cf32_le", """, "core:metadata_only": true""")))));

    [Fact]
    public void TheChecksumIsChecked()
    {
        byte[] data = Bytes(Iq);
        string meta = Meta("cf64_le", $""", "core:sha512": "{Convert.ToHexString(SHA512.HashData(data))}" """);
        Log.IsIn(Log.Read("a.sigmf", Archive(meta, data)), isRegular: true);
        data[800] ^= 1;
        Assert.Contains("core:sha512", Log.Fault(() => Log.Read("a.sigmf", Archive(meta, data))));
    }

    [Fact]
    public void TheHashIsThatOfDotNetAtEveryBoundary()
    {
        byte[] data = new byte[140_000];
        new Random(1).NextBytes(data);
        foreach (int length in (int[])[.. Enumerable.Range(0, 260), .. Enumerable.Range(65_536 - 20, 24), data.Length])
        {
            string expected = Convert.ToHexStringLower(SHA512.HashData(data.AsSpan(0, length)));
            Assert.Equal(expected, Sha512.Of(new MemoryStream(data, 0, length), default));
        }
    }

    [Fact]
    public void CompressedArchivesAreRead()
    {
        byte[] tar = Archive(Meta("cf64_le"), Bytes(Iq));
        Log.IsIn(Log.Read("a.sigmf.gz", Gzip(tar)), isRegular: true);
        Log.IsIn(Log.Read("a.sigmf", Gzip(tar)), isRegular: true);
        Log.IsIn(Log.Read("a.sigmf.zip", Zip(CompressionLevel.Optimal, Files(Meta("cf64_le"), Bytes(Iq)))), isRegular: true);
        Log.IsIn(Log.Read("A.SIGMF.ZIP", Zip(CompressionLevel.Optimal, ("a.sigmf", tar))), isRegular: true);
    }

    [Fact]
    public void DamageToACompressedArchiveIsFound()
    {
        byte[] stored = Zip(CompressionLevel.NoCompression, Files(Meta("cf32_le"), Floats));
        stored[stored.Length / 2] ^= 1;
        Assert.Contains("checksum", Log.Fault(() => Log.Read("a.sigmf.zip", stored)));
        Assert.Contains("cut short", Log.Fault(() => Log.Read("a.sigmf.zip", Zipped.AsSpan(..^30))));
        Assert.Contains("cut short", Log.Fault(() => Log.Read("a.sigmf.gz", Gzipped.AsSpan(0, Gzipped.Length / 2))));
    }

    [Theory]
    [InlineData("a.sigmf-meta", "a.sigmf-data")]
    [InlineData("a.sigmf-data", "a.sigmf-meta")]
    public void NeitherFileOfAPairIsReplacedByTheFit(string input, string output)
    {
        using Scratch folder = new();
        folder.Write("a.sigmf-meta", Meta("cf32_le"));
        folder.Write("a.sigmf-data", Floats);
        byte[] before = File.ReadAllBytes(folder[output]);
        Assert.Contains("would be lost", Outcome.Of($"fit {folder[input]} --out {folder[output]}").Error);
        Assert.Equal(before, File.ReadAllBytes(folder[output]));
    }

    private static string Meta(string type, string global = "", string captures = "") => $$"""
        {
          "global": {"core:datatype": "{{type}}", "core:version": "1.2.0", "core:sample_rate": 1{{global}}},
          "captures": [{{captures}}], "annotations": []
        }
        """;

    private static (string Name, byte[] Content)[] Files(string meta, byte[] data) =>
        [("a/a.sigmf-meta", Encoding.UTF8.GetBytes(meta)), ("a/a.sigmf-data", data)];

    private static byte[] Archive(string meta, byte[] data) => Tar(Files(meta, data));

    private static byte[] Tar(params (string Name, byte[] Content)[] files)
    {
        using MemoryStream bytes = new();
        using (TarWriter tar = new(bytes))
        {
            foreach (var (name, content) in files)
            {
                tar.WriteEntry(new UstarTarEntry(TarEntryType.RegularFile, name)
                {
                    DataStream = new MemoryStream(content),
                    ModificationTime = DateTimeOffset.UnixEpoch,
                });
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Zip(CompressionLevel level, params (string Name, byte[] Content)[] files)
    {
        using MemoryStream bytes = new();
        using (ZipArchive zip = new(bytes, ZipArchiveMode.Create))
        {
            foreach (var (name, content) in files)
            {
                ZipArchiveEntry entry = zip.CreateEntry(name, level);
                entry.LastWriteTime = new(2020, 1, 1, 0, 0, 0, TimeSpan.Zero);
                using Stream stream = entry.Open();
                stream.Write(content);
            }
        }

        return bytes.ToArray();
    }

    private static byte[] Gzip(byte[] content)
    {
        using MemoryStream bytes = new();
        using (GZipStream gzip = new(bytes, CompressionLevel.Optimal))
        {
            gzip.Write(content);
        }

        return bytes.ToArray();
    }
}
