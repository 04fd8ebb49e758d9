using FastFade.Core.Checks;

namespace FastFade.Logs.Recordings;

/// <summary>Decides which of a file's rows become samples, and counts the others. The rows come in their order.</summary>
internal sealed class RowSieve
{
    public const string NoReading = "no reading";

    private const string SameTime = "the time of the row before";

    /// <summary>Where more than this share of the rows have another level at the same time, the clock is too coarse.</summary>
    private const double MaxClashes = 0.25;

    /// <summary>The relative tolerance at --from and --to, which allows for rounding in the times.</summary>
    private const double Rounding = 1e-12;

    private readonly TraceOptions options;
    private readonly double[] codes;
    private (double Time, double Value) last;
    private long timed, inPart, clashes, firstClash;

    /// <param name="options">What to keep.</param>
    /// <param name="place">What a row's number counts: "line" or "sample".</param>
    public RowSieve(TraceOptions options, string place)
    {
        Require.That(!(options.From >= options.To), nameof(options.To), "The part must end after it begins.");
        this.options = options;
        codes = [.. options.Missing];
        Omissions = new(place);
    }

    public Omissions Omissions { get; }

    /// <summary>Whether a row past the end of the part has come.</summary>
    public bool IsPastEnd { get; private set; }

    /// <summary>Whether the latest reading was dropped by thinning alone.</summary>
    public bool WasThinned { get; private set; }

    /// <summary>Whether a row holds a reading. One that does not is counted.</summary>
    public bool IsReading(double value, double quadrature, long row)
    {
        // A code was given in decimals, and a binary file may hold it as a float.
        bool isCode = false;
        foreach (double code in codes)
        {
            isCode |= (value == code || value == (float)code) && (quadrature == value || quadrature == 0);
        }

        bool isAbsent = double.IsNaN(value) || double.IsNaN(quadrature);
        if (isCode || isAbsent)
        {
            Omissions.Add(isCode ? "a value given as missing" : NoReading, row, isAskedFor: isCode);
        }

        return !isCode && !isAbsent;
    }

    /// <summary>Whether a reading is kept, by its time since the first.</summary>
    public bool Keeps(double value, double time, long row)
    {
        WasThinned = false;
        if (timed++ > 0 && time <= last.Time)
        {
            if (time < last.Time)
            {
                throw new BackwardTimeException(
                    $"The time runs backwards, by {Require.Show(last.Time - time, 6)}. Fit each recording alone: pick one with "
                    + $"--where, or keep the first with --to {Require.Show(last.Time * (1 - 1e-5), 7)}.");
            }

            firstClash = clashes == 0 ? row : firstClash;
            clashes += value == last.Value ? 0 : 1;
            Omissions.Add(SameTime, row);
            return false;
        }

        last = (time, value);
        IsPastEnd = time > options.To * (1 + Rounding);
        if (time < options.From * (1 - Rounding))
        {
            Omissions.Add("a time before the part", row, isAskedFor: true);
            return false;
        }

        WasThinned = !IsPastEnd && inPart++ % options.Every != 0;
        if (WasThinned)
        {
            Omissions.Add("thinning", row, isAskedFor: true);
        }

        return !IsPastEnd && !WasThinned;
    }

    /// <summary>Why the times cannot be used, or null where they can.</summary>
    public string? Clash(string place) => clashes > MaxClashes * timed
        ? $"{place} {firstClash}: The time is that of the sample before, as in {clashes} rows with another level. Give finer "
            + "times, or a sample period in their place."
        : null;

    /// <summary>A row is earlier than the one before it, which may mean that the file mixes several senders.</summary>
    public sealed class BackwardTimeException(string message) : FormatException(message);
}
