using System.Globalization;
using FastFade.Core.Checks;
using FastFade.Core.Text;

namespace FastFade.Logs.Readers.Columns;

/// <summary>The value that a row must have in one column, if it is to be kept.</summary>
/// <param name="Column">The column's name, or its number from 1.</param>
/// <param name="Value">The value, which matches without regard to case, and as a number where it is one.</param>
internal sealed record Condition(string Column, string Value)
{
    /// <summary>The reason for which the other rows are left out.</summary>
    public const string Unmet = "another value than the one asked for";

    private const string Option = nameof(TraceOptions.Where);

    public double? Number { get; } = double.TryParse(Value, NumberStyles.Float, CultureInfo.InvariantCulture, out double number)
        ? number
        : null;

    /// <summary>The column's place from 0, where it is given by its number.</summary>
    public int? Index => int.TryParse(Column, CultureInfo.InvariantCulture, out int place) && place > 0 ? place - 1 : null;

    public static Condition[] All(TraceOptions options) => [.. options.Where.Select(Parse)];

    public int IndexAmong(IReadOnlyList<Column> columns) => ColumnChoice.Find(columns, Column, Option).Index;

    public bool IsMetBy(ReadOnlySpan<char> cell) => cell.Equals(Value, StringComparison.OrdinalIgnoreCase)
        || (Number is not null
            && double.TryParse(cell, NumberStyles.Float, CultureInfo.InvariantCulture, out double held) && held == Number);

    /// <summary>
    /// A fraction may have been stored in single precision. A whole number is an identifier, and must match exactly.
    /// </summary>
    public bool IsMetBy(double cell) =>
        Number is { } wanted && (cell == wanted || (!double.IsInteger(wanted) && cell == (float)wanted));

    private static Condition Parse(string text) =>
        text?.Split('=', 2, StringSplitOptions.TrimEntries) is [[_, ..] name, var value]
        ? new(name, value)
        : throw Require.Refusal(Option, $"Write it as COLUMN=VALUE, and not as {TerminalSafeText.Quoted(text)}.");
}
