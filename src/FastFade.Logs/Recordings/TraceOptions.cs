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

    /// <summary>The unit of a time column of numbers. By default it is what the column's name says, or else seconds.</summary>
    public TimeUnit? TimeUnit { get; init => field = value is { } unit ? Require.Defined(unit, nameof(TimeUnit)) : null; }

    /// <summary>The rows to keep, each as COLUMN=VALUE. A row must meet all of them.</summary>
    public IReadOnlyList<string> Where { get; init => field = [.. value ?? []]; } = [];

    /// <summary>The values that stand for no reading, in the file's own unit.</summary>
    public IReadOnlyList<double> Missing
    {
        get;
        init => field = [.. (value ?? []).Select(code => Require.Finite(code, "A value for no reading", nameof(Missing)))];
    } = [];

    /// <summary>Where the part to keep begins, in seconds from the first sample.</summary>
    public double? From { get; init => field = value is { } time ? Require.NonNegative(time, "It", nameof(From)) : null; }

    /// <summary>Where that part ends. Nothing after it is read.</summary>
    public double? To { get; init => field = value is { } time ? Require.Positive(time, "It", nameof(To)) : null; }

    /// <summary>Keeps one sample in this many. Default: 1.</summary>
    public int Every { get; init => field = (int)Require.Count(value, 1, int.MaxValue, "It", nameof(Every)); } = 1;

    /// <summary>What an absent packet means. By default it is ignored, with a warning.</summary>
    public LostPackets? Lost { get; init => field = value is { } lost ? Require.Defined(lost, nameof(Lost)) : null; }

    /// <summary>Whether only the first samples are read, to see which options the file needs.</summary>
    internal bool IsPreview { get; init; }
}
