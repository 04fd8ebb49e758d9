using FastFade.Core.Channels;

namespace FastFade.Logs.Replays;

/// <summary>The places at which a log that has gaps can show an event.</summary>
internal static class LogPlaces
{
    /// <summary>
    /// Up to this share of the windows may span a gap, which moves a threshold by a few tenths of a dB at most. Gaps are often
    /// outages, and leaving out the windows at their edges would hide the deepest fades.
    /// </summary>
    private const double MaxJoinedShare = 0.1;

    /// <summary>Short gaps may take up this share of the time. Packets at random times leave about a fifth of it in gaps.</summary>
    private const double MaxJoinedTime = 0.25;

    /// <summary>The first slot of each span of some slots that lies within one piece.</summary>
    public static IEnumerable<int> Starts(this LoggedLevels log, int span) =>
        log.Pieces().SelectMany(piece => Enumerable.Range(piece.First, Math.Max(0, piece.Length - span + 1)));

    /// <summary>The number of those.</summary>
    public static int CountOfStarts(this LoggedLevels log, int span) =>
        log.Pieces().Sum(piece => Math.Max(0, piece.Length - span + 1));

    /// <summary>
    /// The slots less those that an event needs before it can show, in each piece after the first. Without gaps it is all slots.
    /// </summary>
    public static int SlotsAfter(this LoggedLevels log, long needed) =>
        log.Codes.Length - log.Pieces().Skip(1).Sum(piece => (int)Math.Min(piece.Length, needed));

    /// <summary>
    /// The log in which to count an event of some slots. Gaps that are no longer are closed, unless they hide much of the time.
    /// </summary>
    public static LoggedLevels ForEvents(this LoggedLevels log, long slots)
    {
        double unseen = log.Gaps.Where(gap => gap.Length <= slots).Sum(gap => (double)gap.Length);
        return unseen > 0 && unseen <= MaxJoinedTime * (unseen + log.Codes.Length)
            ? log with { Gaps = Array.FindAll(log.Gaps, gap => gap.Length > slots) }
            : log;
    }

    /// <summary>The same for windows. The longer gaps are closed too, where few windows span one.</summary>
    public static LoggedLevels ForWindows(this LoggedLevels log, int slots)
    {
        log = log.ForEvents(slots);
        return log.CountOfStarts(slots) >= (1 - MaxJoinedShare) * (log.Codes.Length - slots + 1) ? log with { Gaps = [] } : log;
    }
}
