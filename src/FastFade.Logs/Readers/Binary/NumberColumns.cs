using FastFade.Core.Checks;
using FastFade.Core.Results;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Binary;

/// <summary>Columns of numbers in a binary file, however they lie in it. This turns the chosen ones into samples.</summary>
/// <param name="Rows">The length of each.</param>
/// <param name="Columns">Their names and places.</param>
/// <param name="Real">The numbers of a column, or their real parts.</param>
/// <param name="Imaginary">Their imaginary parts, or null where they are real.</param>
internal sealed record NumberColumns(
    long Rows, IReadOnlyList<Column> Columns, Func<int, IEnumerable<double>> Real, Func<int, IEnumerable<double>?> Imaginary)
{
    /// <summary>The rows that show whether a column rises, as in a text file.</summary>
    public const int HeadRows = 400;

    /// <summary>The rows that are searched for several senders. More would read a large file twice.</summary>
    private const int WatchedRows = 1_000_000;

    /// <summary>Stands in for a column that the file lacks. The column that it is zipped with sets the length.</summary>
    private static IEnumerable<double> Zeros => Enumerable.InfiniteSequence(0.0, 0.0);

    /// <summary>Whether a column's numbers are unsigned integers.</summary>
    public Func<int, bool> IsUnsigned { get; init; } = _ => false;

    /// <summary>The warning for an array either of whose axes could be time.</summary>
    public static string[] AxisWarnings(TraceOptions options, int axis, long rows, long columns) => Warning.When(
        options.TimeAxis is null && columns >= Recording.MinSamples,
        $"Time was taken to run along axis {axis}, of length {rows}, but it could be axis {1 - axis}, of length {columns}. Say "
        + "which with --time-axis (time_axis in Python and C). In what 'simulate' writes, it is 1.");

    public ColumnChoice Choose(TraceOptions options)
    {
        ColumnChoice choice = new(Columns, options);
        Require.That(
            choice.Second is null || (Imaginary(choice.First.Index) ?? Imaginary(choice.Second.Index)) is null,
            nameof(options.Column),
            "Each column has I and Q. Give one.");
        return choice;
    }

    public Recording Read(TraceOptions options)
    {
        TraceBuilder.RequireRoom(Rows, options);
        ColumnChoice choice = Choose(options);
        bool hasPhase = choice.Second is not null || Imaginary(choice.First.Index) is not null;
        TraceBuilder builder = new(Rows, hasPhase, choice.Time is not null, options);
        AddTo(builder, choice, choice.Clock is { } clock ? Seconds(Real(choice.Time!.Index), clock) : Zeros, options);
        SenderWatch? mixed = MixedSenders(choice, options);
        if (builder.HasClashingTimes && mixed is not null)
        {
            throw mixed.Refusal;
        }

        Recording trace = builder.Build(choice.First.Meaning, choice.Describe());
        trace.Warnings =
        [
            .. mixed is null ? [] : (string[])[mixed.Warning],
            .. choice.Clock?.Check(trace) ?? [],
            .. trace.Warnings,
            .. Warning.When(
                hasPhase && IsUnsigned(choice.First.Index),
                "I and Q are unsigned integers, and were not centred. If 0 is the middle of their range, subtract that first, or "
                + "it passes for a line of sight."),
        ];
        return trace;
    }

    /// <summary>Adds these rows to a trace. They are numbered on from <paramref name="before"/> earlier ones.</summary>
    public void AddTo(TraceBuilder builder, ColumnChoice choice, IEnumerable<double> times, TraceOptions options, long before = 0)
    {
        IEnumerable<double> second = choice.Second is { } q ? Real(q.Index) : Imaginary(choice.First.Index) ?? Zeros;
        IEnumerable<double?> numbers =
            choice.Sequence is { } counter
                ? Real(counter.Index).Select(number => (double?)number)
                : Zeros.Select(_ => (double?)null);
        long row = before;
        try
        {
            foreach (var ((value, quadrature, time), isWanted, number) in Real(choice.First.Index).Zip(second, times).Zip(
                Wanted(options), numbers))
            {
                row++;
                if (builder.IsDone)
                {
                    return;
                }

                if (isWanted)
                {
                    builder.Add(value, quadrature, time, row, number);
                }
                else
                {
                    builder.Omissions.Add(Condition.Unmet, row, isAskedFor: true);
                }
            }
        }
        catch (FormatException fault)
        {
            throw new FormatException($"Sample {row}: {fault.Message}");
        }
    }

    /// <summary>The seconds since the first of some times.</summary>
    private static IEnumerable<double> Seconds(IEnumerable<double> times, NumberClock clock)
    {
        const double LargestStamp = 1e18;
        double secondsPerUnit = (double)clock.Unit.Seconds();
        double? first = null;
        foreach (double time in times)
        {
            // The cast of a double keeps 15 digits, so the whole part goes by way of an integer.
            bool isStamp = clock.MayBeStamp && Math.Abs(time) < LargestStamp;
            double plain = isStamp ? (double)clock.Next((long)time + (decimal)(time % 1)) : time;
            first ??= double.IsFinite(plain) ? plain : null;
            yield return (plain - first) * secondsPerUnit ?? plain;
        }
    }

    /// <summary>Whether each row meets the conditions.</summary>
    private IEnumerable<bool> Wanted(TraceOptions options) => Condition.All(options).Aggregate(
        Zeros.Select(_ => true),
        (others, each) => others.Zip(Real(each.IndexAmong(Columns)), (isMet, value) => isMet && each.IsMetBy(value)));

    /// <summary>The watch of the first column that tells several senders apart, if any does.</summary>
    private SenderWatch? MixedSenders(ColumnChoice choice, TraceOptions options)
    {
        Column?[] chosen = [choice.First, choice.Second, choice.Time];
        foreach (Column column in Columns.Where(each => each.IsNamedAsSender && !chosen.Contains(each)))
        {
            SenderWatch watch = new(column);
            foreach (var (value, _) in Real(column.Index).Zip(Wanted(options)).Where(row => row.Second).Take(WatchedRows))
            {
                watch.Observe(value);
            }

            if (watch.HasSeveral)
            {
                return watch;
            }
        }

        return null;
    }
}
