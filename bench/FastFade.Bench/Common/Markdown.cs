using FastFade.Core.Checks;

namespace FastFade.Bench.Common;

/// <summary>Tables, in the form that the manual and a pull request hold them.</summary>
internal static class Markdown
{
    public static string Table(string[] titles, IEnumerable<string[]> rows) =>
        string.Concat(rows.Prepend(Array.ConvertAll(titles, _ => "---")).Prepend(titles)
            .Select(cells => $"| {string.Join(" | ", cells)} |\n"));

    /// <summary>Prints the head of a slow table, whose rows then follow one by one.</summary>
    public static void Header(params string[] titles) => Console.Write(Table(titles, []));

    public static void Row(params string[] cells) => Console.WriteLine($"| {string.Join(" | ", cells)} |");

    /// <summary>Three digits, or all those before the point.</summary>
    public static string Number(double value)
    {
        if (double.IsNaN(value))
        {
            return "";
        }

        return value >= 1000 ? FormattableString.Invariant($"{value:N0}") : Require.Show(value, 3);
    }
}
