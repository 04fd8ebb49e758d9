using FastFade.Core.Checks;
using FastFade.Core.Results;

namespace FastFade.Logs.Recordings;

/// <summary>Notes what a log's rows tell of absent packets, and applies the caller's word on what those mean.</summary>
/// <param name="options">What is read.</param>
/// <param name="hasTimes">Whether the file has times. Otherwise they count its rows.</param>
internal sealed class PacketWatch(TraceOptions options, bool hasTimes)
{
    /// <summary>A log is often thinned because it is huge. This many of its first rows show the share that is absent.</summary>
    private const int MaxRowsBeforeThinning = 5_000_000;

    /// <summary>With two fifths of its packets lost, a log still gave its rate. With 85% lost it gave half of that.</summary>
    private const double MaxTrustedShare = 0.6;

    /// <summary>The sequence numbers, where the file has those, and the times of a log that is thinned.</summary>
    private readonly List<double> numbers = [], timesBeforeThinning = [];

    /// <summary>The rows with no reading before the first that has one, and since the latest.</summary>
    private int leading, trailing;
    private bool hasBegun;

    private bool AreFaded => options.Lost == LostPackets.Faded;

    public void AddNoReading()
    {
        leading += hasBegun ? 0 : 1;
        trailing += hasBegun ? 1 : 0;
    }

    /// <summary>Takes a reading of the part that is fitted, even if thinning drops it.</summary>
    public void Add(double time, double? number)
    {
        hasBegun = true;
        trailing = 0;
        if (options.Every > 1)
        {
            if (timesBeforeThinning.Count == MaxRowsBeforeThinning)
            {
                return;
            }

            timesBeforeThinning.Add(time);
        }

        if (number is { } given)
        {
            numbers.Add(given);
        }
    }

    /// <summary>The packets that the sequence numbers lack, where those are all that a log holds.</summary>
    public Absences? AbsentAmong(IReadOnlyList<double> sequence, IReadOnlyList<double> times) =>
        WithPeriod(Absences.Find([], SequenceNumbers.Counted(sequence, hasTimes ? times : []), isAsked: true), times);

    /// <summary>The absent packets where they count as faded, and otherwise their share where that calls for a warning.</summary>
    /// <param name="times">Those of the samples, or nothing where they come from evenly spaced rows.</param>
    /// <param name="samples">The samples.</param>
    /// <param name="isRegular">Whether they are evenly spaced.</param>
    public (Absences? Lost, double? AbsentShare, string[] Warnings) Find(IReadOnlyList<double> times, int samples, bool isRegular)
    {
        if (options.Lost == LostPackets.Ignored)
        {
            return (null, null, []);
        }

        times = options.Every > 1 ? timesBeforeThinning : times;
        double[]? counted = SequenceNumbers.Counted(numbers, hasTimes ? times : []);
        Absences? absences = Absences.Find(isRegular && options.Every == 1 ? [] : times, counted, AreFaded);
        if (!AreFaded)
        {
            string[] warnings = absences?.Warnings ?? [];
            return (null, warnings.Length > 0 ? (double)absences!.Count / absences.AllSlots : null, warnings);
        }

        Absences? lost = WithPeriod(WithEnds(absences, samples), times);
        double share = (double?)lost?.Count / lost?.AllSlots ?? 0;
        string[] ofMany = Warning.When(
            share > MaxTrustedShare,
            $"{Require.Show(100 * share, 2)}% of the packets were lost, so most levels are filled in. The fitted pace may be off "
            + "by more than its error.");
        return (lost, null, lost is null ? ["No absent packet was found, so --lost changed nothing."] : ofMany);
    }

    /// <summary>Adds the rows with no reading at either end of the file. A link that dies has its longest fade there.</summary>
    private Absences? WithEnds(Absences? absences, int samples)
    {
        int before = options.From is null ? leading : 0;
        int after = options.To is null ? trailing : 0;
        if (before + after == 0)
        {
            return absences;
        }

        IEnumerable<int> slots = absences?.Slots ?? Enumerable.Range(0, samples);
        TraceBuilder.RequireRoom((long)before + slots.Last() + after);
        return new([.. slots.Select(slot => slot + before)], absences?.AreCertain ?? true) { Trailing = after };
    }

    /// <summary>With no times, the caller's sample period is that of the packets that were sent.</summary>
    private Absences? WithPeriod(Absences? absences, IReadOnlyList<double> times)
    {
        if (absences is null)
        {
            return null;
        }

        TraceBuilder.RequireRoom(absences.AllSlots);
        return hasTimes ? absences.Timed(times) : absences with { SamplePeriod = options.Every * options.SamplePeriod ?? 0 };
    }
}
