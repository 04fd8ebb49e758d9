using FastFade.Core.Checks;

namespace FastFade.Logs.Recordings;

/// <summary>Makes the recording of a log that tells only which packets came.</summary>
internal static class LossLog
{
    /// <param name="received">The slots of the packets that came, from 0.</param>
    /// <param name="slots">All slots.</param>
    /// <param name="samplePeriod">The time between two.</param>
    /// <param name="columns">What was read as what.</param>
    /// <param name="leftOut">The rows that were left out.</param>
    /// <param name="times">The time of each slot, where they are not evenly spaced.</param>
    public static Recording Of(
        IEnumerable<int> received,
        long slots,
        double samplePeriod,
        string columns,
        IReadOnlyList<Omissions.Omission> leftOut,
        List<double>? times = null)
    {
        TraceBuilder.RequireRoom(slots);
        if (slots < Recording.MinSamples)
        {
            throw new FormatException($"It has {slots} packets, and a fit needs at least {Recording.MinSamples}.");
        }

        List<double> envelopes = [.. Enumerable.Repeat(0.0, (int)slots)];
        foreach (int slot in received)
        {
            envelopes[slot] = 1;
        }

        return new(envelopes, [], times ?? [], samplePeriod)
        {
            IsOfLosses = true,
            Unit = LevelUnit.Amplitude,
            Columns = columns,
            LeftOut = leftOut,
        };
    }

    /// <summary>Which of 0 and 1 marks a loss, and the warning where that is a guess.</summary>
    /// <param name="marks">The log's values.</param>
    /// <param name="isOneLost">What the column's name says, if anything.</param>
    public static (double Mark, string[] Warnings) MarkOfLoss(List<double> marks, bool? isOneLost)
    {
        if (isOneLost is { } isOne)
        {
            return (isOne ? 1 : 0, []);
        }

        double ones = marks.Average();
        double rarer = ones < 0.5 ? 1 : 0;
        return (rarer,
        [
            $"The log holds only 0 and 1, and was read as one of losses. The rarer {rarer} was taken to mark a loss, so "
            + $"{Require.Show(100 * Math.Min(ones, 1 - ones), 3)}% are lost. To say which, name the column 'lost' or 'received'.",
        ]);
    }
}
