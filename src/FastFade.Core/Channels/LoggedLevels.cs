using FastFade.Core.Checks;

namespace FastFade.Core.Channels;

/// <summary>
/// The levels of a measured log on evenly spaced slots, which a fitted channel keeps so that they can be replayed.
/// </summary>
/// <remarks>
/// A level is held as a code: its whole hundredths of a dB above a reference. It is faded below a threshold's code.
/// </remarks>
/// <param name="Codes">One for each slot.</param>
/// <param name="SamplePeriod">The time between two slots.</param>
/// <param name="ReferenceDb">The level of the code 0.</param>
/// <param name="StepDb">The step that the logger rounded its levels to, or 0.</param>
internal sealed record LoggedLevels(short[] Codes, double SamplePeriod, double ReferenceDb, double StepDb)
{
    /// <summary>Few loggers print more than two decimals, and the codes then span ±320 dB in two bytes.</summary>
    public const int CodesPerDb = 100, MaxCode = 32_000;

    /// <summary>
    /// A threshold that was printed to six digits may lie this share of a code above the one that it stands for.
    /// </summary>
    private const double PrintedRounding = 0.05;

    /// <summary>The places at which the log shows nothing for a while, in order. They part it into pieces.</summary>
    public Gap[] Gaps { get; init; } = [];

    /// <summary>Where lost packets count as faded, the lowest code that was received. They have the one below it.</summary>
    public int? Floor { get; init; }

    /// <summary>Where the higher levels are not known, the code that stands for itself and for all above it.</summary>
    public int? Ceiling { get; init; }

    /// <summary>The share of the packets that are absent, where the fit was not told what that means. Else null.</summary>
    public double? AbsentShare { get; init; }

    /// <summary>Those for any answer that rests on such a log.</summary>
    public string[] Warnings => AbsentShare is not { } share ? [] :
    [
        $"The channel's log lacks {Require.Show(100 * share, 2)}% of its packets. If they were lost in fades, this answer is too "
        + "hopeful. Fit the log again, with --lost faded or --lost ignored.",
    ];

    /// <summary>Whether the log tells only which packets were lost, and so holds for one threshold alone.</summary>
    public bool IsOfLosses => Floor is not null && Floor == Ceiling;

    /// <summary>The code of a level in dB.</summary>
    public static short CodeOf(double decibels, double referenceDb) =>
        (short)Math.Clamp(Math.Round(CodesPerDb * (decibels - referenceDb)), -MaxCode, MaxCode);

    public double DecibelsOf(double code) => ReferenceDb + (code / CodesPerDb);

    public double EnvelopeOf(double code) => Math.Pow(10, DecibelsOf(code) / 20);

    /// <summary>The lowest code that is not faded at a threshold on the envelope.</summary>
    public int ThresholdCode(double envelope)
    {
        double code = CodesPerDb * ((20 * Math.Log10(envelope)) - ReferenceDb);
        return (int)Math.Clamp(Math.Ceiling(code - PrintedRounding), -MaxCode, MaxCode + 1);
    }

    /// <summary>Whether the log tells which slots are faded at a threshold's code.</summary>
    public bool Shows(int threshold) => !(threshold < Floor) && !(threshold > Ceiling);

    /// <summary>The runs of slots that no gap interrupts.</summary>
    public IEnumerable<(int First, int Length)> Pieces()
    {
        int first = 0;
        foreach (Gap gap in Gaps)
        {
            yield return (first, gap.Slot - first);
            first = gap.Slot;
        }

        yield return (first, Codes.Length - first);
    }

    /// <summary>
    /// The log at slots that lie some times further apart. Each takes the nearest level, if there is one within half a slot.
    /// </summary>
    public LoggedLevels Thinned(double ratio)
    {
        if (ratio == 1)
        {
            return this;
        }

        List<short> kept = [];
        List<Gap> gaps = [];

        // Times are counted in the old slots, and include the gaps.
        double unseen = 0;
        double next = 0;
        foreach (var (piece, (first, length)) in Pieces().Index())
        {
            unseen += piece > 0 ? Gaps[piece - 1].Length : 0;
            double begins = first + unseen;
            double ends = begins + length - 1;
            double from = Math.Max(next, Math.Round(begins / ratio));
            double to = piece < Gaps.Length ? Math.Round(ends / ratio) : Math.Floor(ends / ratio);
            if (from > next && from <= to)
            {
                gaps.Add(new(kept.Count, (int)(from - next)));
            }

            for (double slot = from; slot <= to; next = ++slot)
            {
                kept.Add(Codes[first + (int)(Math.Clamp(Math.Round(slot * ratio), begins, ends) - begins)]);
            }
        }

        return this with { Codes = [.. kept], SamplePeriod = ratio * SamplePeriod, Gaps = [.. gaps] };
    }

    /// <param name="Slot">The first slot after it.</param>
    /// <param name="Length">The slots that it lasts. They have no codes.</param>
    public readonly record struct Gap(int Slot, int Length);
}
