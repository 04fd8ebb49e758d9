using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Estimators.Binding;
using FastFade.Logs.Recordings;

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
    public SettingFields* Settings;
    public nuint SettingCount;
    public byte* Out;

    /// <summary>The settings that have no field.</summary>
    private static readonly Setting[] Listed =
    [
        QuestionSettings.FitSpectrum, QuestionSettings.TimeUnit, QuestionSettings.Where, QuestionSettings.Missing,
        QuestionSettings.From, QuestionSettings.To, QuestionSettings.Every, QuestionSettings.Lost,
    ];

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
        _ => new SettingList(Settings, SettingCount).Text(setting),
    };

    /// <summary>Refuses a list that has a name which is no setting of a trace, or one that is set twice.</summary>
    public readonly void CheckSettings() =>
        new SettingList(Settings, SettingCount).Check(Listed, "A trace", repeatable: QuestionSettings.Where);

    /// <summary>The file to write the channel to, if any. One that cannot be written, or that is the log, is refused.</summary>
    public readonly string? ToOutput(params IReadOnlyList<string> otherInputs)
    {
        if (Memory.Text(Out) is not { } path)
        {
            return null;
        }

        string[] inputs = Memory.Text(File) is { } log ? [log, .. otherInputs] : [];
        return Outputs.Check(path, inputs);
    }

    public readonly SignalTrace ToTrace(TraceOptions options, CancellationToken cancellation)
    {
        Require.That((File is null) != (Samples is null), "samples", "Give either samples or a file.");
        if (Memory.Text(File) is { } path)
        {
            Require.That(Times is null, "times", "A file holds its own times, or takes a sample period.");
            return SignalTrace.Read(path, options, cancellation);
        }

        Require.That(Column is null && TimeColumn is null, "column", "Only a file has columns.");
        Require.That(options is { Where: [], TimeUnit: null }, "settings", "Only a file has columns to pick or to give a unit.");
        Require.That(TimeAxis is null, "time_axis", "Only a .npy or .mat file has axes.");
        Require.That((Times is null) != (SamplePeriod == 0), "sample_period", "Give either this or the times.");
        int count = (int)Require.InRange(
            SampleCount, Recording.MinSamples, Recording.MaxSamples, "The number of samples", "samples");
        ReadOnlySpan<double> values = new(Samples, Unit is null ? 2 * count : count);
        ReadOnlySpan<double> times = new(Times, Times is null ? 0 : count);
        return new(TraceBuilder.Copy(values, options, times, "samples"));
    }
}
