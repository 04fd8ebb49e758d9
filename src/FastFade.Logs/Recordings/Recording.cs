using System.Runtime.InteropServices;
using FastFade.Core.Checks;

namespace FastFade.Logs.Recordings;

/// <summary>The samples of a measured signal and their times. The readers make one, and a fit works on one.</summary>
/// <param name="first">I, or the envelope.</param>
/// <param name="second">Q, or nothing.</param>
/// <param name="times">The times since the first sample, or nothing where they are evenly spaced.</param>
/// <param name="samplePeriod">The typical gap between them.</param>
internal sealed class Recording(List<double> first, List<double> second, List<double> times, double samplePeriod)
{
    /// <summary>Fewer samples give no useful estimate. The largest trace takes 1.2 GB as I, Q and times.</summary>
    public const int MinSamples = 50, MaxSamples = 50_000_000;

    public int Count => first.Count;

    public double SamplePeriod => samplePeriod;

    public bool IsRegular => times.Count == 0;

    public double Duration => Time(Count - 1);

    /// <summary>The unit that the level was given in. Null for (I, Q).</summary>
    public LevelUnit? Unit { get; init; }

    /// <summary>Which of a file's columns were read as what, in words.</summary>
    public string Columns { get; init; } = "";

    /// <summary>Warnings that the file may have been misread. A fit passes these on.</summary>
    public IReadOnlyList<string> Warnings { get; set; } = [];

    /// <summary>The rows of the file that are not among the samples.</summary>
    public IReadOnlyList<Omissions.Omission> LeftOut { get; init; } = [];

    /// <summary>Both files of a recording that is a pair.</summary>
    public IReadOnlyList<string> PairedFiles { get; set; } = [];

    /// <summary>The packets that are absent, where the caller says that they were faded. Else null.</summary>
    public Absences? Lost { get; set; }

    /// <summary>The share of the packets that are absent, where the caller has not said what that means. Else null.</summary>
    public double? AbsentShare { get; set; }

    /// <summary>Where lost packets are among the samples, the level in dB that only they lie below. Else null.</summary>
    public double? FloorDb { get; init; }

    /// <summary>Whether the log tells only which packets came. Their envelope is then 1, and that of the others 0.</summary>
    public bool IsOfLosses { get; init; }

    public bool HasPhase => second.Count > 0;

    public ReadOnlySpan<double> First => CollectionsMarshal.AsSpan(first);

    public ReadOnlySpan<double> Second => CollectionsMarshal.AsSpan(second);

    public double Time(int index) =>
        IsRegular ? Require.Count(index, 0, Count - 1, "The index") * samplePeriod : times[index];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Power(int n) => HasPhase ? (first[n] * first[n]) + (second[n] * second[n]) : first[n] * first[n];

    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Envelope(int n) => HasPhase ? Math.Sqrt(Power(n)) : first[n];

    /// <summary>A sample's level in the unit that it was given in. For (I, Q) that is the envelope.</summary>
    public double Level(int n) => Unit switch
    {
        LevelUnit.Db => 10 * Math.Log10(Power(n)),
        LevelUnit.Power => Power(n),
        _ => Envelope(n),
    };

    /// <summary>The same times, with each sample's amplitude multiplied by a gain.</summary>
    public Recording Scaled(Func<int, double> gain)
    {
        List<double> Times(List<double> values) => [.. Enumerable.Range(0, values.Count).Select(n => values[n] * gain(n))];
        return new(Times(first), Times(second), times, samplePeriod) { Unit = Unit };
    }

    /// <summary>Its envelopes alone, with one more warning.</summary>
    public Recording WithoutPhase(string warning)
    {
        List<double> envelopes = [.. Enumerable.Range(0, Count).Select(Envelope)];
        return new(envelopes, [], times, samplePeriod)
        {
            Unit = LevelUnit.Amplitude,
            Lost = Lost,
            AbsentShare = AbsentShare,
            Warnings = [.. Warnings, warning],
        };
    }

    /// <summary>The time from some samples earlier to sample n, in sample periods. It is infinite before the first.</summary>
    [MethodImpl(MethodImplOptions.AggressiveInlining)]
    public double Gap(int n, int lag = 1)
    {
        if (n < lag)
        {
            return double.PositiveInfinity;
        }

        return IsRegular ? lag : (times[n] - times[n - lag]) / samplePeriod;
    }
}
