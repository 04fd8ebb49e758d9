using System.Numerics;
using FastFade.Logs.Recordings;
using MathNet.Numerics.IntegralTransforms;

namespace FastFade.Logs.Fitting.Links;

/// <summary>Welch's periodogram of a trace's power or of its I + jQ, and its expected value under any correlation.</summary>
/// <remarks>
/// The expected periodogram is the transform of the correlation times that of the window, so it holds the leakage and the
/// aliasing exactly (Sykulski et al., 2019). A hole in the times is a zero of the window (Guillaumin et al., 2017).
/// </remarks>
internal sealed class Periodogram
{
    /// <summary>A trace is decimated until its correlation halves in 4 to 8 samples. More would only cost time.</summary>
    private const double ThinnedHalfLag = 4;

    /// <summary>A segment of this many half-lags has some tens of Doppler cycles, and so shows a spectrum's edge.</summary>
    private const double HalfLagsPerSegment = 256;

    /// <summary>The fewest segment lengths in a trace. With 50% overlap, each of the 16 stretches gets a segment.</summary>
    private const int LengthsPerTrace = 8;

    /// <summary>The limits of a segment's length and of their number. So many segments give a frequency to 0.1%.</summary>
    private const int ShortestSegment = 16, LongestSegment = 1024, MaxSegments = 4096;

    private readonly Recording trace;
    private readonly int stride;
    private readonly double[][] powers, overlaps;

    public Periodogram(LevelSeries series, bool readsPhase, CancellationToken cancellation)
    {
        trace = series.Trace;
        ReadsPhase = readsPhase;
        stride = Math.Max(1, Math.Min((int)(series.HalfLag / ThinnedHalfLag), trace.Count / (LengthsPerTrace * ShortestSegment)));
        double wanted = Math.Min(HalfLagsPerSegment * series.HalfLag, trace.Count / LengthsPerTrace) / stride;
        Length = 1 << BitOperations.Log2((uint)Math.Clamp(wanted, ShortestSegment, LongestSegment));
        Period = stride * SlotPeriod();
        int span = Length * stride;
        int segments = Math.Clamp((2 * (trace.Count / span)) - 1, Halves.Stretches, MaxSegments);
        IndependentSegments = Math.Min((double)trace.Count / span, segments) * (readsPhase ? 2 : 1);

        powers = [.. Enumerable.Range(0, Halves.Stretches).Select(_ => new double[Length / 2])];
        overlaps = [.. Enumerable.Range(0, Halves.Stretches).Select(_ => new double[Length])];
        Complex mean = Enumerable.Range(0, trace.Count).Aggregate(Complex.Zero, (sum, n) => sum + Value(n)) / trace.Count;
        for (int segment = 0; segment < segments; segment++)
        {
            cancellation.ThrowIfCancellationRequested();
            Add((int)((long)(trace.Count - span) * segment / (segments - 1)), mean, Halves.StretchOf(segment, segments));
        }
    }

    /// <summary>Whether it is of I + jQ, and not of the power.</summary>
    public bool ReadsPhase { get; }

    /// <summary>
    /// The white noise that a fit adds to the periodogram and to its model alike, as a share of the variance. What lies below it
    /// then counts for little.
    /// </summary>
    public double Floor { get; set; }

    public int Length { get; }

    /// <summary>How many independent values each frequency's mean is worth. I + jQ has two sides.</summary>
    public double IndependentSegments { get; }

    /// <summary>The time between the samples of a segment.</summary>
    public double Period { get; }

    /// <summary>
    /// A half-sample's power at each frequency above 0, and its window's autocorrelation. Neither is normalised.
    /// </summary>
    public (double[] Powers, double[] Overlaps) Of(int half) => (Halves.Sum(powers, half), Halves.Sum(overlaps, half));

    /// <summary>The expected powers for an even correlation. For white noise they are all 1.</summary>
    public double[] Expected(Func<double, double> correlation, double[] overlap)
    {
        double[] windowed = [.. overlap.Select((weight, lag) => weight / overlap[0] * correlation(lag * Period))];
        Complex[] folded = [.. windowed.Select((value, lag) => (Complex)(lag == 0 ? value : value + windowed[Length - lag]))];
        Fourier.Forward(folded, FourierOptions.NoScaling);
        return [.. folded.Skip(1).Take(Length / 2).Select(power => Math.Max(0, power.Real))];
    }

    private static double Squared(Complex value) => (value.Real * value.Real) + (value.Imaginary * value.Imaginary);

    private Complex Value(int n) => ReadsPhase ? new Complex(trace.First[n], trace.Second[n]) : trace.Power(n);

    /// <summary>Uneven samples are put on an even grid: each gap takes the nearest whole number of slots.</summary>
    private double SlotsBefore(int n) => Math.Max(1, Math.Round(trace.Gap(n)));

    /// <summary>The mean time of a slot. Where the clock jitters, the typical gap can be some way off that.</summary>
    private double SlotPeriod()
    {
        // A longer gap is a dropout. Its slots were counted in typical gaps, so it says nothing of the period.
        const int MaxSlots = 4;
        IEnumerable<int> ends = Enumerable.Range(1, trace.Count - 1).Where(n => SlotsBefore(n) <= MaxSlots);
        return trace.SamplePeriod * (trace.IsRegular ? 1 : ends.Sum(n => trace.Gap(n)) / ends.Sum(SlotsBefore));
    }

    /// <summary>Adds the segment that begins at a sample, under Hann's window.</summary>
    private void Add(int first, Complex mean, int stretch)
    {
        var values = new Complex[Length];
        var window = new Complex[2 * Length];
        double slot = 0;
        for (int n = first; n < trace.Count && slot < Length * stride; n++)
        {
            if (slot % stride == 0)
            {
                int place = (int)slot / stride;
                window[place] = Math.Pow(double.SinPi((place + 0.5) / Length), 2);
                values[place] = window[place] * (Value(n) - mean);
            }

            slot += n + 1 < trace.Count ? SlotsBefore(n + 1) : 0;
        }

        Fourier.Forward(values, FourierOptions.NoScaling);
        for (int k = 1; k <= Length / 2; k++)
        {
            powers[stretch][k - 1] += Squared(values[k]) + Squared(values[Length - k]);
        }

        // An even trace has one window for all segments, so each stretch needs it once.
        if (trace.IsRegular && overlaps[stretch][0] > 0)
        {
            return;
        }

        Fourier.Forward(window, FourierOptions.NoScaling);
        Complex[] overlap = Array.ConvertAll(window, value => (Complex)Squared(value));
        Fourier.Inverse(overlap, FourierOptions.NoScaling);
        for (int lag = 0; lag < Length; lag++)
        {
            overlaps[stretch][lag] += overlap[lag].Real;
        }
    }
}
