using FastFade.Core.Checks;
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

    /// <summary>Stands in for a column that the file lacks. The column that it is zipped with sets the length.</summary>
    private static IEnumerable<double> Zeros => Enumerable.InfiniteSequence(0.0, 0.0);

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
        IEnumerable<double> times = choice.Time is { } clock ? Real(clock.Index) : Zeros;
        double firstTime = times.Take(HeadRows).FirstOrDefault(double.IsFinite);
        TimeUnit unit = choice.UnitOfTime(firstTime);
        double seconds = (double)unit.Seconds();
        AddTo(builder, choice, times.Select(time => (time - firstTime) * seconds), options);
        Recording trace = builder.Build(choice.First.NamedUnit, choice.Describe(unit));
        trace.Warnings = [.. choice.UnitWarnings(trace, firstTime), .. trace.Warnings];
        return trace;
    }

    /// <summary>Adds these rows to a trace. They are numbered on from <paramref name="before"/> earlier ones.</summary>
    public void AddTo(TraceBuilder builder, ColumnChoice choice, IEnumerable<double> times, TraceOptions options, long before = 0)
    {
        IEnumerable<double> second = choice.Second is { } q ? Real(q.Index) : Imaginary(choice.First.Index) ?? Zeros;
        IEnumerable<bool> wanted = Condition.All(options).Aggregate(
            Zeros.Select(_ => true),
            (others, each) => others.Zip(Real(each.IndexAmong(Columns)), (isMet, value) => isMet && each.IsMetBy(value)));
        long row = before;
        try
        {
            foreach (var ((value, quadrature, time), isWanted) in Real(choice.First.Index).Zip(second, times).Zip(wanted))
            {
                row++;
                if (builder.IsDone)
                {
                    return;
                }

                if (isWanted)
                {
                    builder.Add(value, quadrature, time, row);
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
}
