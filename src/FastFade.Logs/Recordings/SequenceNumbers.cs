namespace FastFade.Logs.Recordings;

/// <summary>Turns the numbers of a counter that may wrap, restart or come out of order into a rising count.</summary>
internal sealed class SequenceNumbers
{
    /// <summary>Numbers that fail to rise more often than this are no counter.</summary>
    private const double MaxShareOfStalls = 0.15;

    /// <summary>A packet comes at most this many places late.</summary>
    private const int MaxLate = 8;

    /// <summary>Until a counter has shown its range, a wrap that no times confirm skips at most this share of it.</summary>
    private const double MaxShareOfWrap = 0.25;

    /// <summary>After this many turns, a counter has shown its highest number.</summary>
    private const int TurnsThatShowRange = 3;

    /// <summary>This many steps give the time from one number to the next, and their median is good to this share.</summary>
    private const int TimedSteps = 20_000;
    private const double SlotTolerance = 0.05;

    private readonly IReadOnlyList<double> numbers, times;
    private readonly int turns;
    private readonly double range, maxLate, largestRise;

    /// <summary>The time from one number to the next, or 0 where there are no times or the counter never turns.</summary>
    private readonly double slot;

    private SequenceNumbers(IReadOnlyList<double> numbers, IReadOnlyList<double> times)
    {
        this.numbers = numbers;
        this.times = times;
        double seen = numbers.Max() + 1;
        maxLate = Math.Min(MaxLate, MaxShareOfWrap * seen);
        IEnumerable<int> ends = Enumerable.Range(1, numbers.Count - 1);
        turns = ends.Count(n => Change(n) < -maxLate);
        double round = Math.Min(Math.Pow(2, Math.Ceiling(Math.Log2(seen))), Math.Pow(10, Math.Ceiling(Math.Log10(seen))));
        largestRise = ends.Select(Change).Where(change => change < seen - maxLate).Append(1).Max();

        // The highest numbers may have been lost in every turn.
        range = turns < TurnsThatShowRange || (round - seen <= 1 && largestRise > 1) ? round : seen;
        double[] slots = times.Count == 0 || turns == 0
            ? []
            : [.. ends.Where(n => Change(n) == 1).Take(TimedSteps).Select(n => times[n] - times[n - 1]).Order()];
        slot = slots.Length > 0 ? slots[slots.Length / 2] : 0;
    }

    /// <summary>The count at each packet, from 0. A restart loses nothing. Null where the numbers are no such counter.</summary>
    /// <param name="numbers">The packets' numbers, in the order in which they came, or nothing.</param>
    /// <param name="times">Their times, or nothing.</param>
    public static double[]? Counted(IReadOnlyList<double> numbers, IReadOnlyList<double> times)
    {
        if (numbers.Count == 0 || !numbers.All(number => double.IsInteger(number) && number >= 0))
        {
            return null;
        }

        SequenceNumbers counter = new(numbers, times);
        double[] counted = new double[numbers.Count];
        int stalls = 0;
        for (int n = 1; n < counted.Length; n++)
        {
            double? step = counter.StepTo(n);
            stalls += step > 0 ? 0 : 1;
            counted[n] = counted[n - 1] + (step ?? 1);
        }

        // Late packets go to their own places, and one that came twice takes a place of its own.
        Array.Sort(counted);
        double before = counted[0];
        counted[0] = 0;
        for (int n = 1; n < counted.Length; n++)
        {
            double step = Math.Max(1, counted[n] - before);
            before = counted[n];
            counted[n] = counted[n - 1] + step;
        }

        return stalls < MaxShareOfStalls * counted.Length ? counted : null;
    }

    private double Change(int n) => numbers[n] - numbers[n - 1];

    /// <summary>How many packets later than the one before a packet was sent. Null where the counter restarted.</summary>
    private double? StepTo(int n)
    {
        double change = Change(n);
        if (slot > 0)
        {
            // A long gap hides whole turns, which the times show.
            double byTimes = (times[n] - times[n - 1]) / slot;
            double whole = change + (range * Math.Max(0, Math.Round((byTimes - change) / range)));
            if (whole > 0 && Math.Abs(whole - byTimes) <= 1 + (SlotTolerance * byTimes))
            {
                return whole;
            }
        }

        if (change >= -maxLate)
        {
            bool isLateAcrossWrap = turns > 0 && change >= range - maxLate;
            return isLateAcrossWrap ? change - range : change;
        }

        // A restart lands on one of the first numbers, and as a wrap it would skip far more than any other step does.
        double wrapped = change + range;
        bool isUsual = wrapped <= 2 * largestRise;
        bool isNoRestart = slot == 0 && numbers[n] > Math.Min(largestRise, maxLate);
        bool mayBeWrap = turns >= TurnsThatShowRange || wrapped < MaxShareOfWrap * range;
        return mayBeWrap && (isUsual || isNoRestart) ? wrapped : null;
    }
}
