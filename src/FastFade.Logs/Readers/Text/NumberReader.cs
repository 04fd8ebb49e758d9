using System.Numerics;
using FastFade.Core.Text;
using FastFade.Logs.Readers.Columns;

namespace FastFade.Logs.Readers.Text;

/// <summary>Reads one column of numbers, and refuses a change of its decimal mark or of its unit.</summary>
internal sealed class NumberReader(Column column)
{
    /// <summary>The first cell with each mark. Either mark might be a thousands separator.</summary>
    private (long Line, string Cell)? point, comma;

    private bool hasWhole, isCommaDecimal;

    public bool TryRead<T>(ReadOnlySpan<char> cell, long line, out T value)
        where T : struct, INumber<T>
    {
        ReadOnlySpan<char> number = CellParser.WithoutUnit(cell, out ReadOnlySpan<char> unit);
        if (!CellParser.TryNumber(number, out value))
        {
            return false;
        }

        if (!unit.IsEmpty && !unit.Equals(column.CellUnit, StringComparison.OrdinalIgnoreCase))
        {
            throw new FormatException(
                $"{TerminalSafeText.Quoted(cell)} has another unit than most cells of {column}. Write all in one unit.");
        }

        CheckDecimalMark(number, line);
        return true;
    }

    /// <summary>A level, I or Q. It is NaN where the cell says that there is no reading.</summary>
    public double Reading(ReadOnlySpan<char> cell, long line)
    {
        cell = column.Item is { } item ? CellParser.Item(cell, item) : cell;
        if (TryRead(cell, line, out double value) || TryRead(CellParser.WithoutNote(cell), line, out value))
        {
            return value;
        }

        if (column.HoldsBooleans && bool.TryParse(cell, out bool isTrue))
        {
            return isTrue ? 1 : 0;
        }

        return CellParser.IsNoReading(cell) ? double.NaN : throw new FormatException(
            $"{TerminalSafeText.Quoted(cell)} in {column} is not a number. Correct it, or remove that sample.");
    }

    /// <summary>Refuses a column such as 987 and 1,234.</summary>
    public void Finish()
    {
        if (hasWhole && !isCommaDecimal && comma is var (line, cell))
        {
            throw new FormatException(
                $"Line {line}: The comma in {TerminalSafeText.Quoted(cell)} may mark thousands or decimals. "
                + "Save with no thousands marks.");
        }
    }

    private void CheckDecimalMark(ReadOnlySpan<char> cell, long line)
    {
        int at = cell.IndexOfAny('.', ',');
        hasWhole |= at < 0;
        if (at < 0)
        {
            return;
        }

        ref var own = ref cell[at] == '.' ? ref point : ref comma;
        own ??= (line, cell.ToString());
        isCommaDecimal |= cell[at] == ','
            && (cell.Length - at != 4 || cell[..at].TrimStart("+-") is [] or ['0'] or { Length: > 3 });
        if ((cell[at] == '.' ? comma : point) is var (earlier, other))
        {
            throw new FormatException(
                $"{TerminalSafeText.Quoted(cell)} has another decimal mark than {TerminalSafeText.Quoted(other)} "
                + $"on line {earlier}. Use one of them.");
        }
    }
}
