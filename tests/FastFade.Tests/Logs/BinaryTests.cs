using System.Runtime.InteropServices;
using System.Text;

namespace FastFade.Tests.Logs;

/// <summary>The files are built here from the specification of .npy. The package tests use NumPy's own.</summary>
public class BinaryTests
{
    private static readonly TraceOptions Even = new() { SamplePeriod = 1 };

    /// <summary>I and Q in turn, whose power is that of the log.</summary>
    public static double[] Iq { get; } =
        [.. Log.Levels.Select(level => Math.Pow(10, level / 20)).SelectMany(envelope => Pair(0.6 * envelope, -0.8 * envelope))];

    public static byte[] Table { get; } =
        Npy("<f8", "600, 2", Bytes([.. Log.Times.Zip(Log.Levels, Pair).SelectMany(row => row)]));

    public static byte[] Floats { get; } = Bytes(Array.ConvertAll(Iq, value => (float)value));

    [Fact]
    public void AConditionMatchesAFractionThatWasStoredAsAFloat()
    {
        float[] rows = [.. Log.Levels.SelectMany(level => (float[])[2.4f, (float)level, 5.8f, -99])];
        TraceOptions ofOneBand = Even with { Column = "2", Where = ["1=2.4"] };
        Log.IsIn(Log.Read("a.npy", Npy("<f4", "1200, 2", Bytes(rows)), ofOneBand), isRegular: true);
    }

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
            "Sample 601",
            Log.Fault(() => Log.Read("a.npy", Npy("<f8", "601,", Bytes([.. Log.Levels, double.PositiveInfinity])), Even)));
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
    public void TheTimeAxisCanBeTheShorterOne()
    {
        double[] paths = [.. Log.Levels, .. Enumerable.Repeat(-1.0, 699 * Log.Count)];
        TraceOptions first = Even with { Column = "1", TimeAxis = 1 };
        Log.IsIn(Log.Read("a.npy", Npy("<f8", "700, 600", Bytes(paths)), first), isRegular: true);
        Log.IsIn(Log.Read("a.npy", Npy("<f8", "600, 700", Bytes(paths), isFortran: true), first with { TimeAxis = 0 }), true);
        Assert.Empty(Log.Read("a.npy", Table).Recording.Warnings);
        Check.Refused("TimeAxis", () => Log.Read("a.npy", Table, first));
        Check.Refused("TimeAxis", () => Log.Read(Log.Clean, first));
        Check.Refused("TimeAxis", () => first with { TimeAxis = 2 });
    }

    [Fact]
    public void UnsignedIAndQAreSaidNotToBeCentred() => Assert.Contains(
        "not centred",
        Assert.Single(Log.Read("a.npy", Npy("|u1", "50, 2", new byte[100]), Even with { Column = "1,2" }).Recording.Warnings));

    [Theory]
    [InlineData("a.csv", new byte[] { 0x28, 0xB5, 0x2F, 0xFD }, "Zstandard")]
    [InlineData("a.sigmf.xz", new byte[] { 0xFD, 0x37, 0x7A, 0x58, 0x5A, 0 }, "xz")]
    [InlineData("a.sigmf", new byte[] { 0x42, 0x5A, 0x68, 0x39, 0x31, 0x41, 0x59 }, "bzip2")]
    public void ACompressionThatIsNotReadIsNamed(string name, byte[] start, string format) =>
        Assert.Contains($"compressed with {format}", Log.Fault(() => Log.Read(name, start)));

    private static double[] Pair(double first, double second) => [first, second];

    public static byte[] Bytes<T>(T[] values)
        where T : struct => MemoryMarshal.AsBytes(values.AsSpan()).ToArray();

    public static byte[] Swapped(byte[] bytes, int size) => [.. bytes.Chunk(size).SelectMany(Enumerable.Reverse)];

    private static byte[] Npy(string type, string shape, byte[] data, bool isFortran = false, byte version = 1)
    {
        string header = $"{{'descr': '{type}', 'fortran_order': {isFortran}, 'shape': ({shape}), }}";
        byte[] length = version == 1 ? [118, 0] : [116, 0, 0, 0];
        header = header.PadRight(length[0] - 1) + '\n';
        return [0x93, .. "NUMPY"u8, version, 0, .. length, .. Encoding.ASCII.GetBytes(header), .. data];
    }
}
