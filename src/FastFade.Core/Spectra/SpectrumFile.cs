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

    public static SpectrumTable Read(string path) => TextTable.Read(path, LinkSettings.Spectrum, MaxBytes, TableOf);

    private static SpectrumTable TableOf(string[] lines)
    {
        List<(int Line, double Frequency, double Power)> points = Points(lines);
        double[] frequencies = [.. points.Select(point => point.Frequency)];
        double[] powers = [.. points.Select(point => point.Power)];
        return new(frequencies, powers, point => $"Line {points[point].Line}");
    }

    private static List<(int Line, double Frequency, double Power)> Points(string[] lines)
    {
        List<(int, double, double)> points = [];
        foreach (var (index, line) in lines.Index())
        {
            string[][] splits = TextTable.Splits(line);
            string[] cells = splits.FirstOrDefault(split => split.Length == 2, splits[1]);
            double?[] numbers = Array.ConvertAll(cells, TextTable.Number);
            bool isHeading = points.Count == 0 && !cells.Any(TextTable.BeginsAsNumber);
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
}
