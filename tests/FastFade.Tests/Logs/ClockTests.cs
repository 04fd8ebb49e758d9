namespace FastFade.Tests.Logs;

/// <summary>The ways in which loggers write the time. Each log has one sample a second.</summary>
public class ClockTests
{
    /// <summary>Five minutes before a year's end, so that every field of the date changes.</summary>
    private static readonly DateTime Start = new(2023, 12, 31, 23, 55, 0, DateTimeKind.Unspecified);

    [Theory]
    [InlineData("yyyyMMddHHmmss")]
    [InlineData("yyyyMMdd_HHmmss")]
    [InlineData("yyyyMMdd'T'HHmmss")]
    [InlineData("yyyyMMddHHmmssfff")]
    [InlineData("yyMMddHHmmss")]
    [InlineData("ddd MMM d HH:mm:ss yyyy")]
    [InlineData("MMM d HH:mm:ss")]
    [InlineData("MM-dd HH:mm:ss.fff")]
    [InlineData("dd.MM.yy HH:mm:ss")]
    [InlineData("yy-MM-dd HH:mm:ss")]
    [InlineData("M/d/yy h:mm:ss tt")]
    [InlineData("dd-MMM-yyyy HH:mm:ss")]
    [InlineData("yyyy-MM-dd HH:mm:ss 'UTC'")]
    public void AStampAcrossTheNewYearHasNoGap(string pattern) =>
        IsEven(Read(n => Start.AddSeconds(n).ToString(pattern, System.Globalization.CultureInfo.InvariantCulture)));

    [Theory]
    [InlineData("CET", "CEST", 1)]
    [InlineData("EDT", "EST", -1)]
    [InlineData("GMT", "BST", 1)]
    [InlineData("+01:00", "+02:00", 1)]
    public void AChangeOfDaylightSavingIsNoGap(string before, string after, int hours)
    {
        DateTime start = new(2024, 3, 31, 1, 55, 0, DateTimeKind.Unspecified);
        FormattableString Stamp(int n) =>
            $"{start.AddSeconds(n).AddHours(n < 300 ? 0 : hours):yyyy-MM-dd HH:mm:ss} {(n < 300 ? before : after)}";
        IsEven(Read(n => Any.Text(Stamp(n))));
    }

    [Theory]
    [InlineData(45_720, "0.0000000000")]
    [InlineData(45_720, "0.00000")]
    [InlineData(60_374, "0.0000000000")]
    [InlineData(739_316, "0.0000000000")]
    [InlineData(739_316, "0.000000000000000e+00")]
    [InlineData(2_460_374, "0.000000000")]
    public void ACountOfDaysIsNeverReadAsSeconds(int first, string format)
    {
        string Stamp(int n) => (first + (n / 86_400.0)).ToString(format, System.Globalization.CultureInfo.InvariantCulture);
        Assert.Contains("--time-unit days", Log.Fault(() => Read(Stamp)));
        Check.Near(Log.Count - 1, Read(Stamp, new() { TimeUnit = TimeUnit.Days }).Duration, 0.5);
    }

    /// <summary>The rows that are looked at first all lie in one minute.</summary>
    [Theory]
    [InlineData("10:00:10")]
    [InlineData("10:59:10")]
    [InlineData("23:59:10")]
    public void AQuickLogsTimeOfDayHasNoGapAtItsFirstMinutesEnd(string start)
    {
        var invariant = System.Globalization.CultureInfo.InvariantCulture;
        var first = TimeOnly.Parse(start, invariant);
        SignalTrace trace = Read(n => first.Add(TimeSpan.FromMilliseconds(100 * n)).ToString("HHmmss.f", invariant));
        Assert.True(trace.IsRegular);
        Check.Relative(0.1, trace.SamplePeriod, 1e-12);
    }

    [Fact]
    public void PlainSecondsStayPlainWhateverTheyStartFrom() => IsEven(Read(n => $"{100_010 + n}"));

    [Fact]
    public void APauseInPlainSecondsIsNoMinutesEnd() =>
        Check.Near(75.0 - 0.05, Read(n => Any.Text($"{1030 + (0.05 * n) + (n > 520 ? 45 : 0):F2}")).Duration, 1e-9);

    private static SignalTrace Read(Func<int, string> stamp, TraceOptions? options = null) => Log.Read(
        string.Join('\n', Log.Levels.Select((level, n) => Any.Text($"{stamp(n)},{level}")).Prepend("time,rssi")), options);

    private static void IsEven(SignalTrace trace)
    {
        Log.IsIn(trace, isRegular: true);
        Assert.Empty(trace.Recording.Warnings);
    }
}
