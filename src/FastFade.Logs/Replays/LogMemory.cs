using FastFade.Core.Channels;

namespace FastFade.Logs.Replays;

/// <summary>How long a log's levels stay alike.</summary>
internal static class LogMemory
{
    /// <summary>This many pairs of slots give a correlation to about 0.01.</summary>
    private const int Pairs = 1 << 14;

    /// <summary>The first power of two at which the levels' correlation is below 1/e, or else about the log's length.</summary>
    public static double Slots(LoggedLevels log)
    {
        short[] codes = log.Codes;
        static IEnumerable<int> Drawn(int count) =>
            Enumerable.Range(0, Math.Min(Pairs, count)).Select(pair => (int)((long)pair * count / Math.Min(Pairs, count)));
        double mean = Drawn(codes.Length).Average(slot => codes[slot]);
        double variance = Drawn(codes.Length).Average(slot => Math.Pow(codes[slot] - mean, 2));
        double Correlation(int lag) =>
            1 - (Drawn(codes.Length - lag).Average(slot => Math.Pow(codes[slot + lag] - codes[slot], 2)) / (2 * variance));
        int slots = 1;
        while (slots < codes.Length / 2 && Correlation(slots) > 1 / Math.E)
        {
            slots *= 2;
        }

        return slots;
    }
}
