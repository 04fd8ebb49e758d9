using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Estimators.Measurement.Recordings;

namespace FastFade.Native.Interop;

/// <summary>fastfade_trace.</summary>
[StructLayout(LayoutKind.Sequential)]
internal unsafe struct TraceFields : ISized
{
    public nuint Size;
    public byte* Model, File, Column, TimeColumn;
    public double* Samples;
    public nuint SampleCount;
    public byte* Unit;
    public double* Times;
    public double SamplePeriod;
    public byte* TimeAxis;

    public static ReadOnlySpan<int> ReleasedSizes => [80];

    /// <summary>A setting's value for the binder.</summary>
    public readonly object? ValueOf(Setting setting) => setting.Name switch
    {
        "model" => Memory.Text(Model),
        "unit" => Memory.Text(Unit),
        "column" => Memory.Text(Column),
        "time-column" => Memory.Text(TimeColumn),
        "time-axis" => Memory.Text(TimeAxis),
        "sample-period" => Memory.Number(SamplePeriod),
        _ => null,
    };

    public readonly SignalTrace ToTrace(TraceOptions options, CancellationToken cancellation)
    {
        Require.That((File is null) != (Samples is null), "samples", "Give either samples or a file.");
        if (Memory.Text(File) is { } path)
        {
            Require.That(Times is null, "times", "A file holds its own times, or takes a sample period.");
            return SignalTrace.Read(path, options, cancellation);
        }

        Require.That(Column is null && TimeColumn is null, "column", "Only a file has columns.");
        Require.That(TimeAxis is null, "time_axis", "Only a .npy file has axes.");
        Require.That((Times is null) != (SamplePeriod == 0), "sample_period", "Give either this or the times.");
        int count = (int)Require.InRange(
            SampleCount, Recording.LeastSamples, Recording.MostSamples, "The number of samples", "samples");
        ReadOnlySpan<double> values = new(Samples, Unit is null ? 2 * count : count);
        ReadOnlySpan<double> times = new(Times, Times is null ? 0 : count);
        return new(TraceBuilder.Copy(values, options, times, "samples"));
    }
}
