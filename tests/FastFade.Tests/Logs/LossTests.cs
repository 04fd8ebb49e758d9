using System.Text;

namespace FastFade.Tests.Logs;

/// <summary>Logs that lack their deepest fades, or hold nothing else.</summary>
public class LossTests
{
    private const int Packets = 6000;
    private const double Period = 0.01, FloorDb = -3;

    private static readonly Channel Truth = Channel.Rayleigh(1, rate: 20);
    private static readonly double[] Levels = ReplayTests.LevelsOf(Truth, Period, Packets);
    private static readonly int[] Received = [.. Enumerable.Range(0, Packets).Where(n => Levels[n] > FloorDb)];

    /// <summary>The output of ping for those losses.</summary>
    public static string Ping(string system, int packets = Packets)
    {
        string? Line(int n) => (system, Levels[n] > FloorDb) switch
        {
            ("linux", true) =>
                Any.Text($"[{1_700_000_000 + (n * Period):F6}] 64 bytes from a: icmp_seq={n + 1} ttl=64 time=1.2 ms"),
            ("mac", true) => $"64 bytes from a: icmp_seq={n} ttl=64 time=1.234 ms",
            ("mac", false) => $"Request timeout for icmp_seq {n}",
            ("windows", true) => "Reply from a: bytes=32 time<1ms TTL=64",
            ("windows", false) => "Request timed out.",
            _ => null,
        };
        IEnumerable<string> lines = Enumerable.Range(0, packets).Select(Line).OfType<string>();
        return string.Join('\n', system == "linux" ? lines.Append($"{packets} packets transmitted") : lines) + "\n";
    }

    [Theory]
    [InlineData(true)]
    [InlineData(false)]
    public void AbsentPacketsAreCountedUntilTheCallerSaysWhatTheyMean(bool hasNumbers)
    {
        string log = Numbered(hasNumbers);
        int absent = Received[^1] - Received[0] + 1 - Received.Length;
        Assert.Matches($"absent, {absent} of .*--lost faded", Assert.Single(Log.Read(log).Recording.Warnings));
        Assert.Empty(Log.Read(log, new() { Lost = LostPackets.Ignored }).Recording.Warnings);
    }

    /// <summary>Two fifths are lost. Without them the rate is far too low.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void LostPacketsThatCountAsFadedGiveTheMarginOfTheWholeLog()
    {
        static double ThresholdDb(Channel channel) => 20 * Math.Log10(
            FadeTime.Margin(channel, 0.2, 20, 0.03, 0.01, new() { Quantity = FadeQuantity.Longest }).Threshold.Value);
        ChannelFit Fitted(LostPackets lost) => Log.Read(Numbered(true), new() { Lost = lost }).Fit();
        ChannelFit fit = Fitted(LostPackets.Faded);
        Check.Near(ThresholdDb(Truth), ThresholdDb(fit.Channel), 1);
        Check.Unbiased(20, fit.ValueOf(Parameter.Rate), maxError: 3);
        Assert.InRange(Fitted(LostPackets.Ignored).ValueOf(Parameter.Rate).Value, 5, 15);
    }

    /// <summary>The 600 bursts give the rate to about 10%, and the threshold to about 0.2 dB.</summary>
    [Theory]
    [InlineData("linux")]
    [InlineData("mac")]
    [InlineData("windows")]
    [InlineData("lost")]
    [InlineData("received")]
    [Trait("Category", "Slow")]
    public void LossesAloneGiveAChannelAndAThresholdWithThoseBursts(string form)
    {
        IEnumerable<int> marks = Levels.Select(level => level > FloorDb == (form == "received") ? 1 : 0);
        string text = form is "lost" or "received" ? $"{form}\n{string.Join('\n', marks)}\n" : Ping(form);
        TraceOptions options = new() { SamplePeriod = form == "linux" ? null : Period };
        SignalTrace trace = Log.Read("log.txt", Encoding.UTF8.GetBytes(text), options);
        Assert.Equal((Packets, Period), (trace.Count, trace.SamplePeriod));

        ChannelFit fit = trace.Fit();
        Check.Unbiased(Math.Pow(10, FloorDb / 20), fit.ValueOf(Parameter.Threshold), maxError: 0.03);
        Check.Unbiased(20, fit.ValueOf(Parameter.Rate), maxError: 3);
        FadeStatistics fades = FadeTime.Fades(
            fit.Channel, Threshold.FromEnvelope(fit.ValueOf(Parameter.Threshold).Value), Period, new() { At = [0] });
        int bursts = Enumerable.Range(0, Packets).Count(n => Levels[n] <= FloorDb && (n == 0 || Levels[n - 1] > FloorDb));
        Check.Relative(1 - ((double)Received.Length / Packets), fades.Outage.Value, 0.005);
        Check.Relative(bursts / (Packets * Period), fades.CrossingRate.Value, 0.005);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void APlotOfLossesShowsNoLevels()
    {
        using Scratch folder = new();
        Outcome.Done($"fit {folder.Write("ping.log", Ping("linux", 600))} --plot {folder["fit.svg"]}");
        Assert.Contains("share lost", File.ReadAllText(folder["fit.svg"]));
        Assert.DoesNotContain("level (dB)", File.ReadAllText(folder["fit.svg"]));
    }

    [Fact]
    public void TwoRunsOfPingAreRefused() =>
        Assert.Contains("run of ping", Log.Fault(() => Log.Read(Ping("mac", 500) + Ping("mac", 500))));

    [Fact]
    public void PingCountsTheLossesBeforeItsFirstReply()
    {
        IEnumerable<string> replies = Enumerable.Range(201, 100).Select(n => $"64 bytes from a: icmp_seq={n} ttl=64 time=1 ms");
        string text =
            $"PING a 56(84) bytes of data.\n{string.Join('\n', replies)}\n300 packets transmitted, 100 received, time 59800ms";
        SignalTrace trace = Log.Read(text);
        Assert.Equal((300, 0.2, 0, 1), (trace.Count, trace.SamplePeriod, trace.PowerAt(199), trace.PowerAt(200)));
    }

    [Theory]
    [InlineData("ok", "False", "True")]
    [InlineData("lost", "true", "false")]
    [InlineData("no_ack", "1", "0")]
    [InlineData("not lost", "0", "1")]
    public void TheColumnsNameSaysWhichMarksALoss(string name, string lost, string came)
    {
        SignalTrace trace = Log.Read(Log.Text($"time,{name}", (t, _) => $"{t},{(t < 200 ? lost : came)}"));
        Assert.Equal((Log.Count, 0, 1), (trace.Count, trace.PowerAt(0), trace.PowerAt(Log.Count - 1)));
    }

    [Theory]
    [InlineData(16, 7)]
    [InlineData(256, 300)]
    public void TheTimesShowTheWrapsOfACounterThatAGapHides(int range, int gap)
    {
        IEnumerable<int> kept = Enumerable.Range(0, 1000).Where(n => n < 412 || n >= 412 + gap);
        string log =
            string.Join('\n', kept.Select(n => Any.Text($"{n},{n % range},{Levels[n] - 60:F2}")).Prepend("time,seq,rssi"));
        Assert.Equal(gap, Log.Read(log, new() { Lost = LostPackets.Faded }).Recording.Lost!.Count);
    }

    /// <summary>One outage of 2 s in a minute is in over 3% of the windows, at any threshold that the log shows.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AMarginHeedsTheLostPacketsOrWarnsOfThem()
    {
        int[] kept = [.. Enumerable.Range(0, Packets).Where(n => n is < 3000 or >= 3200)];
        string log = string.Join('\n', kept.Select(n => Any.Text($"{n * Period:F2},{Levels[n]:F2}")).Prepend("time,rssi"));
        Channel Fitted(LostPackets? lost) => Log.Read(log, new() { Lost = lost }).Fit().Channel;
        FadeRateMargin ofRate = FadeTime.MarginForMeanTime(Fitted(LostPackets.Faded), Period, 1, meanTimeBetween: 200);
        Assert.True(20 * Math.Log10(ofRate.Threshold.Value) < kept.Min(n => Levels[n]));
        Assert.Contains(ofRate.Warnings, warning => warning.Contains("contradicts"));
        Assert.Contains(FadeTime.Margin(Fitted(null), 0.2, 20, 0.1, 0.01).Warnings, warning => warning.Contains("lacks 3.3%"));
    }

    private static string Numbered(bool hasNumbers)
    {
        string Row(int n) => Any.Text($"{n * Period:F2},{Levels[n]:F2}") + (hasNumbers ? $",{n % 256}" : "");
        return string.Join('\n', Received.Select(Row).Prepend(hasNumbers ? "time,rssi,seq" : "time,rssi"));
    }
}
