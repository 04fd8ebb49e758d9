using FastFade.Core.Channels;
using FastFade.Core.Shadowing;
using FastFade.Core.Special;
using FastFade.Logs.Fitting.Links;

namespace FastFade.Logs.Fitting.MovingMeans;

/// <summary>The models with no fast fading, whose level is a rising function of one Gaussian process: steady, and rain.</summary>
/// <remarks>That function comes from the log's quantiles, and the correlation time from the log's normal scores.</remarks>
internal sealed class ScoreModels(LoggedLevels log, LevelCounts counts)
{
    /// <summary>The quantiles lie a quarter of a normal score apart.</summary>
    private const int Quantiles = 25;

    /// <summary>
    /// The least rise between two, as a share of the levels' deviation. A level that is held would otherwise leave the law a
    /// step, across which no threshold meets a requirement.
    /// </summary>
    private const double MinRise = 0.02;

    /// <summary>The correlation that a time is read from is kept within these bounds, so that the time stays finite.</summary>
    private const double MinCorrelation = 0.01, MaxCorrelation = 1 - 1e-12;

    /// <summary>
    /// A clear sky is the level that this share of the log lies below, and rain's table ends at this many samples.
    /// </summary>
    private const double ClearShare = 0.99, MinSamples = 3;

    /// <summary>The least attenuation of that table in dB, and the least factor between two of its attenuations.</summary>
    private const double MinAttenuationDb = 0.01, MinGrowth = 1.02;

    /// <summary>
    /// No real log has one correlation time, so it is read at several: where the correlation has lost each of these.
    /// </summary>
    private static readonly double[] Losses = [0, 0.05, 0.5];

    private static readonly double[] RainPercentages = [90, 50, 20, 10, 3, 1, 0.3, 0.1, 0.03, 0.01, 0.003, 0.001];

    public IEnumerable<LevelModel> All()
    {
        Variogram variogram = new(log, counts.Scores());
        double[] whole = variogram.Of(Halves.Whole);
        IEnumerable<int> places = Losses.Select(loss => Array.FindIndex(whole, each => each > loss)).Where(place => place >= 0);
        foreach (int place in places.Distinct())
        {
            foreach (ShadowingSpectrum spectrum in Enum.GetValues<ShadowingSpectrum>())
            {
                yield return new("steady", half => Steady(half, variogram.Lags[place], variogram.Of(half)[place], spectrum));
            }
        }

        yield return new("rain", Rain);
    }

    /// <summary>The channel whose score has lost so much of its correlation across a lag.</summary>
    private Channel Steady(int half, int lag, double loss, ShadowingSpectrum spectrum)
    {
        double ShareBelow(int point) => Gaussian.Above(LocalMeanQuantiles.Reach * (1 - (2.0 * point / (Quantiles - 1))));
        double[] levels = [.. Enumerable.Range(0, Quantiles).Select(point => counts.Quantile(half, ShareBelow(point)))];
        double rise = MinRise * Math.Sqrt(counts.Cumulants(Halves.Whole).Variance);
        const int Middle = Quantiles / 2;
        for (int step = 1; step <= Middle; step++)
        {
            levels[Middle - step] = Math.Min(levels[Middle - step], levels[Middle - step + 1] - rise);
            levels[Middle + step] = Math.Max(levels[Middle + step], levels[Middle + step - 1] + rise);
        }

        double exponent = -Math.Log(Math.Clamp(1 - loss, MinCorrelation, MaxCorrelation));
        double time = lag * log.SamplePeriod / (spectrum == ShadowingSpectrum.Gaussian ? Math.Sqrt(exponent) : exponent);

        // Four decimals keep the flags short enough to paste.
        double[] relative = Array.ConvertAll(levels, level => Math.Round(level - levels[Middle], 4));
        return Channel.Steady(Math.Pow(10, levels[Middle] / 10)).WithLocalMean(relative).WithShadowingTime(time, spectrum);
    }

    /// <summary>Its behaviour in time is that of the recommendation, so only the table is fitted.</summary>
    private Channel Rain(int half)
    {
        double clear = counts.Quantile(half, ClearShare);
        double[] percentages = Array.FindAll(RainPercentages, percent => percent / 100 * log.Codes.Length >= MinSamples);
        double least = MinAttenuationDb;
        double Attenuation(double percent) => least = Math.Max(MinGrowth * least, clear - counts.Quantile(half, percent / 100));
        return Channel.Rain(percentages, Array.ConvertAll(percentages, Attenuation), Math.Pow(10, clear / 10));
    }
}
