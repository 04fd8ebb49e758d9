using FastFade.Core.Checks;
using FastFade.Core.Special;
using FastFade.Estimators.Methods;
using FastFade.Estimators.Replays;
using FastFade.Logs.Replays;

namespace FastFade.Estimators.Margins;

/// <summary>What a fitted channel's own log says of the threshold that the model gave.</summary>
/// <remarks>
/// The log contradicts the model where it reaches a level more often than the model allows, beyond the interval of its count.
/// That is tested at the requirement itself, or else at the rarest one that the log can show. So few events reveal only a gross
/// fault, and so it is tested at commoner ones too.
/// </remarks>
internal sealed record LogVerdict
{
    /// <summary>A log of 20,000 samples has 999.05 windows of 20, and still shows one window in a thousand.</summary>
    public const double NearlyOne = 0.95;

    /// <summary>Each further test has this many times the events, up to a number that shows a fault of about 1 dB.</summary>
    private const double Ladder = 6, AmpleEvents = 50;

    /// <summary>
    /// A user asks several questions of one log, and each has up to three tests. So the model's count must lie this many times
    /// the reach of the log's 95% interval below the log's, in logarithms. Chance does that in about 0.3% of the tests.
    /// </summary>
    private const double Reaches = 1.4;

    /// <summary>A test of its own choosing keeps below this share of the windows, where a tail no longer shows.</summary>
    private const double MaxShare = 0.5;

    /// <summary>A smaller shortfall, beyond the levels' rounding, is within what a fit can be expected to reach.</summary>
    private const double MinShortfallDb = 0.3;

    /// <summary>
    /// Where the log should hold this many events, no answer lies further above its replay than this, significant or not. A true
    /// model is seldom moved by that, and a false one that the test misses can do little harm (Efron and Morris, 1972).
    /// </summary>
    private const double EventsThatLimit = 2, MaxAboveReplayDb = 1;

    /// <summary>From this many events, the answer's interval reaches to the replay even where the model passes.</summary>
    private const double EventsThatWiden = 10;

    /// <summary>
    /// The model's runs aim at this many hits, within some paths and samples. Its error is then far below the log's.
    /// </summary>
    private const double ModelHits = 200, MinPaths = ReplayEstimator.RoughPaths, MaxPaths = 2e6, MaxSamples = 2e8;

    /// <summary>The error of a search for the model's threshold beside the log's. It leaves that within about 0.1 dB.</summary>
    private const double RoughError = 0.05;

    /// <summary>Null where there is no log, or it can show nothing like the requirement.</summary>
    public LogCheck? Check { get; private init; }

    /// <summary>The log's own threshold, where that is to be the answer.</summary>
    public ReplayedLevel? Answer { get; private init; }

    /// <summary>The least error of the answer, and the least reach of its interval, by how much the log's parts differ.</summary>
    public double ErrorDb { get; private init; }

    /// <inheritdoc cref="ErrorDb"/>
    public double ReachDb { get; private init; }

    public string[] Warnings { get; private init; } = [];

    /// <param name="asked">The requirement.</param>
    /// <param name="modelDbm">The model's threshold for it.</param>
    /// <param name="cancellation">Stops the work.</param>
    public static LogVerdict Of(Requirement asked, double modelDbm, CancellationToken cancellation)
    {
        if (asked.ShownByLog() is not { } shown || shown.CountsIn(LogSlots.LogOf(shown.Problem)) is not { } counts)
        {
            return new();
        }

        double own = asked.Target / shown.TargetPerShare;

        // Lost packets that alone exceed the requirement put its threshold below all that came.
        (double Share, ReplayedLevel? Level) ofLost = (counts.ShareAtFloor, own < counts.ShareAtFloor ? counts.AtFloor() : null);
        (double Share, ReplayedLevel Level)[] tests =
        [
            .. Shares(own, counts, shown.IsRate).Select(share => (Share: share, Level: counts.LevelOf(share))).Prepend(ofLost)
                .Where(test => test.Level is not null).Select(test => (test.Share, test.Level!)),
        ];
        if (tests.Length == 0)
        {
            return new();
        }

        ReplayedLevel? ofAsked = ReferenceEquals(shown, asked) && tests[0].Share == own ? tests[0].Level : null;
        double events = own / counts.ShareOfOne;
        double aboveReplay = modelDbm - ofAsked?.Decibels.Value ?? 0;
        double halfStepDb = shown.Problem.Channel.Origin!.Levels!.StepDb / 2;
        double errorDb = tests[^1].Level.ExcessErrorDb;
        LogCheck? rarest = null;
        bool isTooCautious = false;
        foreach (var (share, level) in tests)
        {
            Requirement tested = Rough(shown, share);
            if (ModelShare(tested, level.Decibels.Value + halfStepDb, cancellation) is not { } expected)
            {
                continue;
            }

            LogCheck check = new(level.Decibels, level.Seen.Share.Value / counts.ShareOfOne, expected / counts.ShareOfOne);
            rarest ??= check;
            isTooCautious |= expected > level.Seen.Share.Upper;
            var (seen, _, lower, _) = level.Seen.Share;
            if (expected >= seen * Math.Pow(lower / seen, Reaches))
            {
                continue;
            }

            // Where the model reaches the test's share at no threshold, the answer must still lie at or below the log's level.
            double testedDbm = ReferenceEquals(level, ofAsked) ? modelDbm : ModelDbm(tested, cancellation) ?? modelDbm;
            double decibels = testedDbm - level.Decibels.Value;
            if (decibels < MinShortfallDb + halfStepDb)
            {
                continue;
            }

            bool followsLog = ofAsked is not null && aboveReplay >= decibels;
            check.ShortfallDb = followsLog ? aboveReplay : decibels;
            errorDb = Math.Max(errorDb, level.Decibels.Error);
            return new()
            {
                Check = check,
                Answer = followsLog ? ofAsked : null,
                ErrorDb = errorDb,
                ReachDb = Gaussian.Quantile975 * errorDb,
                Warnings = [Contradiction(check, shown.IsRate, followsLog)],
            };
        }

        rarest?.ShortfallDb = events >= EventsThatLimit ? Math.Max(0, aboveReplay - MaxAboveReplayDb) : 0;
        double gapDb = events >= EventsThatWiden ? Math.Abs(aboveReplay - rarest?.ShortfallDb ?? 0) : 0;
        double reachDb = Math.Max(Gaussian.Quantile975 * errorDb, gapDb);
        if (isTooCautious || rarest?.ShortfallDb > 0)
        {
            // The model's own error means little once the log disagrees with it, so the interval takes in the log's.
            double fromReplay = Math.Abs(aboveReplay - rarest!.ShortfallDb);
            reachDb = Math.Max(reachDb, double.Hypot(fromReplay, Gaussian.Quantile975 * rarest.LevelDbm.Error));
        }

        return new() { Check = rarest, ErrorDb = reachDb / Gaussian.Quantile975, ReachDb = reachDb };
    }

    /// <summary>The shares of the log's places at which to test, from the rarest on.</summary>
    private static IEnumerable<double> Shares(double own, ThresholdCounts counts, bool isRate)
    {
        // One more event than the lost packets make is the first whose level is known.
        double rarest = counts.ShareAtFloor + counts.ShareOfOne;
        double share = own >= NearlyOne * rarest && (isRate || own < 1) ? own : rarest;
        yield return share;
        for (share *= Ladder; share <= Math.Min(MaxShare, AmpleEvents * counts.ShareOfOne); share *= Ladder)
        {
            yield return share;
        }
    }

    /// <summary>The requirement of some share, for the default method.</summary>
    private static Requirement Rough(Requirement shown, double share)
    {
        RunOptions options = shown.Options is DistributionOptions { Quantity: var quantity }
            ? new DistributionOptions { Quantity = quantity }
            : new FadeOptions();
        return shown with { Target = share * shown.TargetPerShare, Options = ReplayEstimator.Rough(options, shown.Options) };
    }

    /// <summary>The model's share at a level. Null where no method takes it.</summary>
    private static double? ModelShare(Requirement tested, double levelDbm, CancellationToken cancellation)
    {
        double most = Math.Min(MaxPaths, MaxSamples / tested.Problem.Slots);
        double paths = tested.IsRate ? MinPaths : Math.Min(most, Math.Max(MinPaths, ModelHits / tested.Target));
        Requirement sampled = tested with { Options = tested.Options with { Paths = (long)paths } };
        double envelope = Math.Pow(10, levelDbm / 20);
        return ReplayEstimator.UnlessRefused<double?>(() => sampled.At(envelope, cancellation).Value.Value)
            / tested.TargetPerShare;
    }

    /// <summary>The model's threshold for a requirement. Null where it has none.</summary>
    private static double? ModelDbm(Requirement tested, CancellationToken cancellation)
    {
        Requirement rough = tested with { Options = tested.Options with { Paths = null, RelativeError = RoughError } };
        return ReplayEstimator.UnlessRefused(() => MarginSearches.Find(rough, new(null, cancellation))) is { } found
            ? 20 * Math.Log10(new ThresholdScale(tested.Problem).At(found.There.X).Threshold)
            : null;
    }

    private static string Contradiction(LogCheck check, bool isRate, bool followsLog)
    {
        string shortfall = Require.Show(check.ShortfallDb, 2);
        string events = isRate ? "such fades" : "windows with such a fade";
        return $"The log contradicts the model: it has {Require.Show(check.Count, 3)} {events} "
            + $"at {Require.Show(check.LevelDbm.Value, 4)} dBm, where the model expects {Require.Show(check.ModelCount, 2)}. "
            + (followsLog
                ? $"So the threshold is the log's own, which lies {shortfall} dB below the model's."
                : $"The model is {shortfall} dB too hopeful there, and its threshold was lowered by as much. At a rarer fade its "
                    + "fault may be larger still.");
    }
}
