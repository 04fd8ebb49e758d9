using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Recordings;
using FastFade.Logs.Replays;

namespace FastFade.Logs.Fitting;

/// <summary>Finds a Rayleigh channel and a threshold that have the losses and the bursts of a log with no levels.</summary>
/// <remarks>
/// The share of the packets that are lost gives the threshold, and the mean length of a burst the pace. The law of those lengths
/// then chooses the spectrum, and any shadowing, which makes a few bursts far longer than the rest.
/// </remarks>
internal sealed class LossFitter
{
    /// <summary>Fewer bursts would leave both numbers uncertain by over a half.</summary>
    private const int MinBursts = 3;

    /// <summary>
    /// The searches' precision in logarithms, and their ranges: a threshold's in nepers, and a half-time's in slots.
    /// </summary>
    private const double Precision = 1e-3, FarthestThreshold = 20, LongestHalfTime = 1e8;

    /// <summary>The least share of the bursts that a model is taken to have in one group, which keeps its score finite.</summary>
    private const double MinShare = 1e-30;

    /// <summary>
    /// Several lengths are tested, so the log's whole interval must lie this many times above the model's rate.
    /// </summary>
    private const double ClearExcess = 1.5;

    /// <summary>The deviations of shadowing that are tried lie this far apart, up to this many of them.</summary>
    private const int ShadowingStepDb = 5, ShadowingSteps = 4;

    private readonly Recording trace;
    private readonly FitOptions options;
    private readonly ILinkStatistics statistics;
    private readonly ProgressMeter meter;
    private readonly LoggedLevels losses;
    private readonly FadeLengths bursts;
    private readonly Estimate outage, beginning;

    /// <summary>The lengths at which the bursts are counted: 1, 2, 4 and so on.</summary>
    private readonly int[] lengths;

    public LossFitter(Recording trace, FitOptions options, ILinkStatistics statistics, ProgressMeter meter)
    {
        Require.That(
            options.ChoosesModel || options.Model == default,
            nameof(options.Model),
            "A log of losses alone shows no law of the levels. Leave the model out.");
        this.trace = trace;
        this.options = options;
        this.statistics = statistics;
        this.meter = meter;
        losses = LevelGrid.OfLosses(trace);
        bursts = new(losses, threshold: 0);
        var (fades, slots) = bursts.AtLeast(1);
        outage = slots.Share;
        beginning = fades.Share;
        lengths = [.. Enumerable.Range(0, int.Log2(Math.Max(1, bursts.Longest)) + 1).Select(power => 1 << power)];
        Require.That(
            Bursts >= MinBursts,
            nameof(trace),
            $"The log has {Bursts} bursts of losses, and a fit needs at least {MinBursts}. Record for longer.");
    }

    private double Bursts => Math.Round(beginning.Value * losses.SlotsAfter(1));

    private double Period => trace.SamplePeriod;

    public ChannelFit Run()
    {
        Trial[] ranked = [.. Trials().OrderBy(trial => trial.Score)];
        Trial best = ranked[0];
        double meanLength = outage.Value / beginning.Value;
        double lengthError = bursts.MeanLengthError / meanLength;
        Trial commoner = Matched(
            best.Spectrum.Family, best.ShadowingDb, outage.Value + Math.Min(outage.Error, (1 - outage.Value) / 2), meanLength);
        Trial longer = Matched(best.Spectrum.Family, best.ShadowingDb, outage.Value, meanLength * Math.Exp(lengthError));

        // The threshold stays where it is, so a replicate has its own in the form of another power.
        Channel Replicate(Trial trial) =>
            ChannelOf(trial.Spectrum, trial.ShadowingDb, Math.Pow(best.Threshold / trial.Threshold, 2));
        double thresholdDb = 20 * Math.Log10(best.Threshold);
        FitOrigin origin = new([Replicate(commoner), Replicate(longer)], AreHalves: false, trace.Duration)
        {
            Levels = losses with { ReferenceDb = thresholdDb },
        };
        Estimate Of(Func<Trial, double> value) => ParameterErrors.OfScale(
            value(best), origin.Error([Math.Log(value(commoner) / value(best)), Math.Log(value(longer) / value(best))]), origin);
        Parameter[] parameters = [Parameter.Threshold, best.Spectrum.Parameter, Parameter.ShadowingDb];
        Estimate[] values =
        [
            Of(trial => trial.Threshold), Of(trial => trial.Spectrum.DopplerScale),
            Estimate.Within(best.ShadowingDb, ShadowingStepDb / 2.0, LinkSettings.ShadowingDb.Max),
        ];
        int shown = best.ShadowingDb > 0 ? parameters.Length : parameters.Length - 1;
        double entering = Rate(best, length: 1);
        Estimate meanTime = Estimate.Around(meanLength, meanLength * lengthError).Times(Period);
        FitComparison[] comparisons =
        [
            new(FitStatistic.Outage, thresholdDb, outage, statistics.Outage(best.Channel, best.Threshold, meter.Cancellation)),
            new(FitStatistic.FadeLength, thresholdDb, meanTime, Period * outage.Value / entering),
            new(FitStatistic.FadeRate, thresholdDb, beginning.Times(1 / Period), entering / Period),
        ];
        meter.Finish();
        return new(best.Channel.From(origin), parameters[..shown], values[..shown])
        {
            Method = "bursts",
            Comparisons = comparisons,
            TraceMeanPower = 1,
            Candidates =
                [.. ranked.Select(trial => new FitCandidate("fading", trial.Name, trial.Score - best.Score, trial == best))],
            Warnings =
            [
                .. trace.Warnings,
                .. Warning.When(
                    best.Spectrum.IsOnBound,
                    "The losses are about independent, or even further apart, so the channel may be any amount faster than "
                    + "this."),
                .. LongBursts(best),
            ],
        };
    }

    private static Channel ChannelOf(SpectrumFit spectrum, double shadowingDb, double power)
    {
        Channel fading = spectrum.Link.Spectrum is { } smooth
            ? Channel.Rayleigh(power, smooth)
            : Channel.Rayleigh(power, spectrum.DopplerScale);
        return shadowingDb > 0 ? fading.WithShadowing(shadowingDb) : fading;
    }

    /// <summary>Each family with no shadowing, and then the best with more and more, for as long as that helps.</summary>
    private List<Trial> Trials()
    {
        SpectrumShape[] families = options.Spectrum is null or FitSpectrum.Auto
            ? [SpectrumShape.Exponential, SpectrumShape.Clarke]
            : [LinkSettings.Shape.Parse(options.Spectrum.Word())];
        Trial Scored(SpectrumShape family, double shadowingDb)
        {
            Trial trial = Matched(family, shadowingDb, outage.Value, outage.Value / beginning.Value);
            int extra = (family == SpectrumShape.Exponential ? 0 : 1) + (shadowingDb > 0 ? 1 : 0);
            return trial with { Score = Deviance(trial) + (extra * Math.Log(Bursts)) };
        }

        List<Trial> trials = [.. families.Select(family => Scored(family, shadowingDb: 0))];
        Trial last = trials[0];
        for (int step = 1; step <= ShadowingSteps && (step > 1 || LongBursts(last).Length > 0); step++)
        {
            meter.Report((double)step / (ShadowingSteps + 1));
            trials.Add(Scored(families[0], step * ShadowingStepDb));
            if (trials[^1].Score > last.Score)
            {
                break;
            }

            last = trials[^1];
        }

        return trials;
    }

    /// <summary>The channel of a power of 1 that has some outage, and bursts of some mean length in slots.</summary>
    private Trial Matched(SpectrumShape family, double shadowingDb, double share, double meanLength)
    {
        static double Solve(double low, double high, Func<double, bool> isBelow)
        {
            var (below, above) = Bisection.Narrow(low, high, x => isBelow(Math.Exp(x)), (from, to) => to - from < Precision);
            return Math.Exp((below + above) / 2);
        }

        SpectrumFit SpectrumOf(double halfTime) => new(family, halfTime, Noise: 0, Deviance: 0, IsOnBound: false);
        Channel anyPace = ChannelOf(SpectrumOf(Period), shadowingDb, power: 1);
        double threshold = Solve(
            -FarthestThreshold, FarthestThreshold, envelope => statistics.Outage(anyPace, envelope, meter.Cancellation) < share);
        Trial TrialOf(double halfTime) => new(SpectrumOf(halfTime), shadowingDb, threshold);
        double shortest = SpectrumFit.MinHalfTime(family, Period);
        bool IsTooFast(double halfTime) => Rate(TrialOf(halfTime), length: 1) > share / meanLength;
        double found = Solve(Math.Log(shortest), Math.Log(LongestHalfTime * Period), IsTooFast);
        return new(SpectrumOf(found) with { IsOnBound = found < shortest * (1 + Precision) }, shadowingDb, threshold);
    }

    /// <summary>The chance that a burst of at least some length begins at a slot.</summary>
    private double Rate(Trial trial, int length) =>
        Period * statistics.FadeRate(trial.Channel, trial.Threshold, Period, length, meter.Cancellation);

    /// <summary>−2 times the log-likelihood of the bursts' lengths, which are grouped by powers of two.</summary>
    private double Deviance(Trial trial)
    {
        double[] model = [.. lengths.Select(length => Rate(trial, length)), 0];
        double[] seen = [.. lengths.Select(length => bursts.AtLeast(length).Fades.Share.Value * trace.Count), 0];
        double Term(int group) =>
            (seen[group] - seen[group + 1]) * Math.Log(Math.Max(MinShare, (model[group] - model[group + 1]) / model[0]));
        return -2 * Enumerable.Range(0, lengths.Length).Sum(Term);
    }

    /// <summary>The warning where the log has clearly more long bursts than a trial's channel.</summary>
    private string[] LongBursts(Trial trial)
    {
        foreach (int length in lengths.Skip(1).Reverse())
        {
            Estimate seen = bursts.AtLeast(length).Fades.Share;
            double expected = Rate(trial, length);
            if (seen.Lower > ClearExcess * expected)
            {
                return
                [
                    $"The log has {Require.Show(seen.Value * trace.Count)} bursts of {length} losses or more, where the channel "
                    + $"expects {Require.Show(expected * trace.Count, 2)}. For long bursts, use --method replay.",
                ];
            }
        }

        return [];
    }

    private sealed record Trial(SpectrumFit Spectrum, double ShadowingDb, double Threshold)
    {
        /// <summary>The Bayesian information criterion, up to a constant.</summary>
        public double Score { get; init; }

        public Channel Channel => ChannelOf(Spectrum, ShadowingDb, power: 1);

        public string Name => $"rayleigh {Spectrum.Family.Word()}" + (ShadowingDb > 0 ? $", {ShadowingDb} dB of shadowing" : "");
    }
}
