using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Fitting.MovingMeans;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting;

/// <summary>Fits a channel that may have a spectrum and a drifting mean, and chooses what the caller left open.</summary>
internal sealed class LinkFitter(FitJob job)
{
    /// <summary>The pairs of a model and a spectrum that are shown.</summary>
    private const int MaxShown = 5;

    /// <summary>Each half-sample chooses among this many best fits. A BIC 10 above the best is very strong evidence.</summary>
    private const int MaxRivals = 3, CloseScore = 10;

    /// <summary>
    /// A model whose local mean moves costs more to use, so its fades must miss the log's by only this share as much.
    /// </summary>
    private const double ClearlyNearer = 0.7;

    /// <summary>Fading about a local mean that has less than this share of the levels' variance is a logger's noise.</summary>
    private const double MinFadingShare = 0.02;

    private readonly Recording trace = job.Trace;
    private readonly FitOptions options = job.Options;
    private readonly ProgressMeter meter = job.Meter;
    private readonly double stepDb = job.StepDb;

    private IReadOnlyList<ChannelModel> Models => options.ChoosesModel ? EquivalentShape.Models : [options.Model];

    public ChannelFit Run()
    {
        Require.That(
            Models.All(EquivalentShape.Models.Contains),
            trace.FloorDb is null ? nameof(options.Spectrum) : "Lost",
            "The iq model does not take it. Give another model.");
        ModelSelection selection = new(job.Series, stepDb, isAsRead: true, Models, meter.Cancellation);
        FadingFit[] ranked = selection.Rank(job.Families, options.Threads, meter.Cancellation);
        meter.Report(0.25);
        var (drift, steadyMisfit) = options.ChoosesModel ? Drift(selection, ranked[0]) : (null, 0);
        if (drift is not null)
        {
            selection = drift.Fading;
            ranked = selection.Rank(job.Families, options.Threads, meter.Cancellation);
        }

        meter.Report(0.5);
        bool isLognormal = drift?.LognormalMisfit <= 1;
        Channel ChannelOf(FadingFit fit, int half) => drift?.Over(fit, half, isLognormal) ?? fit.ToChannel();
        LevelModel best =
            new(ranked[0].Name, half => ChannelOf(half == Halves.Whole ? ranked[0] : selection.Refit(ranked[0], half), half));
        Recording fading = selection.Series.Trace;
        FitDiagnostics ofFading =
            new(fading, drift is null ? job.Moments : new(fading), ranked[0].ToChannel(), job.Statistics, meter.Cancellation);
        FitComparison[] comparisons = job.Diagnostics(best.Whole).Run(options.ComparesFades, ofFading);
        string[] tableWarnings = TableWarnings.Of(comparisons);
        bool isDoubted = tableWarnings.Length > 0 || SteadyMisfit.OfLaw(selection, ranked[0].Shape) > 1;
        var (rival, ofFades, fadeWarnings) = options.ChoosesModel && trace.FloorDb is null
            ? Rival(best, selection.Series, hasDrift: drift is not null, isDoubted)
            : (null, [], []);
        if (rival is not null)
        {
            return rival;
        }

        // Each half-sample picks its own model, so a margin's error includes the uncertainty of that choice. A parameter's error
        // must come from one model, the best.
        FadingFit[][] halves = FitHalves(selection, ranked);
        meter.Report(0.75);
        Channel[] chosen = [.. halves.Select((rivals, half) => ChannelOf(rivals.MinBy(fit => fit.Score)!, half))];
        FitOrigin origin = job.Origin(chosen[1..], areHalves: true);
        FadingFit[] ofBest = Array.ConvertAll(halves, rivals => rivals[0]);
        var (parameters, values) =
            Estimates([.. ofBest.Select(ChannelOf)], ofBest, drift, origin, selection.EdgeError(ranked[0].Spectrum));
        meter.Finish();
        return new(chosen[Halves.Whole].From(origin), parameters, values)
        {
            Method = "whittle",
            Comparisons = comparisons,
            TraceMeanPower = job.Moments.Power.Mean,
            LocalMeanWindow = drift?.Window,
            Candidates =
                [.. FadingCandidates(ranked), .. ofFades, .. options.ChoosesModel ? LawCandidates(steadyMisfit, drift) : []],
            Warnings =
            [
                .. trace.Warnings,
                .. new LinkWarnings(selection, ranked[0], hasDrift: drift is not null)
                .All(job.HeldReadings, options.ChoosesModel),
                .. fadeWarnings,
                .. tableWarnings,
            ],
        };
    }

    /// <summary>
    /// Where the best model so far has a drift, or misses the log's fades or its table, tries those whose local mean moves. It
    /// gives the fit of one that is better, or else the candidates and the warnings of the first.
    /// </summary>
    private (ChannelFit? Rival, FitCandidate[] Candidates, string[] Warnings) Rival(
        LevelModel first, LevelSeries fading, bool hasDrift, bool isDoubted)
    {
        FadeMisfit misfit = new(job.Levels, fading.HalfLag);
        FadeMisfit.Result own = misfit.Of(first.Whole, meter.Cancellation);
        bool hardlyFades = hasDrift && fading.Variance < MinFadingShare * job.Series.Variance;
        if (!own.IsMisfit && !isDoubted && !hasDrift)
        {
            return (null, [], []);
        }

        MovingMeanFitter fitter = new(job, misfit);
        var ranked = fitter.Rank(model: null, frozen: hasDrift ? first : null);
        var alone =
            ranked.Where(each => hardlyFades && !each.Model.Whole.HasFastFading && (!each.Misfit.IsMisfit || own.IsMisfit));
        var (winner, ofWinner) = alone.Concat(Better(fitter, ranked, own, isDoubted)).FirstOrDefault();
        FitCandidate[] candidates =
        [
            .. ranked.Prepend((Model: first, Misfit: own)).OrderBy(each => each.Misfit.RmsDb).Select(each =>
                new FitCandidate(
                    MovingMeanFitter.Choice, each.Model.Name, each.Misfit.RmsDb, ReferenceEquals(each.Model, winner ?? first))),
        ];
        return (winner is null ? null : fitter.Finish(winner, ofWinner, candidates), candidates, own.Warnings);
    }

    /// <summary>The rivals that are to replace a model, with the best first.</summary>
    /// <param name="fitter">Fitted the rivals.</param>
    /// <param name="ranked">The rivals.</param>
    /// <param name="own">How far the model misses the log's fades.</param>
    /// <param name="isDoubted">Whether it misses the log's table or its law.</param>
    private static IEnumerable<(LevelModel Model, FadeMisfit.Result Misfit)> Better(
        MovingMeanFitter fitter, (LevelModel Model, FadeMisfit.Result Misfit)[] ranked, FadeMisfit.Result own, bool isDoubted)
    {
        // A law from the log's own quantiles always comes near it, so a model with fast fading goes first if it fits.
        var inOrder = ranked.OrderBy(each => each.Misfit.IsMisfit || !each.Model.Whole.HasFastFading);
        if (own.IsMisfit)
        {
            var nearer = inOrder.Where(each => each.Misfit.RmsDb < ClearlyNearer * own.RmsDb);
            return nearer.Where(each => !each.Misfit.IsMisfit && fitter.SuitsTable(each.Model)).Concat(nearer);
        }

        double maxDb = isDoubted ? own.RmsDb / ClearlyNearer : own.RmsDb;
        return inOrder.Where(each => !each.Misfit.IsMisfit && each.Misfit.RmsDb < maxDb)
            .Where(each => (isDoubted || each.Model.Whole.HasFastFading) && fitter.SuitsTable(each.Model));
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
        Parameter?[] present =
        [
            Parameter.MeanPower, scaleParameter, shape, drift is null ? null : Parameter.ShadowingDb,
            halves[0].Spectrum.SightShare > 0 ? Parameter.LosDopplerHz : null,
        ];
        Parameter[] parameters = [.. present.OfType<Parameter>()];

        // A rounded m hardly moves between the halves. Its error is that of the m before rounding, and the rounding itself.
        double rounding = halves[0].Shape.M - halves[0].Shape.UnroundedM ?? 0;
        double ValueIn(int half, Parameter parameter) => parameter switch
        {
            Parameter.ShadowingDb => drift!.DeviationDb(half),
            Parameter.M when half != Halves.Whole && halves[half].Shape.UnroundedM is { } unrounded => unrounded + rounding,
            _ when parameter == scaleParameter => halves[half].Spectrum.DopplerScale,
            _ => channels[half].Get(parameter),
        };
        double OtherError(Parameter parameter) => parameter switch
        {
            Parameter.M => Math.Abs(rounding),
            _ => parameter == scaleParameter ? edgeError : 0,
        };
        Estimate Of(Parameter parameter) =>
            ParameterErrors.Of(parameter, half => ValueIn(half, parameter), origin, OtherError(parameter));
        return (parameters, Array.ConvertAll(parameters, Of));
    }
}
