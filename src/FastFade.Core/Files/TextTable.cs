using System.Globalization;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Text;

namespace FastFade.Core.Files;

/// <summary>The lines and cells of a small table of numbers, as an editor, a spreadsheet or a script saves it.</summary>
internal static class TextTable
{
    /// <summary>Reads a file's lines into something. Any refusal is put in the name of its setting and of the file.</summary>
    public static T Read<T>(string path, Setting setting, long maxBytes, Func<string[], T> parse)
    {
        ArgumentNullException.ThrowIfNull(path);
        string name = TerminalSafeText.Of(path);
        Require.That(File.Exists(path), setting.Name, $"{name}: There is no such file.");
        try
        {
            string text = SmallText.Read(path, maxBytes) ?? throw setting.Refusal($"It is too large for a {setting.Name}.");

            // UTF-16 with no byte-order mark reads as the same digits with a zero beside each.
            string plain = text.Replace("\0", "", StringComparison.Ordinal).Replace('\u2212', '-');
            return parse(plain.ReplaceLineEndings("\n").Split('\n'));
        }
        catch (ArgumentException fault)
        {
            throw setting.Refusal($"{name}: {fault.Cause()}");
        }
    }

    /// <summary>The lines of a table of two numbers, each with its own number from 1.</summary>
    /// <param name="lines">The text.</param>
    /// <param name="setting">The setting to name in a refusal.</param>
    /// <param name="content">What a line must hold, in words.</param>
    /// <param name="takeHeadings">Is given each pair of headings above the numbers.</param>
    public static List<(int Line, double First, double Second)> Pairs(
        string[] lines, Setting setting, string content, Action<string, string> takeHeadings)
    {
        List<(int, double, double)> pairs = [];
        foreach (var (index, line) in lines.Index())
        {
            string[][] splits = Splits(line);
            string[] cells = splits.FirstOrDefault(split => split.Length == 2, splits[1]);
            bool isHeading = pairs.Count == 0 && !cells.Any(BeginsAsNumber);
            if (Array.ConvertAll(cells, Number) is [{ } first, { } second])
            {
                pairs.Add((index + 1, first, second));
            }
            else if (isHeading && cells is [var ofFirst, var ofSecond])
            {
                takeHeadings(ofFirst, ofSecond);
            }
            else if (!isHeading && cells.Length > 0)
            {
                throw setting.Refusal($"Line {index + 1} must hold {content}, but is {TerminalSafeText.Quoted(line.Trim())}.");
            }
        }

        return pairs;
    }

    /// <summary>The ways to split a line into cells. Where it has another separator too, its commas are decimal commas.</summary>
    private static string[][] Splits(string line)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        static string[] Split(string text, params char[] separators) =>
            [.. text.Split(separators, Tidy).Select(cell => cell.Trim('"', ' ')).Where(cell => cell.Length > 0)];

        // A comma separates two cells where a quote or a space stands beside it.
        string bare = WithoutComment(line).TrimEnd(',', ';', '|', '\t', ' ');
        string marked = bare.Replace("\",", "\";", StringComparison.Ordinal).Replace(",\"", ";\"", StringComparison.Ordinal)
            .Replace(", ", ";", StringComparison.Ordinal).Replace(" ,", ";", StringComparison.Ordinal);
        return [Split(marked, ';', '\t', '|'), Split(bare, ','), Split(bare, ' ')];
    }

    /// <summary>A line's cells, by the split that makes the most numbers and the fewest other cells.</summary>
    public static string[] Cells(string line) => Splits(line).MaxBy(cells => cells.Sum(cell => Number(cell) is null ? -1 : 2))!;

    public static bool BeginsAsNumber(string cell) => cell.TrimStart('-', '+', '.') is [>= '0' and <= '9', ..];

    public static double? Number(string cell) =>
        double.TryParse(cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value)
            ? value
            : null;

    /// <summary>A spreadsheet's error, such as #N/A or #REF!, begins as a comment does. It stays, and is then refused.</summary>
    private static string WithoutComment(string line)
    {
        string[] parts = line.Split('#');
        string word = parts is [_, var comment, ..] ? comment.Split(',', ';', '\t', ' ', '"')[0] : "";
        bool isError = word is "N/A" or [>= 'A' and <= 'Z', .., '!' or '?'];
        return isError ? line : parts[0];
    }
}
