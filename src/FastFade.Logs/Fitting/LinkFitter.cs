using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Likelihoods;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting;

/// <summary>Fits a channel that may have a spectrum and a drifting mean, and chooses what the caller left open.</summary>
internal sealed class LinkFitter(
    Recording trace, TraceMoments moments, FitOptions options, ILinkStatistics statistics, ProgressMeter meter)
{
    /// <summary>The pairs of a model and a spectrum that are shown.</summary>
    private const int MaxShown = 5;

    /// <summary>Each half-sample chooses among this many best fits. A BIC 10 above the best is very strong evidence.</summary>
    private const int MaxRivals = 3, CloseScore = 10;

    /// <summary>The step that the levels were rounded to, or 0. Only rounding in dB is allowed for.</summary>
    private readonly double stepDb = trace.Unit == LevelUnit.Db ? Quantisation.Of(trace, moments.Repeats)?.Step ?? 0 : 0;

    private IReadOnlyList<ChannelModel> Models => options.ChoosesModel ? EquivalentShape.Models : [options.Model];

    private SpectrumShape[] Families => options.Spectrum is null or FitSpectrum.Auto
        ? Enum.GetValues<SpectrumShape>()
        : [LinkSettings.Shape.Parse(options.Spectrum.Word())];

    public ChannelFit Run()
    {
        Require.That(
            Models.All(EquivalentShape.Models.Contains), nameof(options.Spectrum), "The iq model has none. Give another model.");
        ModelSelection selection = new(new(trace), stepDb, isAsRead: true, Models, meter.Cancellation);
        FadingFit[] ranked = selection.Rank(Families, options.Threads, meter.Cancellation);
        meter.Report(0.25);

        var (drift, steadyMisfit) = options.ChoosesModel ? Drift(selection, ranked[0]) : (null, 0);
        if (drift is not null)
        {
            selection = drift.Fading;
            ranked = selection.Rank(Families, options.Threads, meter.Cancellation);
        }

        meter.Report(0.5);
        FadingFit[][] halves = FitHalves(selection, ranked);
        meter.Report(0.75);

        // Each half-sample picks its own model, so a margin's error includes the uncertainty of that choice. A parameter's error
        // must come from one model, the best.
        bool isLognormal = drift?.LognormalMisfit <= 1;
        Channel ChannelOf(FadingFit fit, int half) => drift?.Over(fit, half, isLognormal) ?? fit.ToChannel();
        Channel[] chosen = [.. halves.Select((rivals, half) => ChannelOf(rivals.MinBy(fit => fit.Score)!, half))];
        FitOrigin origin = new(chosen[1..], AreHalves: true, trace.Duration);
        Channel channel = chosen[Halves.Whole].From(origin);
        FadingFit[] ofBest = Array.ConvertAll(halves, rivals => rivals[0]);
        var (parameters, values) =
            Estimates([.. ofBest.Select(ChannelOf)], ofBest, drift, origin, selection.EdgeError(ranked[0].Spectrum));

        Recording fading = selection.Series.Trace;
        FitDiagnostics ofFading =
            new(fading, drift is null ? moments : new(fading), ranked[0].ToChannel(), statistics, meter.Cancellation);
        FitDiagnostics diagnostics = new(trace, moments, channel, statistics, meter.Cancellation) { RoundingDb = stepDb };
        FitComparison[] comparisons = diagnostics.Run(options.ComparesFades, ofFading);
        meter.Finish();
        return new(channel, parameters, values)
        {
            Method = "whittle",
            Comparisons = comparisons,
            TraceMeanPower = moments.Power.Mean,
            LocalMeanWindow = drift?.Window,
            Candidates = [.. FadingCandidates(ranked), .. options.ChoosesModel ? LawCandidates(steadyMisfit, drift) : []],
            Warnings =
            [
                .. trace.Warnings,
                .. new LinkWarnings(selection, ranked[0], hasDrift: drift is not null).All(stepDb > 0 ? 0 : moments.Repeats),
            ],
        };
    }

    /// <summary>The trace's drift if it has one, and the misfit of a steady channel.</summary>
    private (LocalMeanFit? Drift, double Misfit) Drift(ModelSelection steady, FadingFit best)
    {
        double ofDrift = SteadyMisfit.OfDrift(steady.Series, best);
        double worst = Math.Max(ofDrift, SteadyMisfit.OfLaw(steady, steady.BestShape));
        if (worst <= 1 || trace.Count < LocalMeanFit.MinSamples)
        {
            return (null, worst);
        }

        // A misfit of the distribution counts as drift only if removing the local mean cures it.
        ModelSelection SelectionOf(LevelSeries series) => new(series, stepDb, isAsRead: false, Models, meter.Cancellation);
        var drift = LocalMeanFit.Of(steady.Series, SelectionOf, meter.Cancellation);
        return ofDrift > 1 || SteadyMisfit.OfLaw(drift.Fading, drift.Fading.BestShape) <= 1 ? (drift, worst) : (null, ofDrift);
    }

    /// <summary>The best fit and its close rivals, for the whole trace and then for each half of it.</summary>
    private FadingFit[][] FitHalves(ModelSelection selection, FadingFit[] ranked)
    {
        FadingFit[] rivals = [.. ranked.Take(MaxRivals).Where(fit => fit.Score - ranked[0].Score < CloseScore)];
        var halves = new FadingFit[Halves.Stretches][];
        Workers.ForEach(
            halves.Length,
            options.Threads,
            (_, half) =>
                halves[half] = half == Halves.Whole ? rivals : Array.ConvertAll(rivals, fit => selection.Refit(fit, (int)half)),
            meter.Cancellation);
        return halves;
    }

    private static IEnumerable<FitCandidate> FadingCandidates(FadingFit[] ranked) =>
        ranked.Take(ranked.Length > 1 ? MaxShown : 0)
        .Select((fit, place) => new FitCandidate("fading", fit.Name, fit.Score - ranked[0].Score, isChosen: place == 0));

    private static IEnumerable<FitCandidate> LawCandidates(double steadyMisfit, LocalMeanFit? drift)
    {
        const string Choice = "local-mean";
        yield return new(Choice, "steady", steadyMisfit, isChosen: drift is null);
        if (drift?.LognormalMisfit is { } misfit)
        {
            yield return new(Choice, "lognormal", misfit, isChosen: misfit <= 1);
            yield return new(Choice, "quantiles", 0, isChosen: misfit > 1);
        }
    }

    /// <summary>Each parameter, with its error from the halves.</summary>
    private static (Parameter[], Estimate[]) Estimates(
        Channel[] channels, FadingFit[] halves, LocalMeanFit? drift, FitOrigin origin, double edgeError)
    {
        Parameter scaleParameter = halves[0].Spectrum.Parameter;
        Parameter? shape = ChannelSettings.ShapeOf(channels[0].Model)?.Parameter;
        Parameter?[] present = [Parameter.MeanPower, scaleParameter, shape, drift is null ? null : Parameter.ShadowingDb];
        Parameter[] parameters = [.. present.OfType<Parameter>()];
        double ValueIn(int half, Parameter parameter) => parameter switch
        {
            Parameter.ShadowingDb => drift!.DeviationDb(half),
            _ when parameter == scaleParameter => halves[half].Spectrum.DopplerScale,
            _ => channels[half].Get(parameter),
        };

        // A power and a Doppler scale have symmetric errors in their logarithms. K and σ can be 0, so they stay linear.
        Estimate Of(Parameter parameter)
        {
            bool isScale = parameter == Parameter.MeanPower || parameter == scaleParameter;
            double value = ValueIn(Halves.Whole, parameter);
            double Change(int half) => isScale ? Math.Log(ValueIn(half, parameter) / value) : ValueIn(half, parameter) - value;
            double ofHalves = origin.Error(Enumerable.Range(1, origin.Replicates.Count).Select(Change));
            double error = double.Hypot(ofHalves, parameter == scaleParameter ? edgeError : 0);
            double reach = origin.Reach * error;
            NumberSetting range = ChannelSettings.Of(parameter);
            return isScale
                ? new(value, value * error, value * Math.Exp(-reach), value * Math.Exp(reach))
                : new(value, error, Math.Max(range.Min, value - reach), Math.Max(value, Math.Min(range.Max, value + reach)));
        }

        return (parameters, Array.ConvertAll(parameters, Of));
    }
}
