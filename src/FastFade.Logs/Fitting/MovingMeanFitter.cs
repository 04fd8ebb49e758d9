using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Checks;
using FastFade.Core.Problems;
using FastFade.Core.Special;
using FastFade.Core.Threading;
using FastFade.Logs.Fitting.Links;
using FastFade.Logs.Fitting.MovingMeans;

namespace FastFade.Logs.Fitting;

/// <summary>Fits the models whose local mean moves, and ranks them by how near their fades come to the log's.</summary>
internal sealed class MovingMeanFitter(FitJob job, FadeMisfit misfit)
{
    /// <summary>The choice among these models, as the candidates name it.</summary>
    public const string Choice = "fades";

    /// <summary>
    /// Under a local mean that moves, Nakagami costs 2m processes. Past this m, the steady model is about as good.
    /// </summary>
    private const double MaxMovingM = 16;

    private readonly Dictionary<LevelModel, FitComparison[]> tables = new(ReferenceEqualityComparer.Instance);

    /// <summary>The models, of one name or of any, that can be fitted to the log. The nearest of each name comes first.</summary>
    /// <param name="model">The model that the caller named, if any.</param>
    /// <param name="frozen">A fit with a frozen local mean, if there is one, which is tried with a moving one too.</param>
    public (LevelModel Model, FadeMisfit.Result Misfit)[] Rank(ChannelModel? model, LevelModel? frozen)
    {
        LevelCounts counts = new(job.Levels);
        ProductModels products = new(job.Levels, counts, job.Families);
        bool leavesSpectrumOpen = job.Options.Spectrum is null or FitSpectrum.Auto;
        List<LevelModel> models = [.. leavesSpectrumOpen || model is not null ? new ScoreModels(job.Levels, counts).All() : []];
        models.AddRange(products.All());
        if (frozen is not null)
        {
            models.Add(new($"{frozen.Name}, moving mean", half => products.Moving(frozen.ChannelOf(half), half)));
        }

        var misfits = new FadeMisfit.Result?[models.Count];
        void Score(int worker, long index)
        {
            try
            {
                Channel channel = models[(int)index].Whole;
                bool isCostly = channel.Get(Parameter.M) > MaxMovingM || channel.Get(Parameter.Beta) > MaxMovingM;
                bool isTried = model is null ? !isCostly : channel.Model == model;
                misfits[index] = isTried ? misfit.Of(channel, job.Cancellation) : null;
            }
            catch (ArgumentException)
            {
                // The log would put one of this model's numbers outside its range.
            }
        }

        Workers.ForEach(models.Count, job.Options.Threads, Score, job.Cancellation);
        return
        [
            .. models.Zip(misfits).Where(each => each.Second is not null).Select(each => (each.First, each.Second!))
                .OrderBy(each => each.Item2.RmsDb).DistinctBy(each => each.First.Name),
        ];
    }

    /// <summary>The fit of a model that the caller named.</summary>
    public ChannelFit Named()
    {
        string word = job.Options.Model.Word();
        Require.That(job.Trace.FloorDb is null, "Lost", $"The {word} model needs every level. Give another model, or auto.");
        var ranked = Rank(job.Options.Model, frozen: null);
        Require.That(ranked.Length > 0, nameof(job.Options.Model), $"No {word} channel comes near these levels. Give auto.");
        return Finish(ranked[0].Model, ranked[0].Misfit, candidates: []);
    }

    /// <summary>Whether none of the trace's own statistics clearly disagrees with a model's.</summary>
    public bool SuitsTable(LevelModel model) => TableWarnings.Of(Comparisons(model)).Length == 0;

    /// <summary>Fits a model to each half-sample too, and compares it with the trace.</summary>
    public ChannelFit Finish(LevelModel model, FadeMisfit.Result ofModel, IReadOnlyList<FitCandidate> candidates)
    {
        var halves = new Channel[Halves.Stretches];
        Workers.ForEach(
            halves.Length, job.Options.Threads, (_, half) => halves[half] = model.ChannelOf((int)half), job.Cancellation);
        job.Meter.Report(0.75);
        FitOrigin origin = job.Origin(halves[1..], areHalves: true);
        Channel channel = halves[Halves.Whole].From(origin);
        Parameter[] parameters = ParametersOf(channel);
        Estimate Of(Parameter parameter) => ParameterErrors.Of(
            parameter, half =>
                parameter == Parameter.ShadowingDb ? DeviationDb(halves[half]) : halves[half].Get(parameter), origin);
        FitComparison[] comparisons = Comparisons(model);
        job.Meter.Finish();
        return new(channel, parameters, Array.ConvertAll(parameters, Of))
        {
            Method = "variogram",
            Comparisons = comparisons,
            TraceMeanPower = job.Moments.Power.Mean,
            Candidates = candidates,
            Warnings =
            [
                .. job.Trace.Warnings,
                .. LinkWarnings.OfSeries(job.Series, job.HeldReadings),
                .. ofModel.Warnings,
                .. TableWarnings.Of(comparisons),
            ],
        };
    }

    /// <summary>Its own numbers. Any local mean that they do not describe is listed by its standard deviation.</summary>
    private static Parameter[] ParametersOf(Channel channel)
    {
        Parameter[] ofLink = [Parameter.DopplerHz, Parameter.DopplerSigmaHz, Parameter.ShadowingTime];
        IEnumerable<Parameter> own = ChannelSettings.Of(channel.Model).Select(setting => setting.Parameter).OfType<Parameter>();
        IEnumerable<Parameter> given = own.Concat(ofLink).Where(parameter => !double.IsNaN(channel.Get(parameter)));
        Parameter[] ofListedLaw = channel.Link.ListedLaw is null ? [] : [Parameter.ShadowingDb];
        return [.. given.OrderBy(parameter => parameter != Parameter.MeanPower), .. ofListedLaw];
    }

    private FitComparison[] Comparisons(LevelModel model)
    {
        if (!tables.TryGetValue(model, out FitComparison[]? table))
        {
            FitDiagnostics diagnostics = job.Diagnostics(model.Whole);
            tables[model] = table = diagnostics.Run(job.Options.ComparesFades, ofFading: diagnostics);
        }

        return table;
    }

    /// <summary>By the trapezoid rule over the score, out to four deviations.</summary>
    private static double DeviationDb(Channel channel)
    {
        const double Step = 0.1;
        double[] scores = [.. Enumerable.Range(-40, 81).Select(point => point * Step)];
        double MeanOf(Func<double, double> function) =>
            scores.Sum(z => Gaussian.Density(z) * function(channel.Link.LogLocalMean(z))) / scores.Sum(Gaussian.Density);
        double mean = MeanOf(level => level);
        return 10 / Math.Log(10) * Math.Sqrt(MeanOf(level => Math.Pow(level - mean, 2)));
    }
}
