using System.Formats.Tar;
using System.Runtime.InteropServices;
using System.Text;

namespace FastFade.Tests.Traces;

/// <summary>The files are built here from the specifications of .npy and SigMF. The package tests use NumPy's own.</summary>
public class BinaryTests
{
    private static readonly TraceOptions Even = new() { SamplePeriod = 1 };

    /// <summary>I and Q in turn, whose power is that of the log.</summary>
    private static readonly double[] Iq =
        [.. Log.Levels.Select(level => Math.Pow(10, level / 20)).SelectMany(envelope => Pair(0.6 * envelope, -0.8 * envelope))];

    public static byte[] Table { get; } =
        Npy("<f8", "600, 2", Bytes([.. Log.Times.Zip(Log.Levels, Pair).SelectMany(row => row)]));

    public static byte[] Floats { get; } = Bytes(Array.ConvertAll(Iq, value => (float)value));

    public static byte[] Recording { get; } = Archive(Meta("cf32_le"), Floats);

    [Fact]
    public void NpyIsReadInEachVersionTypeAndOrder()
    {
        byte[] byColumn = Bytes([.. Log.Times, .. Log.Levels]);
        Log.IsIn(Log.Read("a.npy", Table));
        Log.IsIn(Log.Read("a.npy", Npy("<f8", "600, 2", byColumn, isFortran: true, version: 2)));
        Log.IsIn(Log.Read("a.bin", Npy("<f8", "2, 600", byColumn, version: 3)));
        Assert.All(
            [
                Npy("<f2", "600,", Bytes(Array.ConvertAll(Log.Levels, level => (Half)level))),
                Npy(">f4", "600, 1", Swapped(Bytes(Array.ConvertAll(Log.Levels, level => (float)level)), 4)),
                Npy("<c16", "1, 600", Bytes(Iq)),
                Npy(">c16", "600,", Swapped(Bytes(Iq), 8)),
            ],
            bytes => Log.IsIn(Log.Read("a.npy", bytes, Even), isRegular: true));
        byte[] whole = Npy("|i1", "50,", Bytes([.. Enumerable.Repeat((sbyte)-70, 50)]));
        Check.Relative(1e-7, Log.Read("a.npy", whole, Even).PowerAt(9), 1e-14);
    }

    [Fact]
    public void ABadNpyIsRefused()
    {
        Assert.Contains("cut short", Log.Fault(() => Log.Read("a.npy", Table.AsSpan(..^8))));
        Assert.Contains("more than one", Log.Fault(() => Log.Read("a.npy", [.. Table, .. Table])));
        Assert.Contains("plain real", Log.Fault(() => Log.Read("a.npy", Npy("|O", "600,", []))));
        Assert.Contains("version 4.0", Log.Fault(() => Log.Read("a.npy", Npy("<f8", "600,", [], version: 4))));
        Assert.Contains("limit", Log.Fault(() => Log.Read("a.npy", Npy("<f8", "50000001,", []))));
        Assert.Contains(
            "Sample 601", Log.Fault(() => Log.Read("a.npy", Npy("<f8", "601,", Bytes([.. Log.Levels, double.NaN])), Even)));
    }

    [Fact]
    public void RawFloatsNeedAPeriodAndWholeSamples()
    {
        Check.Relative(Math.Pow(10, Log.Levels[^1] / 10), Log.Read("a.cf32", Floats, Even).PowerAt(Log.Count - 1), 1e-6);
        Check.Refused("SamplePeriod", () => Log.Read("a.cf32", Floats));
        Assert.Contains("cut short", Log.Fault(() => Log.Read("a.cf32", Floats.AsSpan(4), Even)));
    }

    [Fact]
    public void AFilePastTheLimitIsRefusedByItsSize()
    {
        using Scratch folder = new();
        using (FileStream sparse = File.Create(folder["a.cf32"]))
        {
            sparse.SetLength(8 * 50_000_001L);
        }

        Assert.Contains("50 million", Log.Fault(() => SignalTrace.Read(folder["a.cf32"], Even)));
    }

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

    [Theory]
    [InlineData("cf16_le", "", "", "core:datatype")]
    [InlineData("cf32_le", ",", "", "JSON")]
    [InlineData("cf32_le", """, "core:dataset": "../other" """, "", "same folder")]
    [InlineData("cf32_le", """, "core:extensions": [{"name": "x", "optional": false}]""", "", "extension 'x'")]
    [InlineData("cf32_le", "", """{"core:sample_start": 601}""", "cut short")]
    public void BadMetadataIsRefused(string type, string global, string captures, string cause) =>
        Assert.Contains(cause, Log.Fault(() => Log.Read("a.sigmf", Archive(Meta(type, global, captures), Floats))));

    private static double[] Pair(double first, double second) => [first, second];

    private static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    private static byte[] Swapped(byte[] bytes, int size) => [.. bytes.Chunk(size).SelectMany(Enumerable.Reverse)];

    private static byte[] Npy(string type, string shape, byte[] data, bool isFortran = false, byte version = 1)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': ({shape}), }}";
        byte[] length = version == 1 ? [118, 0] : [116, 0, 0, 0];
        header = header.PadRight(length[0] - 1) + '\n';
        return [0x93, .. "NUMPY"u8, version, 0, .. length, .. Encoding.ASCII.GetBytes(header), .. data];
    }

    private static string Meta(string type, string global = "", string captures = "") => $$"""
        {
          "global": {"core:datatype": "{{type}}", "core:version": "1.2.0", "core:sample_rate": 1{{global}}},
          "captures": [{{captures}}], "annotations": []
        }
        """;

    private static byte[] Archive(string meta, byte[] data)
    {
        using MemoryStream bytes = new();
        using (TarWriter tar = new(bytes))
        {
            foreach (var (name, content) in new[] { ("a/a.sigmf-meta", Encoding.UTF8.GetBytes(meta)), ("a/a.sigmf-data", data) })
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
}
