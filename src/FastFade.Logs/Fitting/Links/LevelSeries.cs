using FastFade.Logs.Recordings;

namespace FastFade.Logs.Fitting.Links;

/// <summary>A trace's levels in dB, and what they show with no model: how far they spread, and how fast they change.</summary>
internal sealed class LevelSeries
{
    /// <summary>One independent sample of a Rayleigh channel's power takes about this many times <see cref="HalfLag"/>.</summary>
    private const double HalfLagsPerEffectiveSample = 4;

    /// <summary>A mean over this many samples, spread through the trace, is as good as one over all of them.</summary>
    private const int MaxDrawn = 1 << 18;

    /// <summary>A float holds a level to 1e-5 dB, and halves the memory.</summary>
    private readonly float[] levels;

    public LevelSeries(Recording trace)
    {
        Trace = trace;
        double min = Enumerable.Range(0, trace.Count).Select(trace.Power).Where(power => power > 0).Min();
        levels = [.. Enumerable.Range(0, trace.Count).Select(n => (float)(10 * Math.Log10(Math.Max(min, trace.Power(n)))))];
        double mean = Drawn(Count).Average(n => this[n]);
        Variance = Drawn(Count).Average(n => Math.Pow(this[n] - mean, 2));
        HalfLag = FindHalfLag();
    }

    public Recording Trace { get; }

    public int Count => levels.Length;

    public double Variance { get; }

    /// <summary>The lag, in samples, at which the levels' correlation first falls to 1/2.</summary>
    public double HalfLag { get; }

    /// <summary>How many independent samples the trace is worth.</summary>
    public double EffectiveSampleSize => Count / Math.Max(1, HalfLagsPerEffectiveSample * (HalfLag - 0.3));

    public double this[int n] => levels[n];

    /// <summary>Up to 2¹⁹ evenly spaced indices below a count. The stride is odd, so it follows no power of two.</summary>
    public static IEnumerable<int> Drawn(int count)
    {
        int stride = (count / MaxDrawn) | 1;
        return Enumerable.Range(0, ((count - 1) / stride) + 1).Select(n => n * stride);
    }

    /// <summary>The mean levels of blocks of 1, 2, 4 and more samples, for as long as there are enough blocks.</summary>
    public IEnumerable<(int Length, float[] Means)> Blocks(int minBlocks)
    {
        float[] means = levels;
        for (int length = 1; means.Length >= minBlocks; length *= 2)
        {
            yield return (length, means);
            float[] finer = means;
            means = [.. Enumerable.Range(0, finer.Length / 2).Select(n => (finer[2 * n] + finer[(2 * n) + 1]) / 2)];
        }
    }

    /// <summary>The mean level of an odd number of samples about each. At the trace's ends there are fewer.</summary>
    public float[] MovingMean(int window)
    {
        float[] means = new float[Count];
        int reach = window / 2;
        double sum = Enumerable.Range(0, Math.Min(reach, Count)).Sum(n => this[n]);
        for (int n = 0; n < Count; n++)
        {
            sum += (n + reach < Count ? this[n + reach] : 0) - (n > reach ? this[n - reach - 1] : 0);
            means[n] = (float)(sum / (Math.Min(Count - 1, n + reach) - Math.Max(0, n - reach) + 1));
        }

        return means;
    }

    private double FindHalfLag()
    {
        // Each lag is about 1.5 times the last, which cannot skip the first dip of an oscillating correlation.
        (int Lag, double Decorrelation) before = (0, 0);
        for (int lag = 1; lag < Count / 2; lag += Math.Max(1, lag / 2))
        {
            int apart = lag;
            double decorrelation = Drawn(Count - lag).Average(n => Math.Pow(this[n + apart] - this[n], 2)) / (2 * Variance);
            if (decorrelation >= 0.5)
            {
                return before.Lag + ((lag - before.Lag) * (0.5 - before.Decorrelation) / (decorrelation - before.Decorrelation));
            }

            before = (lag, decorrelation);
        }

        return Count / 2.0;
    }
}
