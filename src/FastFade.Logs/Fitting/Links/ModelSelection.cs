using FastFade.Core.Catalogue;
using FastFade.Core.Special;
using FastFade.Core.Threading;

namespace FastFade.Logs.Fitting.Links;

/// <summary>Fits each shape with each spectrum, and ranks them by the Bayesian information criterion.</summary>
/// <remarks>
/// The deviance is that of the histogram, for as many samples as are independent, plus that of the periodogram. A shape, a fitted
/// noise, a line of sight that moves and a spectrum other than the exponential one each count as one more parameter.
/// </remarks>
internal sealed class ModelSelection
{
    /// <summary>The largest shares of the variance for fitted noise and for rounding noise. More is taken to be fading.</summary>
    private const double MaxNoise = 0.1, MaxRoundingNoise = 0.5;

    /// <summary>
    /// The factors by which a spectrum's half-time may differ from the measured one, and a half-sample's from the whole trace's.
    /// </summary>
    private const double TimeRange = 4, HalfRange = 1.5;

    /// <summary>
    /// With a spectrum, Nakagami costs 2m processes. Past the first m Rice is as good; the second caps the cost.
    /// </summary>
    private const double MaxChosenM = 8, MaxM = 512;

    /// <summary>
    /// The periodogram's noise floors. Outside its band a clean trace has only leakage, which is correlated between frequencies.
    /// The drift that a moving mean leaves behind smears the band's edge far more.
    /// </summary>
    private const double LeakageFloor = 1e-5, DriftFloor = 0.3;

    /// <summary>
    /// The error of a band's edge that the half-samples miss, in frequency bins. The edge is set by the few sinusoids nearest to
    /// it, which all half-samples share.
    /// </summary>
    private const double EdgeBins = 0.15;

    /// <summary>
    /// A line of sight's share of the largest shift is scanned in these steps, and found to this much. Meanwhile the half-time is
    /// found to this much in its logarithm, which is finer than the spectrum's edge.
    /// </summary>
    private const double SightStep = 0.125, SightPrecision = 0.01, RoughTime = 0.005;

    /// <summary>Below the m of K = 0.5, a line of sight is too weak for the levels to show its shift.</summary>
    private const double MinMovingM = 1.125;

    /// <summary>Above this m, rounding it to a multiple of 0.5 changes a tail's slope by under a tenth.</summary>
    private const double MaxUnroundedM = 2.5;

    private readonly Lazy<Periodogram> periodogram;
    private readonly bool isAsRead;
    private readonly double stepDb;

    /// <param name="series">The levels.</param>
    /// <param name="stepDb">The step that they were rounded to, or 0.</param>
    /// <param name="isAsRead">False where a local mean was taken out of them.</param>
    /// <param name="models">The models to try.</param>
    /// <param name="cancellation">Stops the work.</param>
    public ModelSelection(
        LevelSeries series, double stepDb, bool isAsRead, IReadOnlyList<ChannelModel> models, CancellationToken cancellation)
    {
        Series = series;
        this.stepDb = stepDb;
        this.isAsRead = isAsRead;
        Histogram = new(series, stepDb, isOnGrid: isAsRead);
        Shapes = [.. models.Select(model => ShapeFit.Of(model, Histogram, Halves.Whole))];
        periodogram = new(() => new(series, series.Trace.HasPhase && !PhaseTurn.IsMisleading(series, BestShape), cancellation)
        {
            Floor = isAsRead ? LeakageFloor : DriftFloor,
        });
    }

    public LevelSeries Series { get; }

    public LevelHistogram Histogram { get; }

    public bool ReadsPhase => periodogram.Value.ReadsPhase;

    /// <summary>The shape that suits the histogram best.</summary>
    public ShapeFit BestShape => Shapes.MinBy(shape => Deviance(shape) + (Penalty * ShapeParameters(shape)))!;

    private ShapeFit[] Shapes { get; }

    /// <summary>The information criterion's penalty for one parameter.</summary>
    private double Penalty => Math.Log(Math.Max(Series.EffectiveSampleSize, Math.E * Math.E));

    /// <summary>Fits every pair of a shape and a spectrum. The best comes first.</summary>
    /// <remarks>
    /// A low floor lets the band's edge decide the fit, which is precise where the family is the true one. For any other it gets
    /// the pace of the fades wrong. The floor is then raised, for this fit and all later ones, so that the spectrum's bulk
    /// decides.
    /// </remarks>
    public FadingFit[] Rank(IReadOnlyList<SpectrumShape> families, int threads, CancellationToken cancellation)
    {
        FadingFit[] ranked = RankAtFloor(families, threads, cancellation);

        // A line of sight that the levels do not show can hide a wrong family, so the fit with their own shape is tested too.
        ChannelModel ofLevels = BestShape.Model;
        FadingFit[] tested = [ranked[0], Array.Find(ranked, fit => fit.Shape.Model == ofLevels) ?? ranked[0]];
        if (periodogram.Value.Floor < DriftFloor && Array.Exists(tested, fit => SteadyMisfit.OfPace(Series, fit) > 1))
        {
            periodogram.Value.Floor = DriftFloor;
            ranked = RankAtFloor(families, threads, cancellation);
        }

        return ranked;
    }

    private FadingFit[] RankAtFloor(IReadOnlyList<SpectrumShape> families, int threads, CancellationToken cancellation)
    {
        bool IsWorthTrying(ShapeFit shape, SpectrumShape family) =>
            Shapes.Length == 1 || !NeedsWholeM(shape, family) || shape.M <= MaxChosenM;
        var pairs =
            Shapes.SelectMany(shape => families.Where(family => IsWorthTrying(shape, family)), (shape, family) => (shape, family))
            .ToArray();
        var fits = new FadingFit[pairs.Length];
        Workers.ForEach(
            pairs.Length, threads, (_, index) => fits[index] = Fit(pairs[index].shape, pairs[index].family), cancellation);
        FadingFit[] atRest = Array.FindAll(fits, MayHaveMovingSight);
        var moving = new FadingFit[atRest.Length];
        Workers.ForEach(atRest.Length, threads, (_, index) => moving[index] = WithMovingSight(atRest[index]), cancellation);

        // A shift that is worth less than its penalty only repeats the candidate at rest.
        return [.. fits.Concat(moving.Where((fit, index) => fit.Score < atRest[index].Score)).OrderBy(fit => fit.Score)];
    }

    /// <summary>The same shape and spectrum, fitted to half of the trace.</summary>
    public FadingFit Refit(FadingFit whole, int half)
    {
        var (shape, spectrum, fitsNoise, _) = whole;
        ShapeFit free = ShapeFit.Of(shape.Model, Histogram, half);
        shape = shape.UnroundedM is null ? free : WithWholeM(free, half);

        // Few independent samples leave the half-time far less certain, so its range is widened.
        double range = Math.Pow(HalfRange, Math.Max(1, 20 / Math.Sqrt(Series.EffectiveSampleSize)));
        double min = Math.Max(spectrum.HalfTime / range, SpectrumFit.MinHalfTime(spectrum.Family, Series.Trace.SamplePeriod));
        SpectrumFit At(double sightShare) => SpectrumFit.Of(
            spectrum.Family,
            shape,
            periodogram.Value,
            half,
            (min, spectrum.HalfTime * range),
            Noises(shape, fitsNoise),
            sightShare);
        double sight = spectrum.SightShare;
        if (sight > 0)
        {
            double[] near = [sight - (SightStep / 2), sight - (SightStep / 6), sight + (SightStep / 6), sight + (SightStep / 2)];
            SpectrumFit best = near.Select(each => At(Math.Clamp(each, SightPrecision, 1))).MinBy(fit => fit.Deviance)!;
            return Scored(shape, best, fitsNoise, share: 0.5);
        }

        return Scored(shape, At(0), fitsNoise, share: 0.5);
    }

    /// <summary>The relative error that the periodogram's resolution adds to the frequency of a band's edge.</summary>
    public double EdgeError(SpectrumFit spectrum) => spectrum.Parameter == Parameter.DopplerHz
        ? EdgeBins / (periodogram.Value.Length * periodogram.Value.Period * spectrum.DopplerScale)
        : 0;

    private static bool NeedsWholeM(ShapeFit shape, SpectrumShape family) =>
        family != SpectrumShape.Exponential && ChannelSettings.ShapeOf(shape.Model) == ChannelSettings.M;

    private static int ShapeParameters(ShapeFit shape) => ChannelSettings.ShapeOf(shape.Model) is null ? 0 : 1;

    private double Deviance(ShapeFit shape) => 4 * Series.EffectiveSampleSize * shape.Distance;

    /// <summary>The deviances are scaled for the whole trace, so a part takes its share of them.</summary>
    private FadingFit Scored(ShapeFit shape, SpectrumFit spectrum, bool fitsNoise, double share)
    {
        int parameters = ShapeParameters(shape) + (fitsNoise ? 1 : 0) + (spectrum.Family == SpectrumShape.Exponential ? 0 : 1)
            + (spectrum.SightShare > 0 ? 1 : 0);
        return new(shape, spectrum, fitsNoise, (share * (Deviance(shape) + spectrum.Deviance)) + (parameters * Penalty));
    }

    /// <summary>Refits a Nakagami shape with 2m rounded to a whole number, which a spectrum needs to be exact.</summary>
    private ShapeFit WithWholeM(ShapeFit shape, int half) =>
        ShapeFit.Of(shape.Model, Histogram, half, fixedM: Math.Min(MaxM, Math.Round(2 * shape.M) / 2)) with
        {
            UnroundedM = shape.M,
        };

    private FadingFit Fit(ShapeFit shape, SpectrumShape family)
    {
        if (NeedsWholeM(shape, family))
        {
            // An m that is not rounded makes the channel's behaviour in time approximate, so the levels must demand it.
            ShapeFit rounded = WithWholeM(shape, Halves.Whole);
            bool isDemanded = isAsRead && shape.M < MaxUnroundedM && Deviance(rounded) - Deviance(shape) > 2 * Penalty;
            shape = isDemanded ? shape : rounded;
        }

        return Fit(shape, family, sightShare: 0);
    }

    /// <summary>The better of the fits with and without white noise.</summary>
    private FadingFit Fit(ShapeFit shape, SpectrumShape family, double sightShare)
    {
        FadingFit With(bool fitsNoise)
        {
            var spectrum = SpectrumFit.Of(
                family, shape, periodogram.Value, Halves.Whole, HalfTimes(family), Noises(shape, fitsNoise), sightShare);
            return Scored(shape, spectrum, fitsNoise, share: 1);
        }

        return ((FadingFit[])[With(fitsNoise: false), With(fitsNoise: true)]).MinBy(fit => fit.Score)!;
    }

    private (double Min, double Max) HalfTimes(SpectrumShape family)
    {
        double halfTime = Series.HalfLag * Series.Trace.SamplePeriod;
        return (Math.Max(halfTime / TimeRange, SpectrumFit.MinHalfTime(family, Series.Trace.SamplePeriod)), halfTime * TimeRange);
    }

    /// <summary>Where the fit reads I and Q, their phase has shown any line of sight to be at rest.</summary>
    private bool MayHaveMovingSight(FadingFit fit) =>
        isAsRead && !ReadsPhase && fit.Spectrum.Parameter == Parameter.DopplerHz
        && ChannelSettings.ShapeOf(fit.Shape.Model) == ChannelSettings.KFactor && fit.Shape.M > MinMovingM;

    /// <summary>A line of sight beats with the scattering, so its shift moves the edges of the power's spectrum.</summary>
    private FadingFit WithMovingSight(FadingFit atRest)
    {
        var (shape, spectrum, _, _) = atRest;

        // The beat quickens the levels by up to three times, so the half-time is no shorter than theirs.
        var (min, max) = HalfTimes(spectrum.Family);
        (double, double) times = (Math.Max(min, Math.Min(max / TimeRange, spectrum.HalfTime) / HalfRange), max);
        var noises = Noises(shape, fitsNoise: true);
        double DevianceAt(double share) =>
            SpectrumFit.Of(spectrum.Family, shape, periodogram.Value, Halves.Whole, times, noises, share, RoughTime).Deviance;
        return Fit(shape, spectrum.Family, GoldenSection.Scan(DevianceAt, SightStep, 1, SightStep, SightPrecision).At);
    }

    /// <summary>
    /// The range of the noise's share of the variance. Rounding multiplies the power by a factor of variance step²/12 in nepers,
    /// and E[R²]/Var R is 1 + m.
    /// </summary>
    private (double Min, double Max) Noises(ShapeFit shape, bool fitsNoise)
    {
        double ratio = Math.Pow(stepDb * Math.Log(10) / 10, 2) / 12 * (1 + shape.M);
        double ofRounding = Math.Min(MaxRoundingNoise, ratio / (1 + ratio));
        return fitsNoise ? (0, ofRounding + MaxNoise) : (ofRounding, ofRounding);
    }
}
