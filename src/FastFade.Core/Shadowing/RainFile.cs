using FastFade.Core.Catalogue;
using FastFade.Core.Files;
using FastFade.Core.Text;

namespace FastFade.Core.Shadowing;

/// <summary>Reads rain's table from text: a percentage of the time and an attenuation on each line, under any headings.</summary>
/// <remarks>Headings may put the attenuation first. Without them the two orders cannot be told apart.</remarks>
internal static class RainFile
{
    /// <summary>Room for the largest table, at 500 bytes a point.</summary>
    private const long MaxBytes = 500L * RainAttenuation.MaxPoints;

    public static RainAttenuation Read(string path) => TextTable.Read(path, ShadowingSettings.RainExceeded, MaxBytes, TableOf);

    private static RainAttenuation TableOf(string[] lines)
    {
        static bool NamesAttenuation(string heading) =>
            heading.Contains("dB", StringComparison.OrdinalIgnoreCase)
            || heading.StartsWith("att", StringComparison.OrdinalIgnoreCase);
        List<double> firsts = [], seconds = [];
        bool isSwapped = false;
        foreach (var (index, line) in lines.Index())
        {
            string[][] splits = TextTable.Splits(line);
            string[] cells = splits.FirstOrDefault(split => split.Length == 2, splits[1]);
            bool isHeading = firsts.Count == 0 && !cells.Any(TextTable.BeginsAsNumber);
            if (Array.ConvertAll(cells, TextTable.Number) is [{ } first, { } second])
            {
                firsts.Add(first);
                seconds.Add(second);
            }
            else if (isHeading && cells is [var ofFirst, var ofSecond])
            {
                isSwapped = NamesAttenuation(ofFirst) && !NamesAttenuation(ofSecond);
            }
            else if (!isHeading && cells.Length > 0)
            {
                throw ShadowingSettings.RainExceeded.Refusal(
                    $"Line {index + 1} must hold a percentage and an attenuation in dB as two plain numbers, "
                    + $"but is {TerminalSafeText.Quoted(line.Trim())}.");
            }
        }

        return isSwapped ? new([.. seconds], [.. firsts]) : new([.. firsts], [.. seconds]);
    }
}
