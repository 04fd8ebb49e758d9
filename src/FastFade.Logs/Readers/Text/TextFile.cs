using FastFade.Core.Checks;
using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Text;

/// <summary>Reads delimited text. Past the header, every line is a sample, a comment, blank, counted or refused.</summary>
internal sealed class TextFile
{
    /// <summary>This allows 160 bytes a row at the largest number of samples.</summary>
    private const long MaxBytes = 8_000_000_000;

    private readonly TextLayout layout;
    private readonly ColumnChoice choice;
    private readonly TraceBuilder builder;
    private readonly LineReader lines;
    private readonly (int Index, Condition Condition)[] conditions;
    private readonly NumberReader levels;
    private readonly NumberReader? quadratures;
    private readonly TimeReader? clock, calendar;

    /// <summary>One for each column, or null where that cannot tell senders apart.</summary>
    private readonly SenderWatch?[] senders;

    private readonly decimal secondsPerUnit;
    private decimal? firstTime;
    private long position;

    private TextFile(TextLayout layout, long capacity, LineReader lines, TraceOptions options)
    {
        conditions = [.. Condition.All(options).Select(condition => (condition.IndexAmong(layout.Columns), condition))];
        Require.That(!layout.IsOneRow || conditions.Length == 0, nameof(options.Where), "One row of samples has no columns.");
        this.layout = layout;
        this.lines = lines;
        try
        {
            choice = new(layout.Columns, options);
        }
        catch (FormatException fault)
        {
            throw new FormatException($"Line {layout.FirstLine}: {fault.Message}");
        }

        secondsPerUnit = choice.Clock?.Unit.Seconds() ?? 1;
        levels = new(choice.First);
        quadratures = choice.Second is null ? null : new(choice.Second);
        clock = choice.Time is null ? null : new(choice.Time, hasDates: choice.Date is not null);
        calendar = clock is null || choice.Date is null ? null : new(choice.Date, hasDates: true);
        Column?[] chosen = [choice.First, choice.Second, choice.Time];
        senders = [.. layout.Columns.Select(column => chosen.Contains(column) ? null : SenderWatch.For(column))];
        builder = new(capacity, quadratures is not null, clock is not null, options, layout.IsOneRow ? "Value" : "Line");
    }

    private SenderWatch? MixedSenders => Array.Find(senders, watch => watch?.HasSeveral == true);

    public static Recording Read(Stream file, TraceOptions options, CancellationToken cancellation)
    {
        if (file.Length > MaxBytes)
        {
            throw new FormatException("It is larger than the limit of 8 GB for text. Fit a part of it.");
        }

        TextLayout layout = new(file, options);
        long capacity = TraceBuilder.KeepsAll(options) ? Capacity(file, layout, cancellation) : 0;
        using LineReader lines = new(file);
        return new TextFile(layout, capacity, lines, options).Read(cancellation);
    }

    /// <summary>Counting first refuses a long file before it is parsed, and spares the lists their growth.</summary>
    private static long Capacity(Stream file, TextLayout layout, CancellationToken cancellation)
    {
        using LineReader lines = new(file);
        long max = Recording.MaxSamples;
        if (!layout.IsOneRow)
        {
            return Math.Max(0, lines.Count('\n', max + layout.FirstLine, cancellation) - layout.FirstLine + 1);
        }

        return layout.Delimiter == ' ' ? 0 : lines.Count(layout.Delimiter, max, cancellation);
    }

    private Recording Read(CancellationToken cancellation)
    {
        string delimiters = layout.Delimiter == ' ' ? " \t" : $"{layout.Delimiter}";
        try
        {
            for (long skipped = 0; !builder.IsDone && lines.Next(delimiters, out ReadOnlySpan<char> line);)
            {
                cancellation.ThrowIfCancellationRequested();
                bool isAbove = lines.Number < layout.FirstLine && (!layout.HasKinds || IsHeaderOfKind(line));
                if (isAbove || lines.Number == skipped || LineReader.IsComment(line))
                {
                    skipped = lines.Number;
                }
                else if (!LineReader.IsBlank(line))
                {
                    Take(LineReader.WithoutRemark(line));
                }
            }
        }
        catch (FormatException fault)
        {
            string hint = fault is RowSieve.BackwardTimeException && MixedSenders is { } mixed ? $" {mixed.Finding}" : "";
            throw new FormatException($"Line {lines.Number}{(position > 0 ? $", value {position}" : "")}: {fault.Message}{hint}");
        }

        levels.Finish();
        quadratures?.Finish();
        clock?.Numbers.Finish();
        return Build();
    }

    private Recording Build()
    {
        if (builder.HasClashingTimes && MixedSenders is { } atOneTime)
        {
            throw atOneTime.Refusal;
        }

        Recording trace = builder.Build(choice.First.Meaning, choice.Describe());
        string[] ofSenders = MixedSenders is { } mixed ? [mixed.Warning] : [];
        trace.Warnings = [.. ofSenders, .. choice.Clock?.Check(trace) ?? [], .. trace.Warnings];
        return trace;
    }

    private void Take(ReadOnlySpan<char> line)
    {
        if (!layout.IsOneRow)
        {
            if (lines.IsPartial)
            {
                throw new FormatException("It is far longer than the other rows.");
            }

            TakeLine(line);
            return;
        }

        if (lines.Number != layout.FirstLine)
        {
            position = 0;
            throw new FormatException("It follows a long row of samples. Keep one row, or put the samples in a column.");
        }

        line = lines.IsPartial ? line : line.TrimEnd().TrimEnd(layout.Delimiter);
        foreach (ReadOnlySpan<char> cell in new CellSplitter(line, layout.Delimiter))
        {
            position++;
            if (!builder.IsDone && (position > 1 || choice.First.Name.Length == 0))
            {
                builder.Add(levels.Reading(cell, lines.Number), 0, 0, position);
            }
        }
    }

    private void TakeLine(ReadOnlySpan<char> line)
    {
        if (layout.IsLabelled)
        {
            line = LabelledLine.Row(line);
            if (line.IsEmpty || line.Count('\t') + 1 != layout.Columns.Count)
            {
                builder.Omissions.Add("another form than the labelled readings", lines.Number);
                return;
            }
        }

        if (conditions.Length == 0 || MeetsConditions(line, conditions))
        {
            TakeRow(line);
        }
        else
        {
            builder.Omissions.Add(Condition.Unmet, lines.Number, isAskedFor: true);
        }
    }

    private bool IsHeaderOfKind(ReadOnlySpan<char> line) =>
        MeetsConditions(line, Array.FindAll(conditions, each => each.Index == 0));

    private bool MeetsConditions(ReadOnlySpan<char> line, (int Index, Condition Condition)[] asked)
    {
        int count = 0, met = 0;
        foreach (ReadOnlySpan<char> cell in new CellSplitter(line, layout.Delimiter))
        {
            foreach (var (index, condition) in asked)
            {
                met += index == count && condition.IsMetBy(cell) ? 1 : 0;
            }

            count++;
        }

        return met == asked.Length;
    }

    private void TakeRow(ReadOnlySpan<char> line)
    {
        scoped ReadOnlySpan<char> first = [], second = [], time = [], date = [];
        int count = 0, filled = 0;
        bool hasNote = false;
        double? number = choice.Sequence is null ? null : double.NaN;
        foreach (ReadOnlySpan<char> cell in new CellSplitter(line, layout.Delimiter))
        {
            first = count == choice.First.Index ? cell : first;
            second = count == choice.Second?.Index ? cell : second;
            time = count == choice.Time?.Index ? cell : time;
            date = count == choice.Date?.Index ? cell : date;
            number = count == choice.Sequence?.Index && CellParser.TryNumber(cell, out double held) ? held : number;
            hasNote |= filled <= layout.MaxCells && count >= layout.MaxCells && CellParser.IsName(cell.ToString());
            (count < senders.Length ? senders[count] : null)?.Observe(cell);
            count++;
            filled = cell.IsEmpty ? filled : count;
        }

        if (count < layout.MinCells || (filled > layout.MaxCells && !hasNote))
        {
            throw new FormatException(
                $"{TerminalSafeText.Quoted(line.Trim())} has {count} cell{(count > 1 ? "s" : "")}, "
                + $"and the rows around it {layout.Columns.Count}.");
        }

        double value = levels.Reading(first, lines.Number);
        double quadrature = quadratures?.Reading(second, lines.Number) ?? 0;
        bool needsTime = clock is not null && !double.IsNaN(value + quadrature);
        double since = needsTime ? SinceFirst(clock!.Read(time, lines.Number) + (calendar?.Read(date, lines.Number) ?? 0)) : 0;
        builder.Add(value, quadrature, since, lines.Number, number);
    }

    private double SinceFirst(decimal time)
    {
        time = choice.Clock?.Next(time) ?? time;
        firstTime ??= time;
        return CellParser.Nearest((time - firstTime.Value) * secondsPerUnit);
    }
}
