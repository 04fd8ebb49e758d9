using FastFade.Core.Results;
using FastFade.Core.Text;
using FastFade.Logs.Recordings;

namespace FastFade.Logs.Readers.Columns;

/// <summary>Picks the table in a file whose arrays have several lengths. The arrays of one length are its columns.</summary>
internal static class TableChoice
{
    /// <summary>An array that is shorter than this share of the longest is a calibration or a summary, whatever its name.</summary>
    private const double MinShareOfLongest = 0.1;

    /// <summary>
    /// The array that was named, or else the longest that is named as a level or has times beside it, or else the longest. With
    /// it comes the warning where that is a guess.
    /// </summary>
    /// <param name="arrays">At least one array. A name may be a dotted path.</param>
    /// <param name="column">The caller's name for the level, if any.</param>
    public static ((string Name, long Rows) Array, string[] Warnings) Of((string Name, long Rows)[] arrays, string? column)
    {
        string? wanted = column?.Split(',')[0].Trim();
        (string Name, long Rows)[] longestFirst = [.. arrays.OrderByDescending(each => each.Rows)];
        double minRows = MinShareOfLongest * longestFirst[0].Rows;
        var enough = Array.FindAll(longestFirst, each => each.Rows >= Math.Max(Recording.MinSamples, minRows));
        var named = longestFirst.Where(each => $".{each.Name}".EndsWith($".{wanted}", StringComparison.OrdinalIgnoreCase));
        var levels = Array.FindAll(enough, each => IsNamedAsLevel(each.Name));
        var clocks =
            enough.Where(each => AsColumn(each.Name).IsNamedAsTime && enough.Count(other => other.Rows == each.Rows) > 1);
        var chosen = (wanted is null ? [] : named).Concat(levels).Concat(clocks).Concat(longestFirst).First();
        var (otherName, otherRows) = arrays.FirstOrDefault(each => each.Rows != chosen.Rows && each.Rows >= Recording.MinSamples);
        return (chosen, Warning.When(
            otherRows > 0 && column is null && levels.Length == 0,
            $"The variables of {chosen.Rows} samples were read, and not {TerminalSafeText.Quoted(otherName)}, of {otherRows}. "
            + "Name the one to fit with --column."));
    }

    private static Column AsColumn(string path) => new(0, path[(path.LastIndexOf('.') + 1)..], CellKind.Number, Rises: false);

    private static bool IsNamedAsLevel(string path) =>
        AsColumn(path) is { IsNamedAsLevel: true, IsNamedAsOtherQuantity: false } or { IsNamedAsInPhase: true };
}
