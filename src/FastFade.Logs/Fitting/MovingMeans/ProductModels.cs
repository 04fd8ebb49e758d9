using FastFade.Core.Catalogue;
using FastFade.Core.Channels;
using FastFade.Core.Special;
using FastFade.Logs.Fitting.Links;

namespace FastFade.Logs.Fitting.MovingMeans;

/// <summary>Nakagami's fading times a local mean that moves, which is lognormal or has a gamma law.</summary>
/// <remarks>
/// The logarithm of such a level is a sum of two independent parts, and so is its variogram. A fit to that variogram gives each
/// part its pace and its share of the variance. For gamma-gamma, the third cumulant gives the shares too.
/// </remarks>
internal sealed class ProductModels(LoggedLevels log, LevelCounts counts, IReadOnlyList<SpectrumShape> families)
{
    private const double NepersPerDb = 0.23025850929940458;

    /// <summary>The scans of the two times, and their precision, in logarithms.</summary>
    private const double ScanStep = 0.5, Precision = 0.02;

    /// <summary>A half-sample's times lie within this factor of the whole log's.</summary>
    private const double HalfRange = 3;

    /// <summary>
    /// The relative error that any lag of the variogram is taken to have at least, since the model is approximate.
    /// </summary>
    private const double MinError = 0.01;

    /// <summary>Neither part has less than this share of the variance.</summary>
    private const double MinShare = 0.02;

    /// <summary>Under a spectrum, a shape within this share of a multiple of 0.5 is rounded, which makes the channel exact.</summary>
    private const double RoundedWithin = 0.12;

    private readonly Variogram variogram = new(log, code => NepersPerDb * code / LoggedLevels.CodesPerDb);

    /// <summary>How the variance is shared between the fading and the local mean.</summary>
    private enum Sharing
    {
        ByVariogram,
        FadingHasMore,
        FadingHasLess,
    }

    /// <summary>The fit in which the variogram decides all.</summary>
    private Split Free => field ??= Best(Sharing.ByVariogram);

    public IEnumerable<LevelModel> All() =>
    [
        Model("nakagami lognormal", Free, Lognormal),
        Model("gamma-gamma", Free, GammaGamma),
        Model("gamma-gamma", Best(Sharing.FadingHasMore), GammaGamma),
        Model("gamma-gamma", Best(Sharing.FadingHasLess), GammaGamma),
    ];

    /// <summary>A channel whose frozen local mean moves as that of the free fit does.</summary>
    public Channel Moving(Channel frozen, int half)
    {
        Split split = Refit(Free, half);
        return frozen.WithShadowingTime(split.Time, split.Motion);
    }

    private static double Nearest(double shape) => Math.Round(2 * shape) / 2;

    private LevelModel Model(string name, Split whole, Func<Split, double, int, Channel> channelOf)
    {
        // No half-sample is rounded, so that their spread about the whole log's channel includes the rounding.
        double shape = ShapeOf(whole, Halves.Whole);
        bool isRounded = whole.Fading.Link.Spectrum is not null && Math.Abs(Nearest(shape) - shape) <= RoundedWithin * shape;
        Channel ChannelOf(int half)
        {
            Split split = Refit(whole, half);
            double own = half == Halves.Whole && isRounded ? Nearest(shape) : ShapeOf(split, half);
            return channelOf(split, own, half).WithShadowingTime(split.Time, split.Motion);
        }

        return new(name, ChannelOf);
    }

    private (double Mean, double Variance, double Third) Cumulants(int half)
    {
        var (mean, variance, third) = counts.Cumulants(half);
        return (NepersPerDb * mean, Math.Pow(NepersPerDb, 2) * variance, Math.Pow(NepersPerDb, 3) * third);
    }

    private double ShapeOf(Split split, int half) => LogGamma.ShapeOf(split.Share * Cumulants(half).Variance);

    /// <summary>The variance that fading of some shape leaves to the local mean.</summary>
    private double Rest(double shape, int half) =>
        Math.Max(MinShare * Cumulants(half).Variance, Cumulants(half).Variance - LogGamma.Variance(shape));

    private Channel Lognormal(Split split, double m, int half)
    {
        double power = Math.Exp(Cumulants(half).Mean - LogGamma.Mean(m));
        Channel fading = split.Fading.Link.Spectrum is { } spectrum
            ? Channel.Nakagami(m, power, spectrum)
            : Channel.Nakagami(m, power, split.Fading.DopplerScale);
        return fading.WithShadowing(Math.Min(LinkSettings.ShadowingDb.Max, Math.Sqrt(Rest(m, half)) / NepersPerDb));
    }

    private Channel GammaGamma(Split split, double beta, int half)
    {
        double alpha = LogGamma.ShapeOf(Rest(beta, half));
        double power = Math.Exp(Cumulants(half).Mean - LogGamma.Mean(alpha) - LogGamma.Mean(beta));
        return split.Fading.Link.Spectrum is { } spectrum
            ? Channel.GammaGamma(alpha, beta, power, spectrum)
            : Channel.GammaGamma(alpha, beta, power, split.Fading.DopplerScale);
    }

    /// <summary>The larger of the two shares with which gamma-gamma has the log's third cumulant.</summary>
    private double LargerShare(int half)
    {
        var (_, variance, third) = Cumulants(half);
        double ThirdOf(double share) => LogGamma.Third(LogGamma.ShapeOf(share * variance));
        return Bisection.Narrow(
            0.5, 1 - MinShare, share => ThirdOf(share) + ThirdOf(1 - share) > third, (low, high) => high - low < 1e-4).Low;
    }

    private Split Best(Sharing sharing)
    {
        double longest = variogram.Lags[^1] * log.SamplePeriod;
        IEnumerable<Split> splits =
            from family in families
            from motion in Enum.GetValues<ShadowingSpectrum>()
            let halfTimes = (SpectrumFit.MinHalfTime(family, log.SamplePeriod), longest)
            select Fit(sharing, family, motion, Halves.Whole, halfTimes, (log.SamplePeriod, Halves.Stretches * longest));
        return splits.MinBy(split => split.Misfit)!;
    }

    private Split Refit(Split whole, int half)
    {
        static (double, double) Near(double time) => (time / HalfRange, time * HalfRange);
        return half == Halves.Whole
            ? whole
            : Fit(whole.Sharing, whole.Fading.Family, whole.Motion, half, Near(whole.Fading.HalfTime), Near(whole.Time));
    }

    /// <summary>The two times, and a free share, by weighted least squares. The local mean is the slower part.</summary>
    private Split Fit(
        Sharing sharing,
        SpectrumShape family,
        ShadowingSpectrum motion,
        int half,
        (double Min, double Max) halfTimes,
        (double Min, double Max) times)
    {
        double variance = Cumulants(half).Variance;
        double ofRounding = Math.Pow(NepersPerDb * log.StepDb, 2) / 12;
        double[] seen = Array.ConvertAll(variogram.Of(half), each => Math.Max(each / 2, each - ofRounding) / variance);
        double[] lags = Array.ConvertAll(variogram.Lags, lag => lag * log.SamplePeriod);
        double WeightOf(double value, int lag) =>
            value > 0 ? 1 / (value * value * ((MinError * MinError) + ((double)lag / log.Codes.Length))) : 0;
        double[] weights = [.. seen.Zip(variogram.Lags, WeightOf)];
        double? fixedShare = sharing switch
        {
            Sharing.FadingHasMore => LargerShare(half),
            Sharing.FadingHasLess => 1 - LargerShare(half),
            _ => null,
        };

        Split Scan(double guessedShare)
        {
            Func<double, double> ofPower = LogGamma.Correlation(LogGamma.ShapeOf(guessedShare * variance));
            Split AtHalfTime(double logHalfTime)
            {
                SpectrumFit fading = new(family, Math.Exp(logHalfTime), Noise: 0, Deviance: 0, IsOnBound: false);
                Func<double, double> ofGain = fading.GainCorrelation();
                double[] fast = Array.ConvertAll(lags, lag => 1 - ofPower(Math.Pow(ofGain(lag), 2)));
                Split AtTime(double logTime)
                {
                    double time = Math.Exp(logTime);
                    double[] slow = Array.ConvertAll(
                        lags, lag =>
                            1 - Math.Exp(-(motion == ShadowingSpectrum.Gaussian ? lag * lag / (time * time) : lag / time)));
                    var (share, misfit) = LeastSquares(seen, weights, fast, slow, fixedShare);
                    return new(sharing, fading, motion, time, share, misfit);
                }

                double low = Math.Max(Math.Log(times.Min), Math.Min(logHalfTime, Math.Log(times.Max) - ScanStep));
                return AtTime(GoldenSection.Scan(each => AtTime(each).Misfit, low, Math.Log(times.Max), ScanStep, Precision).At);
            }

            double best = GoldenSection.Scan(
                each => AtHalfTime(each).Misfit, Math.Log(halfTimes.Min), Math.Log(halfTimes.Max), ScanStep / 2, Precision).At;
            return AtHalfTime(best);
        }

        // The fading's variogram depends a little on its shape, and so on its share.
        return Scan(fixedShare ?? Scan(guessedShare: 0.5).Share);
    }

    /// <summary>
    /// The share of the fast part that mixes two variograms most like a third, and the weighted squares that are left.
    /// </summary>
    private static (double Share, double Misfit) LeastSquares(
        double[] seen, double[] weights, double[] fast, double[] slow, double? fixedShare)
    {
        double ofGap = 0, cross = 0, ofRest = 0;
        for (int lag = 0; lag < seen.Length; lag++)
        {
            double gap = fast[lag] - slow[lag];
            double rest = seen[lag] - slow[lag];
            ofGap += weights[lag] * gap * gap;
            cross += weights[lag] * gap * rest;
            ofRest += weights[lag] * rest * rest;
        }

        double share = fixedShare ?? Math.Clamp(ofGap > 0 ? cross / ofGap : 0, MinShare, 1 - MinShare);
        return (share, ofRest - (2 * share * cross) + (share * share * ofGap));
    }

    /// <param name="Sharing">What gave the share.</param>
    /// <param name="Fading">The fading's spectrum.</param>
    /// <param name="Motion">The local mean's correlation.</param>
    /// <param name="Time">Its correlation time.</param>
    /// <param name="Share">The fading's share of the variance.</param>
    /// <param name="Misfit">The weighted squares by which it misses the variogram.</param>
    private sealed record Split(
        Sharing Sharing, SpectrumFit Fading, ShadowingSpectrum Motion, double Time, double Share, double Misfit);
}
