using System.Globalization;
using System.Text;

namespace FastFade.Tests.Logs;

public class TextTests
{
    private static readonly DateTime Midnight = new(2025, 12, 31, 23, 58, 0);

    private static readonly Dictionary<string, string> Saved = new()
    {
        ["clean"] = Log.Clean,
        ["CRLF"] = Log.Clean.Replace("\n", "\r\n"),
        ["CR"] = Log.Clean.Replace('\n', '\r'),
        ["no last newline"] = Log.Clean.TrimEnd(),
        ["tabs"] = Log.Clean.Replace(',', '\t'),
        ["bars"] = Log.Clean.Replace(",", " | "),
        ["spaces"] = Log.Text("   time    rssi", (t, x) => $"{t,8} {x,8}  "),
        ["semicolons and decimal commas"] = Log.Clean.Replace(',', ';').Replace('.', ','),
        ["tabs and decimal commas"] = Log.Clean.Replace(',', '\t').Replace('.', ','),
        ["spaces and decimal commas"] = Log.Clean.Replace(',', ' ').Replace('.', ','),
        ["quoted decimal commas"] = Log.Text("time|rssi", (t, x) => $"\"{t}\"|\"{x}\"").Replace('.', ',').Replace('|', ','),
        ["a title"] = "Drive test 7, roof antenna\nExported 2025-01-31\n\n" + Log.Clean,
        ["settings above"] = "Frequency,2.4e9\nGain,30\n" + Log.Clean,
        ["Excel's hint"] = "sep=;\n" + Log.Clean.Replace(',', ';'),
        ["comments"] = "# site 4\n" + Log.Clean.Replace("\n30,", "\n# 1,2\n% moved\n30,"),
        ["remarks"] = Log.Text("time,rssi", (t, x) => $"{t},{x} # fine"),
        ["blank rows"] = "\n" + Log.Clean.Replace("\n3", "\n\n,\n  \n3") + "\n\n",
        ["upper case"] = Log.Text("RSSI,SNR,TIME", (t, x) => $"{x:E6},{-x},{t}"),
        ["no header"] = Log.Text("", (t, x) => $"{t},{x}"),
        ["NumPy's header"] = Log.Text("# rssi time", (t, x) => $"{x:e18} {t:e18}"),
        ["pandas' index"] = Log.Text(",time,rssi", (t, x) => $"{(int)(2 * t)},{t},{x}"),
        ["trailing commas"] = Log.Clean.Replace("\n", ",\n"),
        ["a column of notes"] = Log.Text("time,rssi,note", (t, x) => $"{t},{x},{(t == 30 ? "\"door, open\"" : "")}"),
        ["a fence"] = $"```csv\n{Log.Clean}```\n",
        ["a row of units"] = Log.Text("Time,Level\nms,dBm", (t, x) => $"{1000 * t},{x}"),
        ["milliseconds"] = Log.Text("Time (ms),Level (dBm)", (t, x) => $"{1000 * t},{x}"),
        ["days"] = Log.Text("time (days),rssi", (t, x) => $"{45_720 + ((decimal)t / 86_400)},{x}"),
        ["a true minus"] = Log.Clean.Replace('-', '\u2212'),
        ["Unix seconds"] = Log.Text("", (t, x) => $"{1_700_000_000 + t} {x}"),
        ["Unix milliseconds"] = Log.Text("timestamp,rssi", (t, x) => $"{1_700_000_000_000 + (long)(1e3 * t)},{x}"),
        ["Unix nanoseconds"] = Log.Text("timestamp,rssi", (t, x) => $"{1_700_000_000_000_000_001 + (long)(1e9 * t)},{x}"),
        ["ISO"] = Log.Text("when,rssi", (t, x) => $"{Midnight.AddSeconds(t):yyyy-MM-ddTHH:mm:ss.FFF}Z,{x}"),
        ["ISO with a space"] = Log.Text("", (t, x) => $"{Midnight.AddSeconds(t):yyyy-MM-dd HH:mm:ss.fff} {x}"),
        ["ISO across zones"] = Log.Text(
            "", (t, x) => $"{new DateTimeOffset(Midnight.AddSeconds(t), default).ToOffset(new(t < 9 ? 1 : -3, 30, 0)):o},{x}"),
        ["a clock past midnight"] = Log.Text("time,rssi", (t, x) => $"{Midnight.AddSeconds(t):HH:mm:ss.fff},{x}"),
        ["a day first"] = Dated("dd/MM/yyyy HH:mm:ss.fff"),
        ["a month first"] = Dated("M/d/yyyy h:mm:ss.fff tt"),
        ["a day first, where either could be"] = Dated("dd/MM/yyyy HH:mm:ss.fff", new(2025, 3, 4, 23, 58, 0)),
        ["a month first, where either could be"] = Dated("MM-dd-yy HH:mm:ss.fff", new(2025, 3, 4, 23, 58, 0)),
        ["German"] = Dated("dd.MM.yyyy HH:mm:ss,fff"),
        ["dots"] = Dated("yyyy.MM.dd_HH.mm.ss.fff"),
        ["no marks"] = Dated("yyyyMMdd_HHmmss.fff"),
        ["MATLAB's dates"] = Dated("dd-MMM-yyyy HH:mm:ss.fff"),
        ["Wireshark's"] = Dated("MMM d, yyyy HH:mm:ss.fffffff CET"),
        ["logcat's"] = Dated("MM-dd HH:mm:ss.fff", new(2024, 2, 29, 23, 58, 0)),
        ["a short date and a clock"] =
            Log.Text("Datum;Zeit;rssi", (t, x) => $"{Midnight.AddSeconds(t):dd.MM.yy;HH:mm:ss.fff};{x}"),
        ["a local date between spaces"] = Log.Text("", (t, x) => $"{Midnight.AddSeconds(t):dd.MM.yyyy hh:mm:ss.fff tt} {x}"),
        ["units in cells"] = Log.Text("No.,Time,Strength", (t, x) => $"{(int)(2 * t)},{1000 * t} ms,\"{x} dBm\""),
        ["units with no space"] = Log.Text("", (t, x) => $"{t}s\t{x}dB"),
        ["a list in a cell"] = Log.Text("time,rssi,csi", (t, x) => $"{t},{x},[ 100 -200 {x} 300 400 500 ]"),
        ["a list with commas"] = Log.Text("time,csi,rssi", (t, x) => $"{t},[100,-200,{x},300],{x}"),
        ["a list with no brackets"] = Log.Text("time,rssi,csi", (t, x) => $"{t},{x},100 -200 {x} 300 400 500 600 700"),
        ["a serial monitor"] = Log.Text("", (t, x) => $"{Midnight.AddSeconds(t):HH:mm:ss.fff} -> RSSI: {x} dBm, SNR: {-x}"),
        ["keys and values"] = Log.Text("", (t, x) => $"time={t} mac=02:00:00:00:00:01 rssi={x}"),
        ["JSON lines"] = Log.Text("", (t, x) => $"{{\"t\":{t},\"id\":\"a\",\"rssi\":{x}}}"),
        ["a name that begins as a time's"] = Log.Text("Time,rssi,TQly", (t, x) => $"{t},{x},{-x}"),
        ["a date and a clock"] = Log.Text("date;time;rssi", (t, x) => $"{Midnight.AddSeconds(t):yyyy-MM-dd;HH:mm:ss.fff};{x}"),
    };

    public static TheoryData<string> Ways => [.. Saved.Keys];

    [Theory]
    [InlineData("R")]
    [InlineData("e18")]
    public void TimesThatAreWrittenInFullComeBackWithTheirBits(string format)
    {
        double[] times = [.. Log.Times.Select(time => time / 7_001)];
        SignalTrace trace =
            Log.Read(Log.Text("time,rssi", (t, x) => $"{(t / 7_001).ToString(format, CultureInfo.InvariantCulture)},{x}"));
        Assert.Equal(times, Enumerable.Range(0, trace.Count).Select(trace.TimeAt));
    }

    [Theory]
    [MemberData(nameof(Ways))]
    [Trait("Category", "Slow")]
    public void AFileAsPeopleSaveItIsReadWhole(string way)
    {
        SignalTrace trace = Log.Read(Saved[way]);
        Log.IsIn(trace);
        Assert.Empty(trace.Recording.Warnings);
    }

    [Theory]
    [InlineData("utf-8", true)]
    [InlineData("utf-16", true)]
    [InlineData("utf-16", false)]
    [InlineData("utf-16BE", true)]
    [InlineData("utf-16BE", false)]
    [InlineData("windows-1252", false)]
    public void EachEncodingKeepsItsNames(string name, bool hasMark)
    {
        Encoding encoding = CodePagesEncodingProvider.Instance.GetEncoding(name) ?? Encoding.GetEncoding(name);
        string text = Log.Text("t (µs),Stärke €,other", (t, x) => $"{1e6 * t},{x},{x - 1}");
        byte[] bytes = [.. hasMark ? encoding.Preamble : [], .. encoding.GetBytes(text)];
        Log.IsIn(Log.Read("log.txt", bytes, new() { Column = "STÄRKE €" }));
    }

    [Theory]
    [InlineData("", ",")]
    [InlineData("", " ")]
    [InlineData("rssi\t", "\t")]
    [InlineData("", "\n")]
    [Trait("Category", "Slow")]
    public void SamplesAloneNeedAPeriod(string name, string delimiter)
    {
        // The padding makes one row longer than the reader's buffer.
        string text = name + string.Join(delimiter, Log.Levels.Select(level => Any.Text($"{level:F300}")));
        Log.IsIn(Log.Read(text, new() { SamplePeriod = 1 }), isRegular: true);
        Check.Refused("SamplePeriod", () => Log.Read(text));
    }

    /// <summary>The first row could pass for a title, the 500th is past the rows that set the layout, and one is last.</summary>
    [Theory]
    [InlineData("{0},-4x", "'-4x'")]
    [InlineData("{0},-47,5", "3 cells")]
    [InlineData("{0}", "1 cell")]
    [InlineData(",-47", "not a time")]
    [InlineData("{0},-1e999", "not a number")]
    [Trait("Category", "Slow")]
    public void ABrokenRowIsNamedWhereverItIs(string row, string cause) => Assert.All((int[])[1, 2, 500, Log.Count], index =>
    {
        string[] lines = Log.Clean.Split('\n');
        lines[index] = row.Replace("{0}", lines[index].Split(',')[0]);
        string message = Log.Fault(() => Log.Read(string.Join('\n', lines)));
        Assert.Contains($"Line {index + 1}:", message);
        Assert.Contains(cause, message);
    });

    [Fact]
    public void WhatIsAmbiguousIsRefused()
    {
        TraceOptions even = new() { SamplePeriod = 1, Unit = LevelUnit.Power };
        Assert.Matches("Line 602: .* backwards", Log.Fault(() => Log.Read(Log.Clean + "1,-50")));
        Assert.Matches("Line 603: .* backwards", Log.Fault(() => Log.Read(Log.Clean + Log.Clean)));
        Assert.Matches("Line 1: .* decimal comma", Log.Fault(() => Log.Read(Log.Text("", (_, x) => $"{-x:0},5"), even)));
        Assert.Matches(
            "Line 3: .* thousands", Log.Fault(() => Log.Read(Log.Text("t;power", (t, x) => $"{t};{x * x * 0.62:#,0}"))));
        Assert.Matches("Line 602: .* decimal mark", Log.Fault(() => Log.Read(Log.Clean.Replace(',', ';') + "400;-47,5")));
        Assert.Matches("Line 2: .* negative", Log.Fault(() => Log.Read(Log.Clean, even)));
        Assert.Matches(
            "--time-unit days",
            Log.Fault(() => Log.Read(Log.Text("time,rssi", (t, x) => $"{45_720 + (t / 86_400)},{x}"))));
        Check.Refused("Unit", () => Log.Read(Log.Text("time,x", (t, x) => $"{t},{-x}")));
        Check.Refused("Column", () => Log.Read(Log.Text("time,a,b", (t, x) => $"{t},{x},{x}")));
        Check.Refused("Column", () => Log.Read(Log.Clean, new() { Column = "snr" }));
        Assert.Contains("'RSRP'", Check.Refused("Column", () => Log.Read(Log.Text("time,speed,RSRP", (t, x) => $"{t},{x},-"))));
        Assert.Contains("column 3 'q'", Log.Fault(() => Log.Read(Log.Text("time,i,q", (t, x) => $"{t},{x},"))));
        Check.Refused("TimeColumn", () => Log.Read(Log.Text("tx time,rx time,rssi", (t, x) => $"{t},{t},{x}")));
    }

    [Fact]
    public void IAndQAreFoundByNameOrNumber()
    {
        string text = Log.Text("Q,t,I", (t, x) => $"{0.6 * Math.Pow(10, x / 20)},{t},{-0.8 * Math.Pow(10, x / 20)}");
        Log.IsIn(Log.Read(text));
        Log.IsIn(Log.Read(text[6..], new() { Column = "3,1", TimeColumn = "2" }));
        Assert.StartsWith("I in column 3 'I', Q in column 1", Log.Read(text).Columns);
    }

    private static string Dated(string format, DateTime? start = null) => Log.Text(
        "when;rssi", (t, x) => $"{(start ?? Midnight).AddSeconds(t).ToString(format, CultureInfo.InvariantCulture)};{x}");
}
