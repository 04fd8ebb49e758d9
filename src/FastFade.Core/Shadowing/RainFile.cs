using FastFade.Core.Catalogue;
using FastFade.Core.Files;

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
        bool isSwapped = false;
        var pairs = TextTable.Pairs(
            lines,
            ShadowingSettings.RainExceeded,
            "a percentage and an attenuation in dB as two plain numbers",
            (ofFirst, ofSecond) => isSwapped = NamesAttenuation(ofFirst) && !NamesAttenuation(ofSecond));
        double[] firsts = [.. pairs.Select(pair => pair.First)];
        double[] seconds = [.. pairs.Select(pair => pair.Second)];
        return isSwapped ? new(seconds, firsts) : new(firsts, seconds);
    }
}
