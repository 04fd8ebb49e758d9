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
        List<(int Line, double Frequency, double Power)> points =
            TextTable.Pairs(lines, LinkSettings.Spectrum, "a frequency in Hz and a power", CheckUnits);
        double[] frequencies = [.. points.Select(point => point.Frequency)];
        double[] powers = [.. points.Select(point => point.Power)];
        return new(frequencies, powers, point => $"Line {points[point].Line}");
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
