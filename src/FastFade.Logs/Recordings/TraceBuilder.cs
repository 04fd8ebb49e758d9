using System.Runtime.InteropServices;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Simd.Random;

namespace FastFade.Logs.Recordings;

/// <summary>
/// Collects samples, and checks each. A fault is a <see cref="FormatException"/>, to which the caller adds its place.
/// </summary>
internal sealed class TraceBuilder
{
    /// <summary>Gaps that differ by less than this share are equal.</summary>
    private const double Jitter = 1e-6;

    /// <summary>The limit of a level in dB. No receiver comes near it, so a larger number is a sentinel.</summary>
    private const int MaxDecibels = 400;

    /// <summary>A preview reads this many samples, which show a unit and a clock.</summary>
    private const int PreviewSamples = 2000;

    private readonly List<double> first, second, times;

    /// <summary>Each sample's row in its file.</summary>
    private readonly List<uint> rows;

    private readonly bool hasPhase, hasTimes;
    private readonly TraceOptions options;
    private readonly string place;
    private readonly RowSieve sieve;
    private readonly PacketWatch packets;

    /// <summary>With no times, the rows since the first reading. One with no reading still takes up its sample period.</summary>
    private long slots;

    /// <summary>The time of the first reading, and the offset from it of the first reading that is kept.</summary>
    private double? origin, start;

    /// <param name="capacity">About how many rows will come.</param>
    /// <param name="hasPhase">Whether they hold I and Q.</param>
    /// <param name="hasTimes">Whether they hold times.</param>
    /// <param name="options">The unit, the sample period and the rows to keep.</param>
    /// <param name="place">What a row's number counts.</param>
    public TraceBuilder(long capacity, bool hasPhase, bool hasTimes, TraceOptions options, string place = "Sample")
    {
        capacity = KeepsAll(options) ? capacity : 0;
        RequireRoom(capacity, options);
        Require.That(!hasPhase || options.Unit is null, nameof(options.Unit), "I and Q have no unit to choose. Leave it out.");
        if (!hasTimes && options.SamplePeriod is null)
        {
            throw OpenOption.Refusal(
                "No times were found in the file. Give the time between samples, or name the time column.",
                new OpenOption(nameof(options.SamplePeriod), "1"));
        }

        Require.That(
            options is not { Lost: LostPackets.Faded, Every: > 1 },
            nameof(options.Every),
            "Thinning would hide which packets were lost. Leave it out.");
        this.hasPhase = hasPhase;
        this.hasTimes = hasTimes;
        this.options = options;
        this.place = place;
        sieve = new(options, place.ToLowerInvariant());
        packets = new(options, hasTimes);
        first = new((int)capacity);
        second = new(hasPhase ? (int)capacity : 0);
        times = new(hasTimes ? (int)capacity : 0);
        rows = new((int)capacity);
    }

    public int Count => first.Count;

    public Omissions Omissions => sieve.Omissions;

    /// <summary>Whether too many rows have the time of the one before.</summary>
    public bool HasClashingTimes => sieve.Clash(place) is not null;

    /// <summary>Whether no later row is wanted.</summary>
    public bool IsDone => sieve.IsPastEnd || (options.IsPreview && Count >= PreviewSamples);

    /// <summary>The time between the samples that are kept, where the file has no times.</summary>
    private double Period => options.Every * options.SamplePeriod ?? 0;

    /// <summary>The samples are levels where the options have a unit, and otherwise I and Q in turn.</summary>
    public static Recording Copy(ReadOnlySpan<double> values, TraceOptions options, ReadOnlySpan<double> times, string name)
    {
        int width = options.Unit is null ? 2 : 1;
        int count = values.Length / width;
        Require.Count(count, Recording.MinSamples, Recording.MaxSamples, "The number of samples", name);
        Require.That(
            options.SamplePeriod is not null || times.Length == count, nameof(times), "Give one time for each sample.");
        TraceBuilder builder = new(count, hasPhase: width == 2, hasTimes: !times.IsEmpty, options);
        int n = 0;
        try
        {
            for (; n < count && !builder.IsDone; n++)
            {
                double value = values[width * n];
                double quadrature = width == 2 ? values[(2 * n) + 1] : 0;
                double time = times.IsEmpty ? 0 : times[n] - times[0];
                RequireFinite(value, quadrature, time);
                if (n > 0 && !times.IsEmpty && times[n] == times[n - 1])
                {
                    throw new FormatException("The time is that of the sample before. Give finer times, or a sample period.");
                }

                builder.Add(value, quadrature, time, row: n + 1);
            }

            n = count;
            return builder.Build();
        }
        catch (FormatException fault)
        {
            throw new ArgumentException((n < count ? $"At index {n}: " : "") + fault.Message, name);
        }
    }

    /// <summary>Refuses too many rows, unless the options leave some out.</summary>
    public static void RequireRoom(long rows, TraceOptions? options = null)
    {
        if (rows > Recording.MaxSamples && (options is null || KeepsAll(options)))
        {
            throw new FormatException(
                "It has more than the limit of 50 million samples. Fit a part of it, with --from, --to or --every.");
        }
    }

    public static bool KeepsAll(TraceOptions options) =>
        options is { From: null, To: null, Every: 1, Where: [], IsPreview: false };

    /// <param name="value">The level, or I. NaN stands for no reading.</param>
    /// <param name="quadrature">Q, or 0 where there is none.</param>
    /// <param name="time">The time in seconds since about the first row, where there are times.</param>
    /// <param name="row">The row's number.</param>
    /// <param name="number">The packet's sequence number, where the file has those.</param>
    public void Add(double value, double quadrature, double time, long row, double? number = null)
    {
        if (!sieve.IsReading(value, quadrature, row))
        {
            slots += slots > 0 ? 1 : 0;
            packets.AddNoReading();
            return;
        }

        RequireFinite(value, quadrature, time);
        origin ??= time;
        time = hasTimes ? time - origin.Value : slots++ * options.SamplePeriod ?? 0;
        bool isKept = sieve.Keeps(value, time, row);
        if (isKept || sieve.WasThinned)
        {
            packets.Add(time, number);
        }

        if (!isKept)
        {
            return;
        }

        RequireRoom(Count + 1);
        if (value < 0 && options.Unit is LevelUnit.Amplitude or LevelUnit.Power)
        {
            throw new FormatException(
                $"{Require.Show(value)} is negative, so it is no {options.Unit.Value.Word()}. Is the unit dB?");
        }

        start ??= time;
        AddTime(time - start.Value);
        if (hasPhase)
        {
            second.Add(quadrature);
        }

        first.Add(value);
        rows.Add(uint.CreateSaturating(row));
    }

    /// <param name="meaning">What the name of the level's column says.</param>
    /// <param name="columns">What was read as what.</param>
    public Recording Build(ValueMeaning meaning = default, string columns = "")
    {
        if (sieve.Clash(place) is { } clash)
        {
            throw new FormatException(clash);
        }

        if (Count < Recording.MinSamples)
        {
            throw new FormatException(
                $"It has {Count} samples, and a fit needs at least {Recording.MinSamples}.{Omissions.Summary}");
        }

        double mean = times.Count > 0 ? times[^1] / (Count - 1) : Period;
        bool isRegular = times.Count == 0
            || Enumerable.Range(1, Count - 1).All(n => Math.Abs(times[n] - times[n - 1] - mean) <= Jitter * mean);
        double period = isRegular ? mean : MedianGap();
        if (meaning.IsSequence)
        {
            Absences absent = packets.AbsentAmong(first, times)
                ?? throw new FormatException("It has no levels, and its sequence numbers show no lost packet.");
            return LossLog.Of(absent.Slots, absent.AllSlots, absent.SamplePeriod, columns, Omissions.All, absent.SlotTimes);
        }

        var (lost, absentShare, ofAbsences) = packets.Find(times, Count, isRegular);
        if (!hasPhase && first.TrueForAll(value => value is 0 or 1) && first.Distinct().Count() == 2)
        {
            var (mark, ofMark) = LossLog.MarkOfLoss(first, meaning.IsOneLost);
            IEnumerable<int> received = Enumerable.Range(0, Count).Where(n => first[n] != mark).Select(n => lost?.Slots[n] ?? n);
            Recording losses = lost is null
                ? LossLog.Of(received, Count, period, columns, Omissions.All, isRegular ? [] : times)
                : LossLog.Of(received, lost.AllSlots, lost.SamplePeriod, columns, Omissions.All, lost.SlotTimes);
            losses.AbsentShare = absentShare;
            losses.Warnings = [.. Omissions.Warnings, .. ofMark, .. lost is null ? ofAbsences : []];
            return losses;
        }

        // A logger that writes an attenuation as a negative number has turned it into a level already.
        bool isNegated = !hasPhase && meaning.IsAttenuation && (options.Unit is null or LevelUnit.Db) && first.Average() > 0;
        LevelUnit? unit = hasPhase ? null : ToEnvelopes(meaning, isNegated);
        Recording trace =
            new(first, second, isRegular ? [] : times, period) { Unit = unit, Columns = columns, LeftOut = Omissions.All };
        trace.Lost = lost;
        trace.AbsentShare = absentShare;
        string[] ofSign = Warning.When(isNegated, "The column is named as an attenuation, so the levels are its negatives.");
        trace.Warnings = [.. Omissions.Warnings, .. ofSign, .. ofAbsences, .. Outliers.Warnings(trace, n => rows[n], Omissions)];
        return trace;
    }

    private static void RequireFinite(double value, double quadrature, double time)
    {
        if (!(Math.Abs(value) <= Require.Largest && Math.Abs(quadrature) <= Require.Largest && Math.Abs(time) <= Require.Largest))
        {
            throw new FormatException("A number is not finite, or is above 1e50. Remove that sample.");
        }
    }

    private static double Envelope(double level, LevelUnit unit) => unit switch
    {
        LevelUnit.Power => Math.Sqrt(level),
        LevelUnit.Amplitude => level,
        _ when Math.Abs(level) <= MaxDecibels => Math.Exp(level * (Math.Log(10) / 20)),
        _ => throw new FormatException(
            $"A level of {Require.Show(level)} dB is outside -{MaxDecibels} to {MaxDecibels}. "
            + $"If it stands for no reading, give --missing {Require.Show(level)}."),
    };

    /// <summary>Stores a sample's time. A file without times stores none until its first missing reading.</summary>
    private void AddTime(double time)
    {
        if (!hasTimes && times.Count == 0)
        {
            if (Math.Abs(time - (Count * Period)) < options.SamplePeriod / 2)
            {
                return;
            }

            times.AddRange(Enumerable.Range(0, Count).Select(n => n * Period));
        }

        times.Add(time);
    }

    private LevelUnit ToEnvelopes(ValueMeaning meaning, bool isNegated)
    {
        if (meaning.IsInVolts && options.Unit is null && first.Min() < 0)
        {
            throw new FormatException(
                $"The voltage {Require.Show(first.Min())} is negative, so these are no amplitudes. Take out any offset first. "
                + "If they are in dB, give --unit db.");
        }

        // Only a level in dB can be negative.
        LevelUnit unit = options.Unit ?? (first.Min() < 0 ? LevelUnit.Db : meaning.Unit) ?? throw OpenOption.Refusal(
            "No level is negative, so they may be in dB, amplitudes or powers. Say which.",
            new OpenOption(nameof(options.Unit), LikeliestUnit().Word()));
        foreach (ref double level in CollectionsMarshal.AsSpan(first))
        {
            level = Envelope(isNegated ? -level : level, unit);
        }

        return unit;
    }

    /// <summary>
    /// A guess for levels that are all positive. Those in dB are some units to some tens, and seldom come near 0. Rayleigh's
    /// power has a deviation as large as its mean, and its amplitude half of that.
    /// </summary>
    private LevelUnit LikeliestUnit()
    {
        const double MinMeanDb = 3, MaxMeanDb = 150, MaxSpreadOfDb = 0.4, MaxSpreadOfAmplitude = 0.75;
        double mean = first.Average();
        double spread = Math.Sqrt(first.Average(level => Math.Pow(level - mean, 2))) / mean;
        if (mean is > MinMeanDb and < MaxMeanDb && spread < MaxSpreadOfDb)
        {
            return LevelUnit.Db;
        }

        return spread < MaxSpreadOfAmplitude ? LevelUnit.Amplitude : LevelUnit.Power;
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
