using System.Text;

namespace FastFade.Tests.Logs;

/// <summary>JSON, and the tables that are not quite rectangles.</summary>
public class LayoutOfLogTests
{
    public static TheoryData<string> JsonForms => ["records", "columns", "pandas", "split", "pairs", "lines", "nested"];

    /// <summary>The log in one of the forms that programs give to JSON.</summary>
    public static byte[] Json(string form)
    {
        static string List(Func<double, double, FormattableString> item, string between = ",\n") =>
            string.Join(between, Log.Times.Zip(Log.Levels, item).Select(Any.Text));
        static string ByRow(double[] values) => string.Join(',', values.Select((value, n) => Any.Text($"\"{n}\":{value}")));
        static FormattableString Nested(double t, double x) => $"{{\"time\": {t}, \"rx\": {{\"rssi\": {x}}}}}";
        return Encoding.UTF8.GetBytes(form switch
        {
            "records" => $"[\n{List((t, x) => $"  {{\n    \"time\": {t},\n    \"rssi\": {x}\n  }}")}\n]",
            "columns" => $"{{\"device\": \"a\", \"time\": [{List((t, _) => $"{t}")}], \"rssi\": [{List((_, x) => $"{x}")}]}}",
            "pandas" => $"{{\"time\":{{{ByRow(Log.Times)}}},\"rssi\":{{{ByRow(Log.Levels)}}}}}",
            "split" => $"{{\"columns\":[\"time\",\"rssi\"],\"data\":[{List((t, x) => $"[{t},{x}]")}]}}",
            "pairs" => $"[{List((t, x) => $"[{t},{x}]")}]",
            "lines" => List((t, x) => $"{{\"time\": {t}, \"radio\": {{\"rssi\": {x}, \"ok\": true}}}}", "\n"),
            _ => $"{{\"run\": {{\"site\": \"a\", \"samples\": [{List(Nested)}]}}}}",
        });
    }

    [Theory]
    [MemberData(nameof(JsonForms))]
    public void JsonIsReadWhateverItsName(string form)
    {
        Log.IsIn(Log.Read("log.json", Json(form)));
        Log.IsIn(Log.Read("log.txt", [.. Encoding.UTF8.Preamble, .. Json(form)]));
        Log.IsIn(Log.Read("log.json", [.. "// A run.\n"u8, .. Json(form)]));
        Log.IsIn(Log.Read("log.json.gz", MatTests.Gzip(Json(form))));
    }

    [Theory]
    [InlineData("columns")]
    [InlineData("nested")]
    public void ALongerListOfSomethingElseIsNotTakenForTheLog(string form)
    {
        string noise = $"{{\"noise\": [{string.Join(',', Enumerable.Range(0, 1000).Select(n => -90 - (n % 7)))}], ";
        byte[] json = [.. Encoding.UTF8.GetBytes(noise), .. Json(form)[1..]];
        Log.IsIn(Log.Read("log.json", json));
        Assert.Equal(1000, Log.Read("log.json", json, new() { Column = "noise", SamplePeriod = 1 }).Count);
    }

    [Theory]
    [InlineData(null)]
    [InlineData("rssi")]
    public void NorIsAShortListBeforeIt(string? column)
    {
        string scan = $"{{\"scan\": [{string.Join(',', Enumerable.Range(0, 55).Select(n => $"{{\"rssi\": {-90 - (n % 7)}}}"))}], ";
        Log.IsIn(Log.Read("log.json", [.. Encoding.UTF8.GetBytes(scan), .. Json("nested")[1..]], new() { Column = column }));
    }

    [Fact]
    public void JsonThatWasCutShortIsRefused() =>
        Assert.Contains("not valid JSON", Log.Fault(() => Log.Read("log.json", Json("records").AsSpan(..^40))));

    [Fact]
    public void RowsMayEndInANoteOrInMoreCells()
    {
        Log.IsIn(Log.Read(Log.Text("time,rssi", (t, x) => $"{t},{x}{(t % 7 == 0 ? " (door opened)" : "")}")));
        Log.IsIn(Log.Read(Log.Text("time,rssi", (t, x) => $"{t},{x}{(t % 7 == 3 ? ",door opened" : "")}")));
        string ragged = Log.Text("time,rsrp,n1,n2", (t, x) => $"{t},{x}{string.Concat(Enumerable.Repeat(",-99", (int)t % 3))}");
        Log.IsIn(Log.Read(ragged, new() { Column = "rsrp" }));
    }

    [Fact]
    public void BarsMayHaveSpacesAroundThem()
    {
        Log.IsIn(Log.Read(Log.Text("time | rssi", (t, x) => $"{t} | {x}")));
        Log.IsIn(Log.Read(Log.Text("| time | rssi |\n| --- | ---: |", (t, x) => $"| {t} | {x} |")));
    }

    [Fact]
    public void OneSubcarrierIsPickedFromAList()
    {
        string text =
            Log.Text("time,csi", (t, x) => $"{t},\"[7, 1, {0.6 * Math.Pow(10, x / 20)}, {0.8 * Math.Pow(10, x / 20)}]\"");
        Log.IsIn(Log.Read(text, new() { Column = "csi[3],csi[4]" }));
        Assert.Contains("csi[1]", Check.Refused("Column", () => Log.Read(text, new() { Column = "csi" })));
    }

    [Theory]
    [InlineData(new byte[] { 0x89, 0x48, 0x44, 0x46, 0x0D, 0x0A, 0x1A, 0x0A }, "HDF5.*h5py")]
    [InlineData(new byte[] { 0x50, 0x41, 0x52, 0x31, 0x15, 0x04 }, "Parquet.*to_csv")]
    [InlineData(new byte[] { 0xD4, 0xC3, 0xB2, 0xA1, 2, 0, 4, 0 }, "pcap.*tshark")]
    public void AFormatThatIsNotReadIsNamedWithAWayOut(byte[] head, string advice) =>
        Assert.Matches(advice, Log.Fault(() => Log.Read("log.dat", [.. head, .. new byte[4000]])));

    [Theory]
    [InlineData("time,tx_power,reading", "{0},{2},{1}")]
    [InlineData("time,id,reading", "{0},{3},{1}")]
    [InlineData("time,day,reading", "{0},{2},{1}")]
    public void ASuggestedCommandPicksTheLevel(string header, string row)
    {
        using Scratch folder = new();
        string Row(double t, double x) =>
            string.Format(System.Globalization.CultureInfo.InvariantCulture, row, t, x, 3 + ((int)t / 100), -1000 - (2 * t));
        string path = folder.Write("log.csv", Log.Text(header, (t, x) => $"{Row(t, x)}"));
        Outcome outcome = Outcome.Of($"fit {path}");
        Assert.Matches(
            "--column (3|reading)|column 3 'reading'", outcome.Code == 0 ? outcome.Output : outcome.Error.Split('\n')[^2]);
    }

    [Theory]
    [InlineData("attenuation_db", -1)]
    [InlineData("path loss", -1)]
    [InlineData("path loss", 1)]
    public void AnAttenuationIsNeverFittedUpsideDown(string name, int sign) =>
        Log.IsIn(Log.Read(Log.Text($"time,{name}", (t, x) => $"{t},{sign * x}")));

    [Fact]
    public void NegativeVoltsAreNotTakenForDecibels() =>
        Assert.Contains("voltage", Log.Fault(() => Log.Read(Log.Text("time,CH1 (mV)", (t, x) => $"{t},{x + 59}"))));

    [Theory]
    [InlineData("series")]
    [InlineData("columns")]
    [InlineData("split")]
    public void AnIndexOfTimesIsTheClock(string form)
    {
        string List(Func<long, double, FormattableString> item) =>
            string.Join(',', Log.Times.Zip(Log.Levels, (t, x) => Any.Text(item(1_700_000_000_000 + (long)(1000 * t), x))));
        string series = $"{{{List((t, x) => $"\"{t}\":{x}")}}}";
        string split = $"{{\"columns\":[\"rssi\"],\"index\":[{List((t, _) => $"{t}")}],\"data\":[{List((_, x) => $"[{x}]")}]}}";
        string text = form switch { "series" => series, "columns" => $"{{\"rssi\":{series}}}", _ => split };
        Log.IsIn(Log.Read("log.json", Encoding.UTF8.GetBytes(text)));
    }

    [Fact]
    public void ASystemLogIsRead() => Log.IsIn(Log.Read(
        Log.Text("", (t, x) => $"{DateTime.UnixEpoch.AddSeconds(t):MMM d HH:mm:ss.fff} ap1 mon[{(int)t}]: rssi={x}")));
}
