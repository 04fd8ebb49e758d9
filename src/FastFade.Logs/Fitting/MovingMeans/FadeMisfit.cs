using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Replays;

namespace FastFade.Logs.Fitting.MovingMeans;

/// <summary>Sets a channel's simulated fades beside a log's. That compares models which share no likelihood.</summary>
/// <remarks>
/// For runs of 1, 2, 4 and more slots, it compares the levels below which some shares of those runs lie throughout.
/// </remarks>
internal sealed class FadeMisfit
{
    /// <summary>The longest run, in slots of which this many make the time in which the fading's correlation halves.</summary>
    private const int LongestRun = 32, SlotsPerHalfLag = 8;

    /// <summary>
    /// A channel is simulated for this many users, each with a local mean of its own. A dozen of them lie in the rarest share.
    /// </summary>
    private const int Users = 4096, SlotsPerUser = 2 * LongestRun;

    /// <summary>
    /// A level is compared where this many runs lie below it, one after another. It counts in full from this many independent
    /// ones.
    /// </summary>
    private const double MinRuns = 10, FullEvents = 3;

    /// <summary>
    /// Some thirty levels are compared, so a share is off only beyond this many times the reach of the log's 95% interval. A
    /// count that is low by chance also has too small a spread, and a model that is too cautious does less harm, so that side
    /// takes more.
    /// </summary>
    private const double HopefulReaches = 1.25, CautiousReaches = 2.5;

    private static readonly double[] Shares = [0.003, 0.01, 0.03, 0.1, 0.3, 0.5];

    private readonly LoggedLevels log;
    private readonly (int Run, ReplayedLevel Level)[] points;

    /// <param name="levels">The log.</param>
    /// <param name="halfLag">The slots in which the correlation of its fading halves.</param>
    public FadeMisfit(LoggedLevels levels, double halfLag)
    {
        log = levels.Thinned(Math.Max(1, Math.Min((int)(halfLag / SlotsPerHalfLag), levels.Codes.Length / (Users / 4))));
        points =
        [
            .. from run in Enumerable.Range(0, int.Log2(LongestRun) + 1).Select(power => 1 << power)
               where run * LogCount.Stretches <= log.ForEvents(run).CountOfStarts(run) + run - 1
               let counts = ThresholdCounts.OfRuns(log, run)
               from level in Shares.Select(counts.LevelOf)
               where level?.Seen.Share.Value is < 1 and var share && share >= MinRuns * counts.ShareOfOne
               select (run, level),
        ];
    }

    public Result Of(Channel channel, CancellationToken cancellation)
    {
        LoggedLevels simulated = Simulate(channel, cancellation);
        List<(int Run, double LogDb, double GapDb, double Misfit, double Weight)> gaps = [];
        foreach (var ofRun in points.GroupBy(point => point.Run, point => point.Level))
        {
            var counts = ThresholdCounts.OfRuns(simulated, ofRun.Key);
            foreach (var (decibels, (seen, events)) in ofRun)
            {
                // The runs at or below a rounded level are those that truly lie below half a step more.
                double level = decibels.Value + (log.StepDb / 2);
                Estimate model = counts.At(LoggedLevels.CodeOf(level, log.ReferenceDb) + 1).Share;
                double gap = counts.LevelOf(seen.Value)!.Decibels.Value - level;
                double misfit = Math.Min(Math.Abs(gap) / SteadyMisfit.LargeDb, BeyondChance(seen, model));
                gaps.Add((ofRun.Key, level, gap, misfit, Math.Min(1, events / FullEvents)));
            }
        }

        string[] warnings =
        [
            .. gaps.Where(each => each is { Misfit: > 1, GapDb: > 0 }).OrderByDescending(each => each.GapDb).Take(1)
            .Select(worst =>
                $"The log's fades are deeper than the model's. Those of {Require.Show(worst.Run * log.SamplePeriod, 3)} s reach "
                + $"{Require.Show(worst.LogDb, 4)} dB as often as the model's reach {Require.Show(worst.LogDb + worst.GapDb, 4)} "
                + "dB. A margin from this fit is checked against the log, and other answers may be too hopeful."),
        ];
        double squares = gaps.Sum(each => each.Weight * each.GapDb * each.GapDb);
        double rms = gaps.Count > 0 ? Math.Sqrt(squares / gaps.Sum(each => each.Weight)) : 0;
        return new(rms, gaps.Exists(each => each.Misfit > 1), warnings);
    }

    /// <summary>Above 1 where the log's share clearly differs from the model's, on the scale of their logarithms.</summary>
    private static double BeyondChance(Estimate seen, Estimate model) => seen.Value > model.Value
        ? Math.Log(seen.Value / model.Upper) / (HopefulReaches * Math.Log(seen.Value / seen.Lower))
        : Math.Log(model.Lower / seen.Value) / (CautiousReaches * Math.Log(seen.Upper / seen.Value));

    private LoggedLevels Simulate(Channel channel, CancellationToken cancellation)
    {
        ChannelStream first = new(channel, log.SamplePeriod, new() { Output = StreamOutput.Levels });
        short[] codes = new short[Users * SlotsPerUser];
        double[] powers = new double[SlotsPerUser];
        for (int user = 0; user < Users; user++)
        {
            cancellation.ThrowIfCancellationRequested();
            first.ForUser(user).Read(powers);
            for (int slot = 0; slot < SlotsPerUser; slot++)
            {
                codes[(user * SlotsPerUser) + slot] = LoggedLevels.CodeOf(10 * Math.Log10(powers[slot]), log.ReferenceDb);
            }
        }

        LoggedLevels.Gap[] betweenUsers =
            [.. Enumerable.Range(1, Users - 1).Select(user => new LoggedLevels.Gap(user * SlotsPerUser, int.MaxValue))];
        return new(codes, log.SamplePeriod, log.ReferenceDb, StepDb: 0) { Gaps = betweenUsers };
    }

    /// <param name="RmsDb">The root mean square of the gaps between the levels.</param>
    /// <param name="IsMisfit">Whether any is both large and significant.</param>
    /// <param name="Warnings">That of the largest such gap on the hopeful side.</param>
    public sealed record Result(double RmsDb, bool IsMisfit, string[] Warnings);
}
