using System.Text;
using FsCheck;
using FsCheck.Fluent;

namespace FastFade.Tests.Logs;

/// <summary>A damaged file is read or refused. It never makes a reader fail in another way.</summary>
public class DamageTests
{
    /// <summary>Some bytes give way to others, mostly near the start, where a file describes itself.</summary>
    private static Gen<(int At, int Lost, byte[] Added)> Wound(int length) =>
        from at in Gen.OneOf(Gen.Choose(0, 130), Gen.Choose(0, 700), Gen.Choose(0, length))
        from added in Gen.OneOf(Gen.Choose(0, 255), Gen.Elements("\n\r\t ,;\"#-.:e019({".Select(letter => (int)letter)))
            .ArrayOf().Resize(3)
        from lost in Gen.Frequency((8, Gen.Constant(added.Length)), (3, Gen.Choose(0, 9)), (1, Gen.Constant(length)))
        select (at, lost, Array.ConvertAll(added, value => (byte)value));

    [Theory]
    [InlineData("log.csv")]
    [InlineData("iso.txt")]
    [InlineData("row.csv")]
    [InlineData("log.csv.gz")]
    [InlineData("labels.txt")]
    [InlineData("dates.csv")]
    [InlineData("records.json")]
    [InlineData("pandas.json")]
    [InlineData("split.json")]
    [InlineData("lines.json")]
    [InlineData("zones.csv")]
    [InlineData("compact.csv")]
    [InlineData("plain.mat")]
    [InlineData("struct.mat")]
    [InlineData("complex-packed.mat")]
    [InlineData("a.npy")]
    [InlineData("a.cf32")]
    [InlineData("a.sigmf")]
    [InlineData("a.sigmf.gz")]
    [InlineData("a.sigmf.zip")]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void ItIsReadOrRefusedInOnePlainLine(string name)
    {
        byte[] whole = name switch
        {
            "log.csv" => Encoding.UTF8.GetBytes(Log.Clean),
            "iso.txt" => Encoding.Unicode.GetBytes(Log.Text("when level", (t, x) => $"{DateTime.UnixEpoch.AddSeconds(t):o} {x}")),
            "row.csv" => Encoding.UTF8.GetBytes(string.Join(';', Log.Levels.Select(level => Any.Text($"{level}")))),
            "log.csv.gz" => MatTests.Gzip(Encoding.UTF8.GetBytes(Log.Clean)),
            "labels.txt" => Encoding.UTF8.GetBytes(Log.Text("", (t, x) => $"t={t} RSSI: {x} dBm")),
            "dates.csv" =>
                Encoding.UTF8.GetBytes(Log.Text("", (t, x) => $"{DateTime.UnixEpoch.AddSeconds(t):d/M/yy H:mm:ss.fff};{x}")),
            "zones.csv" => Encoding.UTF8.GetBytes(
                Log.Text("time,rssi", (t, x) => $"{DateTime.UnixEpoch.AddSeconds(t):MMM d HH:mm:ss.fff} CEST,{x}")),
            "compact.csv" => Encoding.UTF8.GetBytes(
                Log.Text("time,rssi", (t, x) => $"{DateTime.UnixEpoch.AddYears(54).AddSeconds(t):yyyyMMddHHmmssfff},{x}")),
            [.. var form, '.', 'j', 's', 'o', 'n'] => LayoutOfLogTests.Json(form),
            [.., 'm', 'a', 't'] => MatTests.Saved(name),
            "a.npy" => BinaryTests.Table,
            "a.cf32" => BinaryTests.Floats,
            "a.sigmf.gz" => SigMfTests.Gzipped,
            "a.sigmf.zip" => SigMfTests.Zipped,
            _ => SigMfTests.Recording,
        };
        TraceOptions options = new() { SamplePeriod = name is "row.csv" or "a.cf32" ? 1 : null };
        bool isSlow = name is "iso.txt" or "labels.txt" or "dates.csv" or "zones.csv" || name.Contains(".json");
        Wound(whole.Length).Satisfies(cases: isSlow ? 60 : 400, wound =>
        {
            byte[] damaged = [.. whole.Take(wound.At), .. wound.Added, .. whole.Skip(wound.At + wound.Lost)];
            try
            {
                // A few bytes can join two samples, or turn one into a comment, but no more. Any others are counted.
                SignalTrace trace = Log.Read(name, damaged, options);
                long count = trace.Count + trace.Recording.LeftOut.Sum(each => each.Rows);
                Assert.InRange(count, wound.Lost < 10 ? Log.Count - 3 : 50, Log.Count + 2);
            }
            catch (Exception refusal) when (refusal is InvalidDataException
                or ArgumentException { ParamName: "Unit" or "Column" or "TimeColumn" or "SamplePeriod" })
            {
                Assert.DoesNotContain(refusal.Message, char.IsControl);
            }
        });
    }

    [Theory]
    [InlineData("linux")]
    [InlineData("mac")]
    [InlineData("windows")]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void SoIsTheOutputOfPing(string system)
    {
        byte[] whole = Encoding.UTF8.GetBytes(LossTests.Ping(system, Log.Count));
        Wound(whole.Length).Satisfies(cases: 200, wound =>
        {
            byte[] damaged = [.. whole.Take(wound.At), .. wound.Added, .. whole.Skip(wound.At + wound.Lost)];
            try
            {
                Assert.InRange(Log.Read("ping.log", damaged).Count, wound.Lost < 10 ? Log.Count - 3 : 50, Log.Count + 2);
            }
            catch (Exception refusal) when (refusal is InvalidDataException
                or ArgumentException { ParamName: "Unit" or "Column" or "TimeColumn" or "SamplePeriod" })
            {
                Assert.DoesNotContain(refusal.Message, char.IsControl);
            }
        });
    }
}
