using FastFade.Core.Catalogue;
using FastFade.Core.Threading;

namespace FastFade.Logs.Fitting.Links;

/// <summary>Fits each shape with each spectrum, and ranks them by the Bayesian information criterion.</summary>
/// <remarks>
/// The deviance is that of the histogram, for as many samples as are independent, plus that of the periodogram. A shape, a fitted
/// noise and a spectrum other than the exponential one each count as one more parameter.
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

    private readonly Lazy<Periodogram> periodogram;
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
    public FadingFit[] Rank(IReadOnlyList<SpectrumShape> families, int threads, CancellationToken cancellation)
    {
        bool IsWorthTrying(ShapeFit shape, SpectrumShape family) =>
            Shapes.Length == 1 || !NeedsWholeM(shape, family) || shape.M <= MaxChosenM;
        var pairs =
            Shapes.SelectMany(shape => families.Where(family => IsWorthTrying(shape, family)), (shape, family) => (shape, family))
            .ToArray();
        var fits = new FadingFit[pairs.Length];
        Workers.ForEach(
            pairs.Length, threads, (_, index) => fits[index] = Fit(pairs[index].shape, pairs[index].family), cancellation);
        return [.. fits.OrderBy(fit => fit.Score)];
    }

    /// <summary>The same shape and spectrum, fitted to half of the trace.</summary>
    public FadingFit Refit(FadingFit whole, int half)
    {
        var (shape, spectrum, fitsNoise, _) = whole;
        shape = WithWholeM(ShapeFit.Of(shape.Model, Histogram, half), spectrum.Family, half);

        // Few independent samples leave the half-time far less certain, so its range is widened.
        double range = Math.Pow(HalfRange, Math.Max(1, 20 / Math.Sqrt(Series.EffectiveSampleSize)));
        double min = Math.Max(spectrum.HalfTime / range, SpectrumFit.MinHalfTime(spectrum.Family, Series.Trace.SamplePeriod));
        spectrum = SpectrumFit.Of(
            spectrum.Family, shape, periodogram.Value, half, (min, spectrum.HalfTime * range), Noises(shape, fitsNoise));
        return Scored(shape, spectrum, fitsNoise, share: 0.5);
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
        int parameters = ShapeParameters(shape) + (fitsNoise ? 1 : 0) + (spectrum.Family == SpectrumShape.Exponential ? 0 : 1);
        return new(shape, spectrum, fitsNoise, (share * (Deviance(shape) + spectrum.Deviance)) + (parameters * Penalty));
    }

    /// <summary>Refits a Nakagami shape with 2m rounded to a whole number, where its spectrum needs that.</summary>
    private ShapeFit WithWholeM(ShapeFit shape, SpectrumShape family, int half) => NeedsWholeM(shape, family)
        ? ShapeFit.Of(shape.Model, Histogram, half, fixedM: Math.Min(MaxM, Math.Round(2 * shape.M) / 2))
        : shape;

    private FadingFit Fit(ShapeFit shape, SpectrumShape family)
    {
        shape = WithWholeM(shape, family, Halves.Whole);
        double halfTime = Series.HalfLag * Series.Trace.SamplePeriod;
        double min = Math.Max(halfTime / TimeRange, SpectrumFit.MinHalfTime(family, Series.Trace.SamplePeriod));
        FadingFit With(bool fitsNoise)
        {
            var spectrum = SpectrumFit.Of(
                family, shape, periodogram.Value, Halves.Whole, (min, halfTime * TimeRange), Noises(shape, fitsNoise));
            return Scored(shape, spectrum, fitsNoise, share: 1);
        }

        return ((FadingFit[])[With(fitsNoise: false), With(fitsNoise: true)]).MinBy(fit => fit.Score)!;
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
