using System.Numerics;
using System.Runtime.InteropServices;

namespace FastFade;

/// <summary>A measured signal: from 50 to 50 million samples of a level or of (I, Q), at rising times.</summary>
public sealed class SignalTrace
{
    internal const int LeastSamples = 50, MostSamples = 50_000_000;

    private readonly List<double> first, second, times;

    /// <param name="first">I, or the envelope.</param>
    /// <param name="second">Q, or nothing.</param>
    /// <param name="times">The times since the first sample, or nothing where they are evenly spaced.</param>
    /// <param name="samplePeriod">The typical gap between them.</param>
    internal SignalTrace(List<double> first, List<double> second, List<double> times, double samplePeriod) =>
        (this.first, this.second, this.times, SamplePeriod) = (first, second, times, samplePeriod);

    /// <summary>The number of samples.</summary>
    public int Count => first.Count;

    /// <summary>The time between samples. Where that varies, it is the median.</summary>
    public double SamplePeriod { get; }

    /// <summary>Whether the samples are evenly spaced.</summary>
    public bool IsRegular => times.Count == 0;

    /// <summary>The time from the first sample to the last.</summary>
    public double Duration => IsRegular ? (Count - 1) * SamplePeriod : times[^1];

    /// <summary>The unit that the level was given in. Null for (I, Q).</summary>
    public LevelUnit? Unit { get; internal init; }

    /// <summary>Which of a file's columns were read as what, in words. Empty where there was no choice.</summary>
    public string Columns { get; internal init; } = "";

    /// <summary>Where the file may have been read otherwise than its user meant. A fit passes these on.</summary>
    internal IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>Both files of a recording that is a pair.</summary>
    internal IReadOnlyList<string> PairedFiles { get; set; } = [];

    internal bool HasPhase => second.Count > 0;

    internal ReadOnlySpan<double> First => CollectionsMarshal.AsSpan(first);

    internal ReadOnlySpan<double> Second => CollectionsMarshal.AsSpan(second);

    /// <summary>Reads delimited text, a NumPy array (.npy), raw complex floats (.cf32) or a SigMF recording.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the file leaves open.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The file needs an option, or does not suit one.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, ambiguous or too large. The message says where.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static SignalTrace Read(string path, TraceOptions? options = null, CancellationToken cancellation = default) =>
        TraceFile.Read(path, options ?? new(), cancellation);

    /// <summary>Copies levels that are evenly spaced.</summary>
    public static SignalTrace FromLevels(ReadOnlySpan<double> levels, LevelUnit unit, double samplePeriod) =>
        Copy(levels, new() { Unit = unit, SamplePeriod = samplePeriod }, [], nameof(levels));

    /// <summary>Copies levels and the time of each.</summary>
    public static SignalTrace FromLevels(ReadOnlySpan<double> levels, LevelUnit unit, ReadOnlySpan<double> times) =>
        Copy(levels, new() { Unit = unit }, times, nameof(levels));

    /// <summary>Copies samples I + jQ that are evenly spaced.</summary>
    public static SignalTrace FromIq(ReadOnlySpan<Complex> samples, double samplePeriod) =>
        Copy(MemoryMarshal.Cast<Complex, double>(samples), new() { SamplePeriod = samplePeriod }, [], nameof(samples));

    /// <summary>Copies samples I + jQ and the time of each.</summary>
    public static SignalTrace FromIq(ReadOnlySpan<Complex> samples, ReadOnlySpan<double> times) =>
        Copy(MemoryMarshal.Cast<Complex, double>(samples), new(), times, nameof(samples));

    /// <summary>The power of a sample, linear.</summary>
    public double PowerAt(int index) => Power(index);

    /// <summary>The time of a sample, since the first.</summary>
    public double TimeAt(int index) =>
        IsRegular ? Require.Count(index, 0, Count - 1, "The index") * SamplePeriod : times[index];

    /// <summary>Fits a model by maximum likelihood, and compares it with the trace.</summary>
    /// <param name="options">The model. Hoyt and Beckmann need (I, Q).</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The model does not suit this kind of trace.</exception>
    public ChannelFit Fit(
        FitOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        FitRun.Run(this, options ?? new(), new(progress, cancellation));

    /// <summary>The samples are levels where the options have a unit, and otherwise I and Q in turn.</summary>
    internal static SignalTrace Copy(ReadOnlySpan<double> values, TraceOptions options, ReadOnlySpan<double> times, string name)
    {
        int width = options.Unit is null ? 2 : 1;
        int count = (int)Require.Count(values.Length / width, LeastSamples, MostSamples, "The number of samples", name);
        Require.That(
            options.SamplePeriod is not null || times.Length == count, nameof(times), "Give one time for each sample.");
        TraceBuilder builder = new(count, hasPhase: width == 2, hasTimes: !times.IsEmpty, options);
        try
        {
            for (int n = 0; n < count; n++)
            {
                builder.Add(values[width * n], values[(width * n) + width - 1], times.IsEmpty ? 0 : times[n] - times[0]);
            }

            return builder.Build();
        }
        catch (FormatException fault)
        {
            throw new ArgumentException((builder.Count < count ? $"At index {builder.Count}: " : "") + fault.Message, name);
        }
    }

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Power(int n) => HasPhase ? (first[n] * first[n]) + (second[n] * second[n]) : first[n] * first[n];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Envelope(int n) => HasPhase ? Math.Sqrt(Power(n)) : first[n];

    /// <summary>The time from some samples earlier to sample n, in sample periods. It is infinite before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    internal double Gap(int n, int lag = 1) =>
        n < lag ? double.PositiveInfinity : IsRegular ? lag : (times[n] - times[n - lag]) / SamplePeriod;
}
