using FastFade.Core.Text;
using FastFade.Estimators.Measurement.Readers.Columns;
using FastFade.Estimators.Measurement.Recordings;

namespace FastFade.Estimators.Measurement.Readers.Text;

/// <summary>Reads delimited text. Past the header, every line is a sample, a comment, blank, or refused.</summary>
internal sealed class TextFile
{
    /// <summary>160 bytes for each of the most samples.</summary>
    private const long MostBytes = 8_000_000_000;

    /// <summary>A spreadsheet counts days since 1900. These are the years 2000 and 2050, and a quarter of an hour.</summary>
    private const decimal FirstSpreadsheetDay = 36_526, LastSpreadsheetDay = 54_789;

    /// <inheritdoc cref="FirstSpreadsheetDay"/>
    private const double LongestSpreadsheetStep = 0.01;

    private readonly TextLayout layout;
    private readonly ColumnChoice choice;
    private readonly TraceBuilder builder;
    private readonly LineReader lines;
    private readonly DecimalMarks[] marks = [new(), new(), new()];
    private decimal firstTime, secondsPerUnit = 1;
    private long position;

    private TextFile(TextLayout layout, long capacity, LineReader lines, TraceOptions options)
    {
        try
        {
            this.layout = layout;
            this.lines = lines;
            choice = new(layout.Columns, options);
        }
        catch (FormatException fault)
        {
            throw new FormatException($"Line {layout.FirstLine}: {fault.Message}");
        }

        builder = new(capacity, hasPhase: choice.Second is not null, hasTimes: choice.Time is not null, options);
    }

    public static Recording Read(Stream file, TraceOptions options, CancellationToken cancellation)
    {
        if (file.Length > MostBytes)
        {
            throw new FormatException("It is larger than the limit of 8 GB for text. Fit a part of it.");
        }

        TextLayout layout = new(file, options);
        long capacity = Capacity(file, layout, cancellation);
        using LineReader lines = new(file);
        return new TextFile(layout, capacity, lines, options).Read(cancellation);
    }

    /// <summary>Counting first refuses a long file before it is parsed, and spares the lists their growth.</summary>
    private static long Capacity(Stream file, TextLayout layout, CancellationToken cancellation)
    {
        using LineReader lines = new(file);
        long most = Recording.MostSamples;
        if (!layout.IsOneRow)
        {
            return Math.Max(0, lines.Count('\n', most + layout.FirstLine, cancellation) - layout.FirstLine + 1);
        }

        return layout.Delimiter == ' ' ? 0 : lines.Count(layout.Delimiter, most, cancellation);
    }

    private Recording Read(CancellationToken cancellation)
    {
        string delimiters = layout.Delimiter == ' ' ? " \t" : $"{layout.Delimiter}";
        try
        {
            for (long skipped = 0; lines.Next(delimiters, out ReadOnlySpan<char> line);)
            {
                cancellation.ThrowIfCancellationRequested();
                if (lines.Number < layout.FirstLine || lines.Number == skipped || LineReader.IsComment(line))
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
            throw new FormatException($"Line {lines.Number}{(position > 0 ? $", value {position}" : "")}: {fault.Message}");
        }

        Array.ForEach(marks, column => column.Finish());
        Recording trace = builder.Build(choice.First.NamedUnit, choice.Describe(secondsPerUnit));

        bool mayBeDays = choice.Time is { Kind: CellKind.Number, NamedSeconds: null }
            && firstTime is > FirstSpreadsheetDay and < LastSpreadsheetDay
            && trace.SamplePeriod < LongestSpreadsheetStep;
        if (mayBeDays)
        {
            throw new FormatException(
                $"Line {layout.FirstLine}: The times may be a spreadsheet's days. "
                + "Name their column 'time (days)' or 'time (s)'.");
        }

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

            TakeRow(line);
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
            if (position > 1 || choice.First.Name.Length == 0)
            {
                builder.Add(Number(cell, choice.First, marks[0]), 0, 0);
            }
        }
    }

    private void TakeRow(ReadOnlySpan<char> line)
    {
        scoped ReadOnlySpan<char> first = [], second = [], time = [], date = [];
        int count = 0, filled = 0;
        foreach (ReadOnlySpan<char> cell in new CellSplitter(line, layout.Delimiter))
        {
            first = count == choice.First.Index ? cell : first;
            second = count == choice.Second?.Index ? cell : second;
            time = count == choice.Time?.Index ? cell : time;
            date = count == choice.Date?.Index ? cell : date;
            count++;
            filled = cell.IsEmpty ? filled : count;
        }

        if (count < layout.LeastCells || filled > layout.Columns.Count)
        {
            throw new FormatException(
                $"{TerminalSafeText.Quoted(line.Trim())} has {count} cell{(count > 1 ? "s" : "")}, "
                + $"and the rows around it {layout.Columns.Count}.");
        }

        double value = Number(first, choice.First, marks[0]);
        double quadrature = choice.Second is { } ofQ ? Number(second, ofQ, marks[1]) : 0;
        double since = 0;
        if (choice.Time is { } clock)
        {
            since = SinceFirst(Time(time, clock) + (choice.Date is { } day ? Time(date, day) : 0));
        }

        builder.Add(value, quadrature, since);
    }

    private double Number(ReadOnlySpan<char> cell, Column column, DecimalMarks seen)
    {
        if (!CellParser.TryNumber(cell, out double value))
        {
            throw new FormatException($"{Show(cell, column)} is not a number. Correct it, or remove that sample.");
        }

        seen.See(cell, lines.Number);
        return value;
    }

    private decimal Time(ReadOnlySpan<char> cell, Column column)
    {
        if (!CellParser.TryTime(cell, column.Kind, out decimal time))
        {
            throw new FormatException($"{Show(cell, column)} is not a time. Write all as seconds, or as 2025-12-31T23:59:58.5Z.");
        }

        if (column.Kind == CellKind.Number)
        {
            marks[2].See(cell, lines.Number);
        }

        return time;
    }

    private string Show(ReadOnlySpan<char> cell, Column column) =>
        (cell.IsEmpty ? "An empty cell" : TerminalSafeText.Quoted(cell)) + (layout.Columns.Count > 1 ? $" in {column}" : "");

    private double SinceFirst(decimal time)
    {
        if (builder.Count == 0)
        {
            firstTime = time;
            secondsPerUnit = choice.SecondsPerUnit((double)time);
        }

        return CellParser.Nearest((time - firstTime) * secondsPerUnit);
    }
}
