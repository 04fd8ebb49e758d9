using System.Text.Json.Nodes;
using FastFade.Core.Binding;
using FastFade.Core.Channels;
using FastFade.Logs.Replays;

namespace FastFade.Tests.Logs;

/// <summary>Replays of a logger that listens for 12 slots in every 100.</summary>
public class GapTests
{
    private const int Heard = 12, Cycle = 100, Pieces = 8000;
    private const double Period = 0.001, ThresholdDb = -5;

    private static readonly Channel Truth = Channel.Rayleigh(1, rate: 50);
    private static readonly Threshold Level = Threshold.FromEnvelope(Math.Pow(10, ThresholdDb / 20));
    private static readonly Channel Fitted = Fit("rssi", level => level);

    private static LoggedLevels Levels => Fitted.Origin!.Levels!;

    [Fact]
    public void TheFileKeepsTheGaps()
    {
        LoggedLevels read = LevelCoding.FromJson(JsonNode.Parse(LevelCoding.ToJson(Levels).ToJsonString())!);
        Assert.Equal(Levels.Codes, read.Codes);
        Assert.Equal(Enumerable.Range(1, Pieces - 1).Select(n => new LoggedLevels.Gap(n * Heard, Cycle - Heard)), read.Gaps);
    }

    /// <summary>Joined pieces would have about half of these runs. Each check is a false alarm once in 150,000.</summary>
    [Fact]
    public void WindowsAreCountedWithinThePieces()
    {
        FadeProblem problem = new(Truth, Level, 10 * Period, 10);
        DistributionOptions options = new() { Quantity = FadeQuantity.Longest };
        double exact = FadeTime.Distribution(problem, options).Exceeding(8 * Period).Value;
        options = options with { Method = DistributionMethod.Replay };
        Check.Unbiased(exact, FadeTime.Distribution(problem.WithChannel(Fitted), options).Exceeding(8 * Period), 0.1 * exact);
        Estimate threshold = FadeTime.Margin(Fitted, 10 * Period, 10, 8 * Period, exact, options).Threshold;
        Check.Unbiased(problem.Threshold, threshold, maxError: 0.03);
    }

    /// <summary>Joined pieces would have a new fade at one join in five. Each check is a false alarm once in 150,000.</summary>
    [Fact]
    public void NoFadeBeginsAtAGapsEnd()
    {
        FadeOptions options = new() { At = [5 * Period] };
        FadeStatistics exact = FadeTime.Fades(Truth, Level, Period, options);
        FadeStatistics seen = FadeTime.Fades(Fitted, Level, Period, options with { Method = FadeMethod.Replay });
        Check.Unbiased(exact.CrossingRate.Value, seen.CrossingRate, 0.05 * exact.CrossingRate.Value);
        Check.Unbiased(exact.Outage.Value, seen.Outage, 0.05 * exact.Outage.Value);
        Check.Unbiased(exact.Rows[0].Rate.Value, seen.Rows[0].Rate, 0.1 * exact.Rows[0].Rate.Value);

        // The counts at every threshold, which a margin takes, are another program for the same number.
        int code = Levels.ThresholdCode(Math.Pow(10, ThresholdDb / 20));
        Check.Relative(seen.Rows[0].Rate.Value * Period, ThresholdCounts.OfFades(Levels, faded: 6).At(code).Share.Value, 1e-9);
    }

    [Fact]
    public void AWindowThatNoPieceHoldsIsRefusedAndTheModelStillAnswers()
    {
        DistributionOptions options = new() { Quantity = FadeQuantity.Longest };
        Margin Of(DistributionOptions own) => FadeTime.Margin(Fitted, 20 * Period, 20, 3 * Period, 0.01, own);
        Check.Refused("horizon", () => Of(options with { Method = DistributionMethod.Replay }));
        Assert.NotNull(Of(options).LogCheck);
    }

    [Fact]
    public void GapsThatAreShortBesideAWindowHideNoWindow()
    {
        LoggedLevels.Gap[] gaps = [.. Enumerable.Range(1, 99).Select(n => new LoggedLevels.Gap(94 * n, 6))];
        LoggedLevels log = new(new short[9400], Period, 0, 0) { Gaps = gaps };
        Assert.Equal(9400 - 199, ThresholdCounts.OfWindows(log, slots: 200, faded: 11, FadeQuantity.Longest).Places);
        Assert.Equal(9400, ThresholdCounts.OfFades(log, faded: 150).Places);
        Assert.Equal(9400 - 99, ThresholdCounts.OfFades(log, faded: 1).Places);
    }

    [Fact]
    public void FadesUpToThePiecesLengthAndBeyondItAreCounted()
    {
        double[] times = [.. Enumerable.Range(0, 14).Select(slots => slots * Period)];
        FadeOptions options = new() { Method = FadeMethod.Replay, At = times };
        FadeStatistics seen = FadeTime.Fades(Fitted, Threshold.FromDb(-12), Period, options);
        Assert.All(seen.Rows, row => Assert.InRange(row.Rate.Value, row.Rate.Lower, row.Rate.Upper));
        Assert.True(seen.Rows[^1].Rate is { Value: 0, Upper: > 1 });
    }

    /// <summary>Joined pieces would have a fifth more bursts. The check is a false alarm once in 150,000.</summary>
    [Fact]
    public void ALogOfLossesKeepsItsGapsToo()
    {
        Channel fitted = Fit("lost", level => level < ThresholdDb ? 1 : 0);
        Assert.Equal(Levels.Gaps, fitted.Origin!.Levels!.Gaps);
        double exact = FadeTime.Fades(Truth, Level, Period, new() { At = [0] }).CrossingRate.Value;
        Estimate seen = new FadeLengths(fitted.Origin.Levels, threshold: 0).AtLeast(1).Fades.Share.Times(1 / Period);
        Check.Unbiased(exact, seen, 0.05 * exact);
    }

    [Fact]
    public void LongerSlotsKeepTheirTrueTimesAcrossAGap()
    {
        LoggedLevels log = new([0, 1, 2, 3, 4, 5, 6, 7, 8, 9], SamplePeriod: 1, 0, 0) { Gaps = [new(4, 1), new(7, 12)] };

        // The codes lie at the times 0 to 3, 5 to 7, and 20 to 22.
        LoggedLevels thinned = log.Thinned(3);
        Assert.Equal([0, 3, 5, 8], thinned.Codes);
        Assert.Equal([new(3, 4)], thinned.Gaps);
    }

    private static Channel Fit(string column, Func<double, double> cellOf)
    {
        double[] all = ReplayTests.LevelsOf(Truth, Period, Pieces * Cycle);
        IEnumerable<string> rows = Enumerable.Range(0, all.Length).Where(n => n % Cycle < Heard)
            .Select(n => Any.Text($"{n * Period:F3},{cellOf(all[n]):F2}"));
        return Log.Read(string.Join('\n', rows.Prepend($"time,{column}")), new() { Lost = LostPackets.Ignored }).Fit().Channel;
    }
}
