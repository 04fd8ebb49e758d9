using FastFade.Core.Channels;

namespace FastFade.Logs.Replays;

/// <summary>
/// The fades of a log at one threshold, by their length. One that a gap or an end of the log cuts counts as far as it is seen.
/// </summary>
internal sealed class FadeLengths
{
    private readonly LoggedLevels log;
    private readonly double independentSlots;

    /// <summary>For each stretch, the fades of each length that begin in it, and those under way at a gap's end.</summary>
    private readonly Dictionary<int, int>[] byStretch = NewStretches(), afterGaps = NewStretches();

    public FadeLengths(LoggedLevels log, int threshold)
    {
        this.log = log;
        independentSlots = log.Codes.Length / LogMemory.Slots(log);
        foreach (var (start, length) in log.Pieces())
        {
            for (int slot = start; slot < start + length; slot++)
            {
                int first = slot;
                while (slot < start + length && log.Codes[slot] < threshold)
                {
                    slot++;
                }

                if (slot > first)
                {
                    Dictionary<int, int>[] kind = first == start && start > 0 ? afterGaps : byStretch;
                    Dictionary<int, int> lengths = kind[LogCount.StretchOf(first, log.Codes.Length)];
                    lengths[slot - first] = lengths.GetValueOrDefault(slot - first) + 1;
                    Longest = Math.Max(Longest, slot - first);
                }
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
    /// <remarks>
    /// A slot lies in such a fade if it ends a faded run of that length, or is among the fade's first slots before any does. Gaps
    /// leave each of the two its own number of places.
    /// </remarks>
    public (LogCount Fades, LogCount Slots) AtLeast(long length)
    {
        double Sum(Dictionary<int, int> lengths, Func<int, double> weight) =>
            lengths.Where(each => each.Key >= length).Sum(each => each.Value * weight(each.Key));
        double RunsIn(Dictionary<int, int> lengths) => Sum(lengths, fade => fade - length + 1);
        int places = log.SlotsAfter(length);
        double placesPerRun = (double)places / log.SlotsAfter(length - 1);
        double[] fades = Array.ConvertAll(byStretch, lengths => Sum(lengths, _ => 1));
        double SlotsIn(int stretch) =>
            (placesPerRun * (RunsIn(byStretch[stretch]) + RunsIn(afterGaps[stretch]))) + ((length - 1) * fades[stretch]);
        double[] slots = [.. Enumerable.Range(0, LogCount.Stretches).Select(SlotsIn)];
        return (
            LogCount.Of(fades, places, independentPlaces: places),
            LogCount.Of(slots, places, Math.Min(independentSlots, (double)places / length)));
    }

    private static Dictionary<int, int>[] NewStretches() =>
        [.. Enumerable.Range(0, LogCount.Stretches).Select(_ => new Dictionary<int, int>())];
}
