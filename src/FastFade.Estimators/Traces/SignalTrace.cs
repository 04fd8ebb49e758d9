using System.Numerics;
using System.Runtime.InteropServices;
using FastFade.Estimators.Traces;
using FastFade.Logs.Fitting;
using FastFade.Logs.Readers;
using FastFade.Logs.Recordings;

namespace FastFade;

/// <summary>A measured signal: from 50 to 50 million samples of a level or of (I, Q), at rising times.</summary>
public sealed class SignalTrace
{
    internal SignalTrace(Recording recording) => Recording = recording;

    /// <summary>The number of samples.</summary>
    public int Count => Recording.Count;

    /// <summary>The time between samples. Where that varies, it is the median.</summary>
    public double SamplePeriod => Recording.SamplePeriod;

    /// <summary>Whether the samples are evenly spaced.</summary>
    public bool IsRegular => Recording.IsRegular;

    /// <summary>The time from the first sample to the last.</summary>
    public double Duration => Recording.Duration;

    /// <summary>The unit that the level was given in. Null for (I, Q).</summary>
    public LevelUnit? Unit => Recording.Unit;

    /// <summary>Which of a file's columns were read as what, in words. Empty where there was no choice.</summary>
    public string Columns => Recording.Columns;

    internal Recording Recording { get; }

    /// <summary>Reads text, JSON, a NumPy array, a MAT-file, raw complex floats (.cf32) or SigMF, plain or gzipped.</summary>
    /// <param name="path">The file.</param>
    /// <param name="options">What the file leaves open.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The file needs an option, or does not suit one.</exception>
    /// <exception cref="InvalidDataException">The file is damaged, ambiguous or too large. The message says where.</exception>
    /// <exception cref="IOException">The file cannot be read.</exception>
    public static SignalTrace Read(string path, TraceOptions? options = null, CancellationToken cancellation = default) =>
        new(TraceFile.Read(path, options ?? new(), cancellation));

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
    public double PowerAt(int index) => Recording.Power(index);

    /// <summary>The time of a sample, since the first.</summary>
    public double TimeAt(int index) => Recording.Time(index);

    /// <summary>Fits a channel, and compares it with the trace.</summary>
    /// <param name="options">The model and the spectrum, or that the fit is to choose them.</param>
    /// <param name="progress">Told the share of the work that is done, from 0 to 1, on any thread but one call at a time.</param>
    /// <param name="cancellation">Stops the work with an <see cref="OperationCanceledException"/>.</param>
    /// <exception cref="ArgumentException">The model does not suit this kind of trace.</exception>
    public ChannelFit Fit(
        FitOptions? options = null, IProgress<double>? progress = null, CancellationToken cancellation = default) =>
        ChannelFitter.Run(Recording, options ?? new(), new LinkStatistics(), new(progress, cancellation));

    private static SignalTrace Copy(ReadOnlySpan<double> values, TraceOptions options, ReadOnlySpan<double> times, string name) =>
        new(TraceBuilder.Copy(values, options, times, name));
}
