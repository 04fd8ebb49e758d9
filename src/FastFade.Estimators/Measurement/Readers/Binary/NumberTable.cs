using FastFade.Core.Checks;
using FastFade.Estimators.Measurement.Readers.Columns;
using FastFade.Estimators.Measurement.Recordings;

namespace FastFade.Estimators.Measurement.Readers.Binary;

/// <summary>A table of numbers in a binary file, with one row for each sample.</summary>
/// <param name="File">The file, which must hold the whole table.</param>
/// <param name="Start">Where the table begins.</param>
/// <param name="Type">What its numbers are.</param>
/// <param name="Rows">The samples.</param>
/// <param name="Columns">The values of each.</param>
/// <param name="IsByColumn">Whether one column is stored after another, and not one row after another.</param>
internal sealed record NumberTable(Stream File, long Start, NumberType Type, long Rows, int Columns = 1, bool IsByColumn = false)
{
    /// <summary>A read that stays in the second-level cache.</summary>
    private const int PieceBytes = 1 << 18;

    /// <summary>The rows that show whether a column rises, as in a text file.</summary>
    private const int HeadRows = 400;

    /// <summary>The table of a file that holds nothing else.</summary>
    public static NumberTable Filling(Stream file, NumberType type) => new(file, 0, type, WholeRows(file.Length, type.Bytes));

    public static long WholeRows(long bytes, int rowBytes) => bytes >= 0 && bytes % rowBytes == 0 ? bytes / rowBytes
        : throw new FormatException(
            $"Its {bytes} bytes of data are not a whole number of samples of {rowBytes}. Was it cut short?");

    public Recording Read(TraceOptions options, CancellationToken cancellation)
    {
        TraceBuilder.RequireRoom(Rows);
        ColumnChoice choice = Choose(options, mayHaveTimes: !Type.IsComplex);
        TraceBuilder builder = new(Rows, Type.IsComplex || choice.Second is not null, choice.Time is not null, options);
        double firstTime = choice.Time is { } clock ? Values(clock.Index, 0, cancellation).FirstOrDefault() : 0;
        decimal seconds = choice.SecondsPerUnit(firstTime);
        double unit = (double)seconds;
        AddTo(
            builder, choice, Values(choice.Time?.Index, 0, cancellation).Select(time => (time - firstTime) * unit), cancellation);
        return builder.Build(columns: choice.Describe(seconds));
    }

    public ColumnChoice Choose(TraceOptions options, bool mayHaveTimes)
    {
        Require.That(mayHaveTimes || options.TimeColumn is null, nameof(options.TimeColumn), "This file has no such column.");
        bool Rises(int index) => index == 0 && mayHaveTimes && Column.IsRising([.. Values(0, 0, default).Take(HeadRows)]);
        ColumnChoice choice =
            new([.. Enumerable.Range(0, Columns).Select(index => new Column(index, "", CellKind.Number, Rises(index)))], options);
        Require.That(!Type.IsComplex || choice.Second is null, nameof(options.Column), "Each column has I and Q. Give one.");
        return choice;
    }

    public void AddTo(TraceBuilder builder, ColumnChoice choice, IEnumerable<double> times, CancellationToken cancellation)
    {
        IEnumerable<double> second =
            Type.IsComplex ? Values(choice.First.Index, Type.Size, cancellation) : Values(choice.Second?.Index, 0, cancellation);
        try
        {
            foreach (var (value, quadrature, time) in Values(choice.First.Index, 0, cancellation).Zip(second, times))
            {
                builder.Add(value, quadrature, time);
            }
        }
        catch (FormatException fault)
        {
            throw new FormatException($"Sample {builder.Count + 1}: {fault.Message}");
        }
    }

    /// <summary>The numbers that lie some bytes into each value of a column. With no column they are all 0.</summary>
    private IEnumerable<double> Values(int? column, int skip, CancellationToken cancellation)
    {
        int stride = Type.Bytes * (IsByColumn ? 1 : Columns);
        int perPiece = (int)Math.Min(Rows, Math.Max(1, PieceBytes / stride));
        byte[] piece = new byte[perPiece * stride];
        for (long row = 0; row < Rows; row += perPiece)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(perPiece, Rows - row);
            if (column is { } index)
            {
                File.Position = Start + (row * stride) + (index * Type.Bytes * (IsByColumn ? Rows : 1));
                File.ReadExactly(piece, 0, ((count - 1) * stride) + Type.Bytes);
            }

            for (int n = 0; n < count; n++)
            {
                yield return column is null ? 0 : Type.Read(piece.AsSpan((n * stride) + skip));
            }
        }
    }
}
