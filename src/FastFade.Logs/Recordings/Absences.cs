using FastFade.Core.Checks;

namespace FastFade.Logs.Recordings;

/// <summary>The packets that a log lacks, as its sequence numbers or the gaps in its times show them.</summary>
/// <param name="Slots">The slot of each sample, from 0. The slots between are absent.</param>
/// <param name="AreCertain">Whether they come from sequence numbers.</param>
internal sealed record Absences(int[] Slots, bool AreCertain)
{
    /// <summary>Fewer gaps in the times than this share may be a logger's hiccups. Each absent number is a lost packet.</summary>
    private const double MinShareOfGaps = 0.005;

    /// <summary>The slot is found among this shortest share of the steps. So up to 90% of the packets may be lost.</summary>
    private const double ShortShare = 0.1;

    /// <summary>
    /// Packets are evenly spaced where this share of the short steps lie within this share of a slot from a whole number. Random
    /// times would do so only half the time.
    /// </summary>
    private const double MinShareOnGrid = 0.85, MaxJitter = 0.25;

    /// <summary>Across more slots than this, a clock's drift can leave a step anywhere on the grid.</summary>
    private const int MaxTestedSlots = 8;

    /// <summary>This many steps, spread through the log, show its grid.</summary>
    private const int DrawnSteps = 20_000;

    /// <summary>The time between two slots, once the packets are known to have been faded.</summary>
    public double SamplePeriod { get; init; }

    public int AllSlots => Slots[^1] + 1;

    public int Count => AllSlots - Slots.Length;

    /// <summary>The warning where the caller has not said what they mean.</summary>
    public string[] Warnings => !AreCertain && Count < MinShareOfGaps * AllSlots ? [] :
    [
        $"{Require.Show(100.0 * Count / AllSlots, 2)}% of the packets are absent, {Count} of {AllSlots} by the "
        + $"{(AreCertain ? "sequence numbers" : "gaps in the times")}. If they were lost in fades, those were the deepest, and "
        + "this fit is too hopeful: give --lost faded. If not, give --lost ignored.",
    ];

    /// <summary>Null where nothing is absent, or where the packets are not evenly spaced.</summary>
    /// <param name="times">The times of the samples, or nothing where they are evenly spaced.</param>
    /// <param name="numbers">Their sequence numbers, or nothing.</param>
    /// <param name="isAsked">Whether the caller says that packets were lost, so that any times are put on a grid.</param>
    public static Absences? Find(IReadOnlyList<double> times, IReadOnlyList<double> numbers, bool isAsked)
    {
        double[]? counted = Unwrapped(numbers, times);
        int[]? slots = counted is null ? null : OnGrid(counted, mustFit: true);
        Absences? found = slots is null ? null : new(slots, AreCertain: true);

        // A counter of the rows that were logged has no gaps, and the times may still have.
        if (found is null or { Count: 0 } && times.Count > 0 && OnGrid(times, mustFit: !isAsked) is { } ofTimes)
        {
            found = new(ofTimes, AreCertain: false);
        }

        return found?.Count > 0 ? found : null;
    }

    /// <summary>
    /// Sequence numbers that rise throughout. A fall is a wrap of a counter with so many bits, or else a restart that loses
    /// nothing. Null where they are no such counter.
    /// </summary>
    private static double[]? Unwrapped(IReadOnlyList<double> numbers, IReadOnlyList<double> times)
    {
        if (numbers.Count == 0 || !numbers.All(number => double.IsInteger(number) && number >= 0))
        {
            return null;
        }

        // The counter's range is a power of two, and it wraps only from near its end.
        const double NearEnd = 0.75;
        double range = Math.Pow(2, Math.Ceiling(Math.Log2(numbers.Max() + 1)));
        double[] counted = new double[numbers.Count];
        int stalls = 0;
        double slot = SlotOfWrappingCounter(numbers, times);
        for (int n = 1; n < counted.Length; n++)
        {
            double step = numbers[n] - numbers[n - 1];
            step += step < -NearEnd * range ? range : 0;
            step = slot > 0 ? WithHiddenWraps(step, range, (times[n] - times[n - 1]) / slot) : step;
            stalls += step > 0 ? 0 : 1;
            counted[n] = counted[n - 1] + Math.Max(1, step);
        }

        return stalls < (1 - MinShareOnGrid) * counted.Length ? counted : null;
    }

    /// <summary>
    /// The median time from one number to the next. It is 0 where there are no times, or the numbers never fall.
    /// </summary>
    private static double SlotOfWrappingCounter(IReadOnlyList<double> numbers, IReadOnlyList<double> times)
    {
        IEnumerable<int> ends = Enumerable.Range(1, Math.Max(0, Math.Min(numbers.Count, times.Count) - 1));
        double[] slots =
            [.. ends.Where(n => numbers[n] == numbers[n - 1] + 1).Take(DrawnSteps).Select(n => times[n] - times[n - 1]).Order()];
        return slots.Length > 0 && ends.Any(n => numbers[n] < numbers[n - 1]) ? slots[slots.Length / 2] : 0;
    }

    /// <summary>
    /// A counter's step with the whole turns added that a long gap hid, provided that the times then agree with it.
    /// </summary>
    private static double WithHiddenWraps(double step, double range, double slotsByTimes)
    {
        // The median slot is good to a few per cent.
        const double Tolerance = 0.05;
        double whole = step + (range * Math.Max(0, Math.Round((slotsByTimes - step) / range)));
        return Math.Abs(whole - slotsByTimes) <= 1 + (Tolerance * slotsByTimes) ? whole : step;
    }

    /// <summary>The slot of each of some rising ticks. Null where they lie on no grid, or on one of too many slots.</summary>
    private static int[]? OnGrid(IReadOnlyList<double> ticks, bool mustFit)
    {
        int stride = (ticks.Count / DrawnSteps) | 1;
        double[] steps =
            [.. Enumerable.Range(0, (ticks.Count - 1) / stride).Select(n => ticks[(n * stride) + 1] - ticks[n * stride]).Order()];
        double shortStep = steps[(int)(ShortShare * steps.Length)];
        double slot = steps.Where(step => step > shortStep / 2 && step < shortStep * (1 + (2 * MaxJitter))).Average();
        double[] tested = [.. steps.Select(step => step / slot).Where(slots => slots < MaxTestedSlots)];
        int onGrid = tested.Count(slots => Math.Abs(slots - Math.Max(1, Math.Round(slots))) < MaxJitter);
        if (mustFit && onGrid < MinShareOnGrid * tested.Length)
        {
            return null;
        }

        int[] places = new int[ticks.Count];
        double place = 0;
        for (int n = 1; n < places.Length && place < int.MaxValue; n++)
        {
            // A late packet and the early one after it must not pass for a loss, so a short step takes a slot back.
            double slots = Math.Max(1, Math.Round((ticks[n] - ticks[n - 1]) / slot));
            bool isLate = slots == 2 && n + 1 < places.Length && Math.Round((ticks[n + 1] - ticks[n - 1]) / slot) == 2;
            place += isLate ? 1 : slots;
            places[n] = (int)place;
        }

        return place < int.MaxValue ? places : null;
    }
}
