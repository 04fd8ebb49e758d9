using System.Globalization;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Files;
using FastFade.Core.Text;

namespace FastFade.Core.Spectra;

/// <summary>Reads a spectrum's table from text: a frequency and a power on each line, under any headings.</summary>
internal static class SpectrumFile
{
    /// <summary>Room for the largest table, at 500 bytes a point.</summary>
    private const long MaxBytes = 500L * SpectrumTable.MaxPoints;

    public static SpectrumTable Read(string path)
    {
        ArgumentNullException.ThrowIfNull(path);
        string name = TerminalSafeText.Of(path);
        Require.That(File.Exists(path), LinkSettings.Spectrum.Name, $"{name}: There is no such file.");
        try
        {
            List<(int Line, double Frequency, double Power)> points = Points(Text(path));
            double[] frequencies = [.. points.Select(point => point.Frequency)];
            double[] powers = [.. points.Select(point => point.Power)];
            return new(frequencies, powers, point => $"Line {points[point].Line}");
        }
        catch (ArgumentException fault)
        {
            throw LinkSettings.Spectrum.Refusal($"{name}: {fault.Cause()}");
        }
    }

    private static string Text(string path)
    {
        string text = SmallText.Read(path, MaxBytes) ?? throw Require.Refusal(nameof(path), "It is too large for a spectrum.");

        // UTF-16 with no byte-order mark reads as the same digits with a zero beside each.
        return text.Replace("\0", "", StringComparison.Ordinal).Replace('\u2212', '-');
    }

    private static List<(int Line, double Frequency, double Power)> Points(string text)
    {
        List<(int, double, double)> points = [];
        foreach (var (index, line) in text.ReplaceLineEndings("\n").Split('\n').Index())
        {
            string[] cells = Cells(WithoutComment(line).TrimEnd(',', ';', '|', '\t', ' '));
            double?[] numbers = Array.ConvertAll(cells, Number);
            bool isHeading = points.Count == 0 && !cells.Any(BeginsAsNumber);
            if (numbers is [{ } frequency, { } power])
            {
                points.Add((index + 1, frequency, power));
            }
            else if (isHeading && cells is [var ofFrequency, var ofPower])
            {
                CheckUnits(ofFrequency, ofPower);
            }
            else if (!isHeading && cells.Length > 0)
            {
                throw LinkSettings.Spectrum.Refusal(
                    $"Line {index + 1} must hold a frequency in Hz and a power, but is {TerminalSafeText.Quoted(line.Trim())}.");
            }
        }

        return points;
    }

    /// <summary>A spreadsheet's error, such as #N/A or #REF!, begins as a comment does. It stays, and is then refused.</summary>
    private static string WithoutComment(string line)
    {
        string[] parts = line.Split('#');
        string word = parts is [_, var comment, ..] ? comment.Split(',', ';', '\t', ' ', '"')[0] : "";
        bool isError = word is "N/A" or [>= 'A' and <= 'Z', .., '!' or '?'];
        return isError ? line : parts[0];
    }

    /// <summary>Refuses headings that name an order or a unit in which the numbers would be misread.</summary>
    private static void CheckUnits(string ofFrequency, string ofPower)
    {
        static bool Names(string heading, params string[] units) =>
            units.Any(unit => heading.Contains(unit, StringComparison.OrdinalIgnoreCase));
        Require.That(
            Names(ofFrequency, "freq", "Hz") || !Names(ofPower, "freq", "(Hz)", "[Hz]"),
            nameof(ofFrequency),
            "Its frequencies must be the first column, and its powers the second.");
        Require.That(
            !Names(ofFrequency, "kHz", "MHz", "GHz", "rad/s"),
            nameof(ofFrequency),
            $"Its column {TerminalSafeText.Quoted(ofFrequency)} is not in Hz. Convert it.");
        Require.That(
            !Names(ofPower, "dB"),
            nameof(ofPower),
            $"Its column {TerminalSafeText.Quoted(ofPower)} is in dB. Give linear powers.");
    }

    /// <summary>Splits a line into cells. Where it has another separator too, its commas are decimal commas.</summary>
    private static string[] Cells(string line)
    {
        const StringSplitOptions Tidy = StringSplitOptions.TrimEntries | StringSplitOptions.RemoveEmptyEntries;
        string[] Split(string text, params char[] separators) =>
            [.. text.Split(separators, Tidy).Select(cell => cell.Trim('"', ' ')).Where(cell => cell.Length > 0)];

        // A comma separates two cells where a quote or a space stands beside it.
        string marked = line.Replace("\",", "\";", StringComparison.Ordinal).Replace(",\"", ";\"", StringComparison.Ordinal)
            .Replace(", ", ";", StringComparison.Ordinal).Replace(" ,", ";", StringComparison.Ordinal);
        string[][] ways = [Split(marked, ';', '\t', '|'), Split(line, ','), Split(line, ' ')];
        return ways.FirstOrDefault(cells => cells.Length == 2, ways[1]);
    }

    private static bool BeginsAsNumber(string cell) => cell.TrimStart('-', '+', '.') is [>= '0' and <= '9', ..];

    private static double? Number(string cell) =>
        double.TryParse(
            cell.Replace(',', '.'), NumberStyles.Float, CultureInfo.InvariantCulture, out double value) ? value : null;
}
