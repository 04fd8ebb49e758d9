using FastFade.Logs.Recordings;

namespace FastFade.Tests.Logs;

/// <summary>Which packets a log lacks, by its counter and its clock.</summary>
public class AbsenceTests
{
    private const int Packets = 5000;
    private const double Period = 0.01;

    private static readonly double[] Levels = ReplayTests.LevelsOf(Channel.Rayleigh(1, rate: 20), Period, Packets);
    private static readonly int[] All = [.. Enumerable.Range(0, Packets)];

    /// <summary>Every fifth packet is lost, but never the first or the last.</summary>
    private static readonly int[] Received = Array.FindAll(All, n => n % 5 != 2);

    private static readonly TraceOptions Faded = new() { Lost = LostPackets.Faded };

    [Theory]
    [InlineData("seq", 1)]
    [InlineData("fcnt", 1)]
    [InlineData("packet", 1)]
    [InlineData("seq", 3)]
    public void AFirstColumnOfNumbersShowsTheLossesEvenInAThinnedLog(string name, int every)
    {
        Recording trace =
            Read($"{name},rssi", Received, n => $"{n},{Levels[n]:F2}", new() { SamplePeriod = Period, Every = every });
        Assert.Equal(0.2, trace.AbsentShare);
        Assert.Contains("1000 of 5000", Assert.Single(trace.Warnings));
    }

    [Theory]
    [InlineData(60)]
    [InlineData(100)]
    [InlineData(256)]
    [InlineData(1000)]
    [InlineData(3500)]
    public void ACounterOfAnyRangeLosesNothingAtItsTurns(int range)
    {
        foreach (TraceOptions options in (TraceOptions[])[Faded, Faded with { SamplePeriod = Period }])
        {
            Recording Of(int[] kept) => Read("time,seq,rssi", kept, n => $"{n * Period:F2},{n % range},{Levels[n]:F2}", options);
            Assert.Null(Of(All).Lost);
            Assert.Equal(Received, Of(Received).Lost!.Slots);
        }
    }

    [Fact]
    public void AnOutageAcrossTheOnlyWrapIsFoundWithNoTimes()
    {
        int[] kept = Array.FindAll(All, n => n is < 4090 or >= 4110);
        Recording trace = Read("seq,rssi", kept, n => $"{n % 4096},{Levels[n]:F2}", Faded with { SamplePeriod = Period });
        Assert.Equal(kept, trace.Lost!.Slots);
    }

    /// <summary>Some of the pairs that change places lie across a wrap.</summary>
    [Theory]
    [InlineData(128)]
    [InlineData(1 << 16)]
    public void LatePacketsAreNoLosses(int range)
    {
        static int Swapped(int n) => n + (n % 64 == 63 ? 1 : 0) - (n % 64 == 0 && n > 0 ? 1 : 0);
        TraceOptions options = Faded with { SamplePeriod = Period };
        Assert.Null(Read("seq,rssi", All, n => $"{Swapped(n) % range},{Levels[n]:F2}", options).Lost);
    }

    [Fact]
    public void APauseOfTheSenderStretchesNoSlot()
    {
        static double Time(int n) => (n * Period) + (n >= 1000 ? 3000 : 0) + (n >= 3000 ? 5 : 0);
        Absences lost = Read("time,seq,rssi", Received, n => $"{Time(n):F2},{n},{Levels[n]:F2}", Faded).Lost!;
        Check.Relative(Period, lost.SamplePeriod, 1e-9);
        Assert.Equal(Received, lost.Slots);
    }

    [Fact]
    public void ASenderThatSleepsAfterEveryFewPacketsLeavesGaps()
    {
        static double Time(int n) => (n * Period) + (n / 20 * 1.8);
        Absences lost = Read("time,seq,rssi", Received, n => $"{Time(n):F2},{n},{Levels[n]:F2}", Faded).Lost!;
        Assert.All(All, n => Check.Near(Time(n), lost.SlotTimes[n], 1e-6));
    }

    [Fact]
    public void ALongOutageAcrossAWrapIsNoRestartOfACounterThatOftenTurns()
    {
        int[] kept = Array.FindAll(All, n => n is <= 1229 or >= 1330);
        Recording trace = Read("seq,rssi", kept, n => $"{n % 256},{Levels[n]:F2}", Faded with { SamplePeriod = Period });
        Assert.Equal(kept, trace.Lost!.Slots);
    }

    [Fact]
    public void RowsWithNoReadingAtTheEndsAreLostToo()
    {
        static string Cell(int n) => n is < 7 or >= Packets - 300 ? "-" : Any.Text($"{Levels[n]:F2}");
        Absences lost = Read("time,rssi", All, n => $"{n * Period:F2},{Cell(n)}", Faded).Lost!;
        Assert.Equal((307, Packets, 7), (lost.Count, lost.AllSlots, lost.Slots[0]));
        Check.Relative(Period, lost.SamplePeriod, 1e-9);
    }

    [Fact]
    public void ALogOfNumbersAloneHeedsItsTimes()
    {
        int[] kept = Array.FindAll(Received, n => n is < 1000 or >= 1300);
        Recording trace = Read("time,seq", kept, n => $"{n * Period:F2},{n % 256}", new());
        Assert.Equal(kept, Enumerable.Range(0, trace.Count).Where(n => trace.Power(n) == 1));
    }

    [Fact]
    public void ALogOfMarksCountsItsAbsentPacketsOrWarnsOfThem()
    {
        Recording Of(TraceOptions options) =>
            Read("time,seq,crc_ok", Received, n => $"{n * Period:F2},{n},{(n % 10 == 4 ? 0 : 1)}", options);
        Recording trace = Of(Faded);
        Assert.Equal(All.Select(n => n % 5 == 2 || n % 10 == 4 ? 0.0 : 1), Enumerable.Range(0, trace.Count).Select(trace.Power));
        Assert.Equal(0.2, Of(new()).AbsentShare);
    }

    /// <summary>Each outage is 12 timeouts of 5 s, after 100 replies that lie 1 s apart.</summary>
    [Fact]
    public void TheTimeoutsOfWindowsLastAsLongAsTheirStampsSay()
    {
        static int Second(int line) => (160 * (line / 112)) + (line % 112) + (4 * Math.Max(0, (line % 112) - 100));
        static string Line(int line) => line % 112 < 100 ? "Reply from a: bytes=32 time=1ms TTL=64" : "Request timed out.";
        IEnumerable<int> lines = Enumerable.Range(0, 548);
        SignalTrace trace = Log.Read(string.Join('\n', lines.Select(n => $"{TimeSpan.FromSeconds(Second(n)):c} {Line(n)}")));
        Assert.Equal((740, 1), (trace.Count, trace.SamplePeriod));
        Assert.All(Enumerable.Range(0, trace.Count), n => Assert.Equal(n % 160 < 100 ? 1 : 0, trace.PowerAt(n)));
        Assert.Contains(Log.Read(string.Join('\n', lines.Select(Line))).Recording.Warnings, each => each.Contains("too hopeful"));
    }

    [Fact]
    public void PingsStampsMayBeMilliseconds()
    {
        static string Reply(int n) => $"{1_709_632_800_000 + (200 * n)} 64 bytes from a: icmp_seq={n + 1} ttl=64 time=1 ms";
        Assert.Equal(0.2, Log.Read(string.Join('\n', Received.Select(Reply))).SamplePeriod);
    }

    private static Recording Read(string names, int[] packets, Func<int, FormattableString> row, TraceOptions options) =>
        Log.Read(string.Join('\n', packets.Select(row).Select(Any.Text).Prepend(names)), options).Recording;
}
