using FastFade.Core.Checks;
using FastFade.Logs.Readers.Columns;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Binary;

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

    /// <summary>The table of a file that holds nothing else.</summary>
    public static NumberTable Filling(Stream file, NumberType type) => new(file, 0, type, WholeRows(file.Length, type.Bytes));

    public static long WholeRows(long bytes, int rowBytes) => bytes >= 0 && bytes % rowBytes == 0 ? bytes / rowBytes
        : throw new FormatException(
            $"Its {bytes} bytes of data are not a whole number of samples of {rowBytes}. Was it cut short?");

    public Recording Read(TraceOptions options, CancellationToken cancellation) =>
        AsColumns(options, mayHaveTimes: !Type.IsComplex, cancellation).Read(options);

    /// <summary>Its columns, which have no names. The first is taken as the times if that is allowed and it rises.</summary>
    public NumberColumns AsColumns(TraceOptions options, bool mayHaveTimes, CancellationToken cancellation)
    {
        Require.That(mayHaveTimes || options.TimeColumn is null, nameof(options.TimeColumn), "This file has no such column.");
        IEnumerable<double> Head(int index) => Values(index, 0, cancellation).Take(NumberColumns.HeadRows);
        Column At(int index) =>
            new(index, "", CellKind.Number, index == 0 && mayHaveTimes && Column.IsRising([.. Head(0)]))
            {
                ReadHead = () => Head(index),
            };
        return new(
            Rows,
            [.. Enumerable.Range(0, Columns).Select(At)],
            index => Values(index, 0, cancellation),
            index => Type.IsComplex ? Values(index, Type.Size, cancellation) : null)
        {
            IsUnsigned = _ => Type.Kind == 'u',
        };
    }

    /// <summary>A column's numbers, read at an offset in bytes: 0 for the real parts, or their size for the imaginary.</summary>
    public IEnumerable<double> Values(int column, int skip, CancellationToken cancellation)
    {
        int stride = Type.Bytes * (IsByColumn ? 1 : Columns);
        int perPiece = (int)Math.Min(Rows, Math.Max(1, PieceBytes / stride));
        byte[] piece = new byte[perPiece * stride];
        for (long row = 0; row < Rows; row += perPiece)
        {
            cancellation.ThrowIfCancellationRequested();
            int count = (int)Math.Min(perPiece, Rows - row);
            File.Position = Start + (row * stride) + (column * Type.Bytes * (IsByColumn ? Rows : 1));
            File.ReadExactly(piece, 0, ((count - 1) * stride) + Type.Bytes);
            for (int n = 0; n < count; n++)
            {
                yield return Type.Read(piece.AsSpan((n * stride) + skip));
            }
        }
    }
}
