using System.Buffers.Binary;
using System.IO.Compression;
using System.Text;
using FastFade.Logs.Readers.Binary;

namespace FastFade.Tests.Logs;

/// <summary>MAT-files that SciPy wrote, and gzipped files.</summary>
public class MatTests
{
    public static byte[] Saved(string name) =>
        File.ReadAllBytes(Path.Combine(AppContext.BaseDirectory, "reference", "mat", name));

    public static byte[] Gzip(ReadOnlySpan<byte> bytes)
    {
        using MemoryStream packed = new();
        using (GZipStream gzip = new(packed, CompressionLevel.Fastest))
        {
            gzip.Write(bytes);
        }

        return packed.ToArray();
    }

    [Theory]
    [InlineData("plain.mat")]
    [InlineData("plain-packed.mat")]
    [InlineData("columns-packed.mat")]
    [InlineData("complex.mat")]
    [InlineData("complex-packed.mat")]
    [InlineData("matrix-packed.mat")]
    [InlineData("rows-packed.mat")]
    [InlineData("struct.mat")]
    [InlineData("struct-packed.mat")]
    public void ItIsReadWholeWithNoOption(string name) => Log.IsIn(Log.Read(name, Saved(name)));

    [Fact]
    public void AFieldGoesByItsWholeNameToo() =>
        Log.IsIn(Log.Read("a.mat", Saved("struct.mat"), new() { Column = "log.radio.rssi", TimeColumn = "TIME" }));

    /// <summary>A big-endian file, with a name in its tag, and doubles stored as 16-bit integers, as MATLAB does.</summary>
    [Fact]
    public void TheOtherByteOrderAndASmallerTypeAreRead()
    {
        short[] levels = [.. Enumerable.Range(0, 60).Select(n => (short)(-300 + (n * n % 17)))];
        int[] words = [14, 168, 6, 8, 6, 0, 5, 8, 60, 1, (1 << 16) | 1, 'x' << 24, 3, 120];
        byte[] file =
        [
            .. Encoding.ASCII.GetBytes("MATLAB 5.0".PadRight(124)), 1, 0, .. "MI"u8,
            .. words.SelectMany(word => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(word))),
            .. levels.SelectMany(level => BitConverter.GetBytes(BinaryPrimitives.ReverseEndianness(level))),
        ];
        SignalTrace trace = Log.Read("a.mat", file, new() { SamplePeriod = 1 });
        Assert.Equal(levels, Enumerable.Range(0, trace.Count).Select(n => (short)Math.Round(10 * Math.Log10(trace.PowerAt(n)))));
    }

    [Fact]
    public void WhatCannotBeReadIsRefusedWithItsCause()
    {
        byte[] onHdf5 = [.. Encoding.ASCII.GetBytes("MATLAB 7.3 MAT-file".PadRight(124)), 0, 2, .. "IM"u8, .. new byte[512]];
        Assert.Matches("7.3.*-v7", Log.Fault(() => Log.Read("a.mat", onHdf5)));
        Assert.Contains("level 4", Log.Fault(() => Log.Read("a.mat", Saved("level-4.mat"))));
        Assert.Contains("no numeric vector", Log.Fault(() => Log.Read("a.mat", Saved("plain.mat").AsSpan(0, 128))));
        Assert.All(
            (string[])["plain.mat", "plain-packed.mat"],
            name => Assert.Contains("cut short", Log.Fault(() => Log.Read(name, Saved(name).AsSpan(0, 700)))));
    }

    [Fact]
    public void AVariableThatUnpacksPastTheLimitIsRefusedByItsFirstBytes()
    {
        using MemoryStream packed = new();
        using (ZLibStream zlib = new(packed, CompressionLevel.Fastest))
        {
            zlib.Write([.. ((uint[])[14, 4_000_000_000, 6, 8, 6, 0]).SelectMany(BitConverter.GetBytes)]);
        }

        byte[] data = packed.ToArray();
        byte[] file =
            [.. Saved("plain.mat")[..128], .. BitConverter.GetBytes(15), .. BitConverter.GetBytes(data.Length), .. data];
        Assert.Contains("over 2 GB", Log.Fault(() => Log.Read("a.mat", file)));
    }

    /// <summary>The checksum is left as it is, so only the stated size can stop the unpacking before its end.</summary>
    [Theory]
    [InlineData(0)]
    [InlineData(1000)]
    public void AGzipThatUnderstatesItsSizeIsRefusedAtThatSize(int stated)
    {
        byte[] packed = Gzip(new byte[3_000_000]);
        BitConverter.TryWriteBytes(packed.AsSpan(^4), stated);
        Assert.Contains($"more than the {stated} bytes", Log.Fault(() => Log.Read("log.csv.gz", packed)));
        Assert.Contains(
            $"more than the {stated + 7} bytes", Log.Fault(() => Log.Read("b.gz", [.. Gzip(new byte[7]), .. packed])));
    }

    /// <summary>Random bytes do not shrink, so the second member's header moves across the end of the first piece read.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TheSizesOfJoinedGzipsAddUpWhereverTheyMeet()
    {
        const int Piece = 1 << 18;
        byte[] noise = new byte[Piece];
        new Random(1).NextBytes(noise);
        int overhead = Gzip(noise).Length - Piece;
        Assert.All(Enumerable.Range(Piece - overhead - 40, 80), length =>
        {
            using MemoryStream joined = new([.. Gzip(noise.AsSpan(0, length)), .. Gzip(new byte[500])]);
            Assert.Equal(length + 500, GzipSize.OfAllMembers(joined, default));
        });
    }

    [Fact]
    public void AGzippedFileIsReadAndOneThatWasCutIsRefused()
    {
        byte[] text = Encoding.UTF8.GetBytes(Log.Clean);
        byte[] packed = Gzip(text);
        Log.IsIn(Log.Read("log.csv.gz", packed));
        Log.IsIn(Log.Read("log.mat.gz", Gzip(Saved("plain.mat"))));
        Log.IsIn(Log.Read("joined.gz", [.. Gzip(text.AsSpan(0, 1000)), .. Gzip(text.AsSpan(1000))]));
        Assert.All(
            Enumerable.Range(1, 40),
            lost => Assert.Matches("cut short|damaged", Log.Fault(() => Log.Read("log.csv.gz", packed.AsSpan(..^lost)))));
    }
}
