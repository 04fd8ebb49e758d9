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

    /// <summary>
    /// A step is a pause of the sender where it lasts this many times as long as its slots should, and this many slots more.
    /// Shorter delays are jitter, or the spread of a sender with random times.
    /// </summary>
    private const double PauseFactor = 1.25, MinPauseSlots = 8;

    /// <summary>The time between two slots, once the packets are known to have been faded.</summary>
    public double SamplePeriod { get; init; }

    /// <summary>The time of each slot where the sender paused, and otherwise nothing.</summary>
    public List<double> SlotTimes { get; init; } = [];

    /// <summary>The absent slots after the last sample.</summary>
    public int Trailing { get; init; }

    public int AllSlots => Slots[^1] + 1 + Trailing;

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
    /// <param name="counted">What <see cref="SequenceNumbers"/> made of their numbers, if anything.</param>
    /// <param name="isAsked">Whether the caller says that packets were lost, so that any times are put on a grid.</param>
    public static Absences? Find(IReadOnlyList<double> times, double[]? counted, bool isAsked)
    {
        int[]? slots = counted is null ? null : OnGrid(counted, mustFit: true);
        Absences? found = slots is null ? null : new(slots, AreCertain: true);

        // A counter of the rows that were logged has no gaps, and the times may still have.
        if (found is null or { Count: 0 } && times.Count > 0 && OnGrid(times, mustFit: !isAsked) is { } ofTimes)
        {
            found = new(ofTimes, AreCertain: false);
        }

        return found?.Count > 0 ? found : null;
    }

    /// <summary>These with the mean time between two slots, from the times of the samples. A pause becomes a gap.</summary>
    public Absences Timed(IReadOnlyList<double> times)
    {
        IEnumerable<int> ends = Enumerable.Range(1, Slots.Length - 1);
        double Time(int n) => times[n] - times[n - 1];
        int Steps(int n) => Slots[n] - Slots[n - 1];
        int stride = (Slots.Length / DrawnSteps) | 1;
        double[] periods = [.. ends.Where(n => (n - 1) % stride == 0).Select(n => Time(n) / Steps(n)).Order()];
        double median = periods[periods.Length / 2];
        bool IsPause(int n) => Time(n) > ((PauseFactor * Steps(n)) + MinPauseSlots) * median;
        int[] pauses = [.. ends.Where(IsPause)];
        double period = (times[^1] - times[0] - pauses.Sum(Time)) / (Slots[^1] - Slots[0] - pauses.Sum(Steps));
        var pausedAt = pauses.ToDictionary(n => Slots[n], n => Math.Max(0, Time(n) - (Steps(n) * period)));
        List<double> slotTimes = [];
        double paused = 0;
        for (int slot = 0; pauses.Length > 0 && slot < AllSlots; slot++)
        {
            paused += pausedAt.GetValueOrDefault(slot);
            slotTimes.Add((slot * period) + paused);
        }

        return this with { SamplePeriod = period, SlotTimes = slotTimes };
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
