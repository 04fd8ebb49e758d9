using System.Globalization;
using System.Text.RegularExpressions;
using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Text;

/// <summary>Reads the output of ping, from Linux, BSD, BusyBox or Windows in English, as a log of losses.</summary>
internal sealed partial class PingFile
{
    /// <summary>A file is ping's where this many of its first so many lines are replies.</summary>
    private const int MinReplies = 3, HeadLines = 400;

    /// <summary>
    /// Its sequence numbers have 16 bits. A fall by over half of their range is a wrap, and a smaller one a late reply.
    /// </summary>
    private const int Range = 1 << 16;

    /// <summary>No reply comes later than this many requests. A larger fall begins another run.</summary>
    private const int MaxLate = 100;

    private readonly TraceOptions options;
    private readonly List<int> received = [];

    /// <summary>The replies that have a time before them, with its seconds since the first.</summary>
    private readonly List<(int Slot, double Time)> stamps = [];

    private (TimeReader Reader, NumberClock? OfNumbers)? clock;
    private decimal? firstTime;
    private int firstNumber, highest = -1, sent;
    private bool hasBanner, hasUnnumberedTimeouts;

    /// <summary>The interval that the summary of Linux implies.</summary>
    private double? statedPeriod;

    private PingFile(TraceOptions options) => this.options = options;

    public static bool Holds(Stream file)
    {
        using LineReader lines = new(file);
        int replies = 0;
        while (lines.Number < HeadLines && lines.Next(" ", out ReadOnlySpan<char> line) && !lines.IsPartial)
        {
            replies += Reply().IsMatch(line) ? 1 : 0;
        }

        return replies >= MinReplies;
    }

    public static Recording Read(Stream file, TraceOptions options, CancellationToken cancellation)
    {
        Require.That(options.Every == 1, nameof(options.Every), "Thinning would hide the bursts of a ping log. Leave it out.");
        Require.That(options.Where is [], nameof(options.Where), "A ping log has no columns. Leave it out.");
        PingFile ping = new(options);
        using LineReader lines = new(file);
        try
        {
            while (lines.Next(" ", out ReadOnlySpan<char> line))
            {
                cancellation.ThrowIfCancellationRequested();
                ping.Take(line.ToString(), lines.Number);
            }
        }
        catch (FormatException fault)
        {
            throw new FormatException($"Line {lines.Number}: {fault.Message}");
        }

        return ping.Build();
    }

    private void Take(string line, long number)
    {
        if (Summary().Match(line) is { Success: true } summary)
        {
            sent = int.Parse(summary.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
            bool hasTime = long.TryParse(summary.Groups[2].ValueSpan, CultureInfo.InvariantCulture, out long milliseconds);
            statedPeriod =
                hasTime && milliseconds > 0 && sent > 1 ? Require.Rounded(milliseconds / 1000.0 / (sent - 1), 2) : null;
            return;
        }

        if (Banner().IsMatch(line))
        {
            hasBanner = highest < 0 ? true : throw new FormatException("Another run of ping begins here. Fit each run alone.");
        }

        Match reply = Reply().Match(line);
        Match counted = Sequence().Match(line);
        if (!reply.Success && !counted.Success && !Failure().IsMatch(line))
        {
            return;
        }

        hasUnnumberedTimeouts |= !counted.Success && line.Contains("timed out", StringComparison.Ordinal);
        int slot = counted.Success ? SlotOf(counted, line) : highest + 1;
        TraceBuilder.RequireRoom(slot);
        highest = Math.Max(highest, slot);
        if (reply.Success)
        {
            received.Add(slot);
            Stamp(line[..reply.Index].Trim(" \t:|[]->".ToCharArray()), slot, number);
        }
    }

    /// <summary>Linux counts from 1, and the others from 0. With no line to tell which, a first number of 0 does.</summary>
    private int SlotOf(Match counted, string line)
    {
        int number = int.Parse(counted.Groups[1].ValueSpan, CultureInfo.InvariantCulture);
        if (highest < 0)
        {
            // A log with no banner that begins far into a run is a part of one, and has not lost all before it.
            bool isPart = number > MaxLate && !hasBanner;
            firstNumber = isPart ? number : Math.Min(number, line.Contains("icmp_seq=", StringComparison.Ordinal) ? 1 : 0);
        }

        int step = (((number - firstNumber - highest) % Range) + Range + MaxLate) % Range - MaxLate;
        return step < Range / 2 && highest + step >= 0
            ? highest + step
            : throw new FormatException("Its sequence number falls, so another run of ping begins here. Fit each run alone.");
    }

    /// <summary>Notes any time that stands before a reply.</summary>
    private void Stamp(string text, int slot, long line)
    {
        CellKind kind = CellParser.KindOf(text);
        if (kind is CellKind.Other or CellKind.Date)
        {
            return;
        }

        bool isLocal = kind != CellKind.Number && CellParser.IsoKindOf(text) != kind;
        if (clock is null)
        {
            double head = CellParser.TryNumber(text, out double number) ? number : double.NaN;
            Column column = new(0, "", kind, Rises: true) { IsLocal = isLocal, ReadHead = () => [head] };
            clock = (new(column, hasDates: false), kind == CellKind.Number ? new(column, options.TimeUnit) : null);
        }

        var (reader, ofNumbers) = clock.Value;
        decimal time = reader.Read(text, line);
        time = ofNumbers?.Next(time) ?? time;
        firstTime ??= time;
        stamps.Add((slot, (double)((time - firstTime.Value) * (ofNumbers?.Unit.Seconds() ?? 1))));
    }

    /// <summary>The time from one request to the next, by the stamps. Null where they do not tell.</summary>
    /// <remarks>Windows waits for each timeout, so only the steps from reply to reply count there.</remarks>
    private double? MeasuredPeriod()
    {
        var steps = stamps.Zip(stamps.Skip(1), (one, next) => (Slots: next.Slot - one.Slot, Time: next.Time - one.Time))
            .Where(step => !hasUnnumberedTimeouts || step.Slots == 1);
        int slots = steps.Sum(step => step.Slots);
        double time = steps.Sum(step => step.Time);

        // Replies come a little early or late, so the interval is rounded to the digits that a user would have given.
        return slots > 0 && time > 0 ? Require.Rounded(time / slots, 3) : null;
    }

    /// <summary>Gives each run of timeouts the slots that it lasted by the stamps, where it has had one for each line.</summary>
    private void StretchTimeouts(double period)
    {
        double added = 0;
        for (int n = 1; n < stamps.Count; n++)
        {
            int lines = stamps[n].Slot - stamps[n - 1].Slot;
            added += lines > 1 ? Math.Max(0, Math.Round((stamps[n].Time - stamps[n - 1].Time) / period) - lines) : 0;
            TraceBuilder.RequireRoom(long.CreateSaturating(highest + added));
            received[n] += (int)added;
        }

        highest += (int)added;
    }

    private Recording Build()
    {
        double? measured = MeasuredPeriod() ?? statedPeriod;
        double period = options.SamplePeriod ?? measured ?? 1;
        bool areTimeoutsTimed = hasUnnumberedTimeouts && stamps.Count == received.Count;
        if (areTimeoutsTimed)
        {
            StretchTimeouts(period);
        }

        int slots = Math.Max(highest + 1, firstNumber > MaxLate ? 0 : sent);
        int from = (int)Math.Min(slots, Math.Ceiling(options.From / period ?? 0));
        int to = (int)Math.Min(slots, Math.Floor(options.To / period ?? slots) + 1);
        IEnumerable<int> kept = received.Where(slot => slot >= from && slot < to).Select(slot => slot - from);
        Recording losses = LossLog.Of(kept, Math.Max(0, to - from), period, "the replies of ping", leftOut: []);
        losses.Warnings =
        [
            .. Warning.When(
                (options.SamplePeriod ?? measured) is null,
                "The log has no times, so its requests were taken to lie 1 s apart. Give any other interval as --sample-period."),
            .. Warning.When(
                hasUnnumberedTimeouts && !areTimeoutsTimed,
                "Windows sends no request while it waits for a reply, by default for 4 s. So the fades lasted longer than their "
                + "lines show, and this fit is too hopeful. Log a time before each line."),
            .. Warning.When(
                areTimeoutsTimed,
                "Windows sends no request while it waits for a reply, and each whole wait counts as lost. So fades that are "
                + "shorter than a wait seem too long. Give ping a shorter wait, with -w."),
        ];
        return losses;
    }

    [GeneratedRegex(@"\b[0-9]{1,5} bytes from .*seq=[0-9].*time[=<]|Reply from .*time[=<] ?[0-9]")]
    private static partial Regex Reply();

    [GeneratedRegex(@"(?:icmp_seq[= ]| seq=)([0-9]{1,9})")]
    private static partial Regex Sequence();

    /// <summary>Windows numbers no request, and prints one line for each.</summary>
    [GeneratedRegex(@"Request timed out|Reply from .*(?:unreachable|expired)|General failure|transmit failed")]
    private static partial Regex Failure();

    [GeneratedRegex(@"\b(?:PING6?|Pinging) .*(?:bytes of data|data bytes)")]
    private static partial Regex Banner();

    [GeneratedRegex(@"\b([0-9]{1,9}) packets transmitted(?:.*, time ([0-9]{1,12}) ?ms)?")]
    private static partial Regex Summary();
}
