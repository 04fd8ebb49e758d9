using FastFade.Core.Checks;

namespace FastFade;

/// <summary>What a file of samples may leave open. Each is needed only where the file does not settle it.</summary>
public sealed record TraceOptions
{
    /// <summary>The unit of a level.</summary>
    public LevelUnit? Unit { get; init => field = value is { } unit ? Require.Defined(unit, nameof(Unit)) : null; }

    /// <summary>The level's column, by its name or its number from 1. Two, with a comma between them, are I and Q.</summary>
    public string? Column { get; init; }

    /// <summary>The column of the times, by its name or its number from 1.</summary>
    public string? TimeColumn { get; init; }

    /// <summary>The axis of a NumPy array along which time runs: 0 or 1. By default it is the longer one.</summary>
    public int? TimeAxis
    {
        get;
        init => field = value is { } axis ? (int)Require.Count(axis, 0, 1, "The time axis", nameof(TimeAxis)) : null;
    }

    /// <summary>The time between samples. It takes the place of any times in the file.</summary>
    public double? SamplePeriod
    {
        get;
        init => field = value is { } period ? Require.Positive(period, "The sample period", nameof(SamplePeriod)) : null;
    }
}
