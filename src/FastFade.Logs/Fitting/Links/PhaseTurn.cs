using System.Numerics;
using FastFade.Core.Catalogue;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Links;

/// <summary>Detects a rotation of I + jQ, from a frequency offset or a moving line of sight. The levels are immune.</summary>
internal static class PhaseTurn
{
    /// <summary>A turn of this many radians in a half-lag shifts a spectrum by about 3% of its width.</summary>
    private const double LargeTurn = 0.03;

    /// <summary>The z-score of a significant rotation, and its standard error in radians from one independent sample.</summary>
    private const double MinZScore = 4, TurnOfOneSample = 1;

    /// <summary>
    /// No spectrum about 0 Hz makes the gain's correlation more negative than this, even where it is undersampled.
    /// </summary>
    private const double MinTrough = 0.5;

    /// <summary>Past the m of K = 1, the levels show a line of sight plainly.</summary>
    private const double MinM = 4.0 / 3;

    /// <summary>
    /// Whether each sample has a phase of its own, as the channel estimates of separate packets have. Fading keeps the square of
    /// the gain's correlation at or above the power's, and this leaves it far below.
    /// </summary>
    public static bool IsScrambled(Recording trace, double powerCorrelation)
    {
        const double MinCorrelation = 0.5, MaxShare = 0.25;
        Complex Gain(int n) => new(trace.First[n], trace.Second[n]);
        Complex lagged = LevelSeries.Drawn(trace.Count - 1)
            .Aggregate(Complex.Zero, (sum, n) => sum + (Gain(n + 1) * Complex.Conjugate(Gain(n))));
        double ofGain = lagged.Magnitude / LevelSeries.Drawn(trace.Count - 1).Sum(trace.Power);
        return powerCorrelation > MinCorrelation && ofGain * ofGain < MaxShare * powerCorrelation;
    }

    /// <summary>Whether the phase would mislead the fit of an even spectrum about a line of sight at rest.</summary>
    public static bool IsMisleading(LevelSeries series, ShapeFit shape)
    {
        Recording trace = series.Trace;
        Complex Gain(int n) => new(trace.First[n], trace.Second[n]);
        Complex Mean(int count, Func<int, Complex> term) =>
            LevelSeries.Drawn(count).Aggregate(Complex.Zero, (sum, n) => sum + term(n)) / LevelSeries.Drawn(count).Count();
        Complex mean = Mean(trace.Count, Gain);
        Complex Lagged(int lag) => Mean(trace.Count - lag, n => (Gain(n + lag) - mean) * Complex.Conjugate(Gain(n) - mean));
        double scattered = Lagged(0).Real;
        double noise = TurnOfOneSample / Math.Sqrt(series.EffectiveSampleSize);

        // Across any one lag the phase may have turned by just half a turn, or a whole one. So shorter lags are tried too.
        bool turns = false;
        for (int lag = Math.Max(1, (int)series.HalfLag); lag >= 1; lag /= 2)
        {
            Complex lagged = Lagged(lag) / scattered;
            turns |= Math.Max(Math.Abs(lagged.Imaginary), -lagged.Real - MinTrough) > Math.Max(LargeTurn, MinZScore * noise);
        }

        // A line of sight whose phase wanders averages out of the mean of I + jQ, though the levels still show it.
        double k = shape.M > MinM ? EquivalentShape.KFactor(shape.M) : 0;
        return turns || mean.Magnitude * mean.Magnitude < k * scattered / 2;
    }
}
