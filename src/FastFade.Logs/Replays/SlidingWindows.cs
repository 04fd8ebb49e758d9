namespace FastFade.Logs.Replays;

/// <summary>Statistics of the window that begins at each slot of a log. Each takes a time in proportion to the log.</summary>
internal static class SlidingWindows
{
    /// <summary>Replaces each level by the highest of so many from it on, and gives the part that has as many.</summary>
    public static Span<short> Highest(Span<short> levels, int width) => Extremes(levels, width, isHighest: true);

    /// <summary>The same for the lowest.</summary>
    public static Span<short> Lowest(Span<short> levels, int width) => Extremes(levels, width, isHighest: false);

    /// <summary>The level of some rank in each window, where the lowest has the rank 1.</summary>
    public static short[] OfRank(ReadOnlySpan<short> levels, int width, int rank)
    {
        short[] found = new short[levels.Length - width + 1];
        int[] held = new int[1 << 16];
        int code = levels[0];
        int below = 0;
        for (int slot = 0; slot < levels.Length; slot++)
        {
            held[levels[slot] - short.MinValue]++;
            below += levels[slot] < code ? 1 : 0;
            int first = slot - width + 1;
            if (first < 0)
            {
                continue;
            }

            while (below >= rank)
            {
                below -= held[--code - short.MinValue];
            }

            while (below + held[code - short.MinValue] < rank)
            {
                below += held[code++ - short.MinValue];
            }

            found[first] = (short)code;
            held[levels[first] - short.MinValue]--;
            below -= levels[first] < code ? 1 : 0;
        }

        return found;
    }

    /// <summary>The faded slots of each window.</summary>
    public static IEnumerable<int> Totals(ArraySegment<short> levels, int width, int threshold)
    {
        int faded = 0;
        for (int slot = 0; slot < levels.Count; slot++)
        {
            faded += levels[slot] < threshold ? 1 : 0;
            if (slot >= width - 1)
            {
                yield return faded;
                faded -= levels[slot - width + 1] < threshold ? 1 : 0;
            }
        }
    }

    /// <summary>The longest run of faded slots within each window.</summary>
    public static IEnumerable<int> LongestRuns(ArraySegment<short> levels, int width, int threshold)
    {
        // The runs that have ended and may yet be a window's longest. They get shorter from the first to the last.
        LinkedList<(int Last, int Length)> ended = [];
        int open = 0;
        for (int slot = 0; slot < levels.Count; slot++)
        {
            bool isFaded = levels[slot] < threshold;
            if (!isFaded && open > 0)
            {
                while (ended.Last?.Value.Length <= open)
                {
                    ended.RemoveLast();
                }

                ended.AddLast((slot - 1, open));
            }

            open = isFaded ? open + 1 : 0;
            int first = slot - width + 1;
            if (ended.First?.Value.Last < first)
            {
                ended.RemoveFirst();
            }

            if (first >= 0)
            {
                // The window's start can cut the earliest run alone, and the next may then be longer.
                int ofEarliest = ended.First?.Value is var (last, length) ? Math.Min(length, last - first + 1) : 0;
                int ofNext = ended.First?.Next?.Value.Length ?? 0;
                yield return Math.Max(Math.Min(open, width), Math.Max(ofEarliest, ofNext));
            }
        }
    }

    /// <summary>Each pass doubles the slots that an entry covers.</summary>
    private static Span<short> Extremes(Span<short> levels, int width, bool isHighest)
    {
        for (int covered = 1; covered < width;)
        {
            int shift = Math.Min(covered, width - covered);
            Span<short> later = levels[shift..];
            levels = levels[..later.Length];
            for (int slot = 0; slot < levels.Length; slot++)
            {
                levels[slot] = isHighest ? Math.Max(levels[slot], later[slot]) : Math.Min(levels[slot], later[slot]);
            }

            covered += shift;
        }

        return levels;
    }
}
