using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Simd.Random;

namespace FastFade.Estimators.Measurement.Recordings;

/// <summary>
/// Collects samples, and checks each. A fault is a <see cref="FormatException"/>, to which the caller adds its place.
/// </summary>
internal sealed class TraceBuilder
{
    /// <summary>Gaps that differ by less than this share are equal.</summary>
    private const double Jitter = 1e-6;

    /// <summary>The range of the settings in dB. No receiver comes near it, so a larger number is a mark of some kind.</summary>
    private const int MostDecibels = 400;

    private readonly List<double> first, second, times;
    private readonly bool hasPhase, hasTimes;
    private readonly TraceOptions options;

    public TraceBuilder(long capacity, bool hasPhase, bool hasTimes, TraceOptions options)
    {
        RequireRoom(capacity);
        Require.That(!hasPhase || options.Unit is null, nameof(options.Unit), "I and Q have no unit to choose. Leave it out.");
        Require.That(
            hasTimes || options.SamplePeriod is not null,
            nameof(options.SamplePeriod),
            "No times were found in the file. Give the time between samples, or name the time column.");
        this.hasPhase = hasPhase;
        this.hasTimes = hasTimes;
        this.options = options;
        first = new((int)capacity);
        second = new(hasPhase ? (int)capacity : 0);
        times = new(hasTimes ? (int)capacity : 0);
    }

    public int Count => first.Count;

    /// <summary>The samples are levels where the options have a unit, and otherwise I and Q in turn.</summary>
    public static Recording Copy(ReadOnlySpan<double> values, TraceOptions options, ReadOnlySpan<double> times, string name)
    {
        int width = options.Unit is null ? 2 : 1;
        int count = values.Length / width;
        Require.Count(count, Recording.LeastSamples, Recording.MostSamples, "The number of samples", name);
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

    public static void RequireRoom(long samples)
    {
        if (samples > Recording.MostSamples)
        {
            throw new FormatException("It has more than the limit of 50 million samples. Fit a part of it.");
        }
    }

    /// <param name="value">The level, or I.</param>
    /// <param name="quadrature">Q, where there is one.</param>
    /// <param name="time">The time since the first sample, where there are times.</param>
    public void Add(double value, double quadrature, double time)
    {
        RequireRoom(Count + 1);
        double size = hasPhase ? Math.Max(Math.Abs(value), Math.Abs(quadrature)) : Math.Abs(value);
        if (!(size <= Require.Largest) || !(Math.Abs(time) <= Require.Largest))
        {
            throw new FormatException("A number is not finite, or is above 1e50. Remove that sample.");
        }

        if (value < 0 && options.Unit is LevelUnit.Amplitude or LevelUnit.Power)
        {
            throw new FormatException(
                $"{Require.Show(value)} is negative, so it is no {options.Unit.Value.Word()}. Is the unit dB?");
        }

        if (hasTimes)
        {
            RequireLater(time);
            times.Add(time);
        }

        if (hasPhase)
        {
            second.Add(quadrature);
        }

        first.Add(value);
    }

    /// <param name="hint">The unit that the level's name suggests.</param>
    /// <param name="columns">What was read as what.</param>
    public Recording Build(LevelUnit? hint = null, string columns = "")
    {
        if (Count < Recording.LeastSamples)
        {
            throw new FormatException($"It has {Count} samples, and a fit needs at least {Recording.LeastSamples}.");
        }

        LevelUnit? unit = hasPhase ? null : ToEnvelopes(hint);
        if (!hasTimes)
        {
            return new(first, second, [], options.SamplePeriod ?? 0) { Unit = unit, Columns = columns };
        }

        double mean = times[^1] / (Count - 1);
        bool isRegular = Enumerable.Range(1, Count - 1).All(n => Math.Abs(times[n] - times[n - 1] - mean) <= Jitter * mean);
        return new(first, second, isRegular ? [] : times, isRegular ? mean : MedianGap()) { Unit = unit, Columns = columns };
    }

    private static double Envelope(double level, LevelUnit unit) => unit switch
    {
        LevelUnit.Power => Math.Sqrt(level),
        LevelUnit.Amplitude => level,
        _ when Math.Abs(level) <= MostDecibels => Math.Exp(level * (Math.Log(10) / 20)),
        _ => throw new FormatException(
            $"A level of {Require.Show(level)} dB is outside -{MostDecibels} to {MostDecibels}. "
            + "Remove it if it marks a missing sample."),
    };

    private void RequireLater(double time)
    {
        if (Count == 0 || time > times[^1])
        {
            return;
        }

        throw new FormatException(time == times[^1]
            ? "The time is that of the sample before. Give finer times, or a sample period in their place."
            : $"The time runs backwards, by {Require.Show(times[^1] - time, 6)}. Fit each recording in a file alone.");
    }

    private LevelUnit ToEnvelopes(LevelUnit? hint)
    {
        // Only a level in dB can be negative.
        LevelUnit unit = options.Unit ?? (first.Min() < 0 ? LevelUnit.Db : hint) ?? throw Require.Refusal(
            nameof(options.Unit), "No level is negative, so they may be in dB, amplitudes or powers. Say which.");
        foreach (ref double level in CollectionsMarshal.AsSpan(first))
        {
            level = Envelope(level, unit);
        }

        return unit;
    }

    /// <summary>The median of a few thousand gaps. They are drawn by a hash, since a stride could follow a pattern.</summary>
    private double MedianGap()
    {
        // An odd number, which puts the median within about 1% of the middle rank.
        const int Drawn = 4095;
        IEnumerable<int> ends = Count <= Drawn
            ? Enumerable.Range(1, Count - 1)
            : Enumerable.Range(0, Drawn).Select(draw => 1 + (int)(SplitMix.Uniform(0, (ulong)draw) * (Count - 1)));
        double[] gaps = [.. ends.Select(n => times[n] - times[n - 1]).Order()];
        return gaps[gaps.Length / 2];
    }
}
