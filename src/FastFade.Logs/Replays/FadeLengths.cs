using FastFade.Core.Channels;

namespace FastFade.Logs.Replays;

/// <summary>
/// The fades of a log at one threshold, by their length. One that an end of the log cuts counts as far as it is seen.
/// </summary>
internal sealed class FadeLengths
{
    private readonly int slots;
    private readonly double independentSlots;

    /// <summary>For each stretch, the fades of each length that begin in it.</summary>
    private readonly Dictionary<int, int>[] byStretch =
        [.. Enumerable.Range(0, LogCount.Stretches).Select(_ => new Dictionary<int, int>())];

    public FadeLengths(LoggedLevels log, int threshold)
    {
        slots = log.Codes.Length;
        independentSlots = slots / LogMemory.Slots(log);
        for (int slot = 0; slot < slots; slot++)
        {
            int first = slot;
            while (slot < slots && log.Codes[slot] < threshold)
            {
                slot++;
            }

            if (slot > first)
            {
                Dictionary<int, int> lengths = byStretch[LogCount.StretchOf(first, slots)];
                lengths[slot - first] = lengths.GetValueOrDefault(slot - first) + 1;
                Longest = Math.Max(Longest, slot - first);
            }
        }
    }

    public int Longest { get; }

    /// <summary>The standard error of the fades' mean length. It is at least what one more faded slot would change.</summary>
    public double MeanLengthError
    {
        get
        {
            double fades = byStretch.Sum(lengths => lengths.Values.Sum());
            double mean = byStretch.Sum(lengths => lengths.Sum(each => (double)each.Key * each.Value)) / fades;
            double[] excesses = Array.ConvertAll(byStretch, lengths => lengths.Sum(each => (each.Key - mean) * each.Value));
            return Math.Max(1, Math.Sqrt(LogCount.Variance(excesses))) / fades;
        }
    }

    /// <summary>The slots at which a fade of at least some length begins, and those that lie in one.</summary>
    public (LogCount Fades, LogCount Slots) AtLeast(long length)
    {
        double[] Sums(Func<int, double> weight) => Array.ConvertAll(
            byStretch, lengths => lengths.Where(each => each.Key >= length).Sum(each => each.Value * weight(each.Key)));
        LogCount fades = LogCount.Of(Sums(_ => 1), slots, independentPlaces: slots);
        return (fades, LogCount.Of(Sums(each => each), slots, Math.Min(independentSlots, (double)slots / length)));
    }
}
