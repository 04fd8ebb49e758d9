using System.Runtime.InteropServices;

namespace FastFade.Native;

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

    public readonly SignalTrace ToTrace(CancellationToken cancellation)
    {
        TraceOptions options = new()
        {
            Unit = Unit is null ? null : Memory.Word<LevelUnit>(Unit, "unit"),
            Column = Memory.Text(Column),
            TimeColumn = Memory.Text(TimeColumn),
            TimeAxis = Memory.Text(TimeAxis) switch
            {
                null => null,
                "0" => 0,
                "1" => 1,
                var other => throw new ArgumentException($"It must be 0 or 1, but is {Plain.Quoted(other)}.", "time_axis"),
            },
            SamplePeriod = SamplePeriod == 0 ? null : SamplePeriod,
        };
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
            SampleCount, SignalTrace.LeastSamples, SignalTrace.MostSamples, "The number of samples", "samples");
        return SignalTrace.Copy(
            new(Samples, Unit is null ? 2 * count : count), options, new(Times, Times is null ? 0 : count), "samples");
    }
}
