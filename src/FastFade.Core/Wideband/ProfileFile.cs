using System.Text.RegularExpressions;
using FastFade.Core.Catalogue;
using FastFade.Core.Checks;
using FastFade.Core.Files;
using FastFade.Core.Text;

namespace FastFade.Core.Wideband;

/// <summary>Reads a delay profile from text: a delay in ns and a power in dB on each line, under any headings.</summary>
/// <remarks>It also takes a first column that numbers the taps, and the two columns saved as two rows.</remarks>
internal static partial class ProfileFile
{
    /// <summary>Room for the largest profile and pages of comments.</summary>
    private const long MaxBytes = 1_000_000;

    /// <summary>Tables in µs or in delay spreads end below this, and have fractions. Few in ns do both.</summary>
    private const double MaxDoubtfulDelay = 25;

    public static DelayProfile Read(string path) => TextTable.Read(path, WidebandSettings.Profile, MaxBytes, ProfileOf);

    private static DelayProfile ProfileOf(string[] lines)
    {
        List<(int Line, double[] Numbers)> rows = [];
        List<string> headings = [];
        foreach (var (index, line) in lines.Index())
        {
            // The standards' tables end each row with the tap's law.
            static bool IsLaw(string cell) => cell.Equals("Rayleigh", StringComparison.OrdinalIgnoreCase);
            string[] cells = [.. TextTable.Cells(line).Where(cell => !IsLaw(cell))];
            double[] numbers = [.. cells.Select(TextTable.Number).OfType<double>()];
            bool beginsAsNumber = cells is [var first, ..] && TextTable.BeginsAsNumber(first);
            if (rows.Count == 0 && !beginsAsNumber && numbers.Length <= cells.Length / 2)
            {
                Check(numbers.Length == 0 || cells.Length != 2, Misfit(index + 1, line));
                headings.Add(line);
            }
            else if (cells.Length > 0)
            {
                Check(numbers.Length == cells.Length, Misfit(index + 1, line));
                rows.Add((index + 1, numbers));
            }
        }

        Check(rows.Count > 0, "It holds no taps. Each line must have a delay in ns and a power in dB.");
        var (delays, powers) = Columns(rows, lines);
        CheckUnits(headings, delays, powers);
        return DelayProfile.FromTaps(delays, powers);
    }

    private static (double[] Delays, double[] Powers) Columns(List<(int Line, double[] Numbers)> rows, string[] lines)
    {
        bool CountsFrom(int first) => rows.Index().All(row => row.Item.Numbers is [var tap, _, _] && tap == first + row.Index);
        bool isNumbered = CountsFrom(0) || CountsFrom(1);
        if (!isNumbered && rows is [(_, { Length: > 2 } delays), (_, var powers)] && delays.Length == powers.Length)
        {
            return (delays, powers);
        }

        foreach (var (line, numbers) in rows)
        {
            Check(isNumbered || numbers.Length == 2, Misfit(line, lines[line - 1]));
        }

        return ([.. rows.Select(row => row.Numbers[^2])], [.. rows.Select(row => row.Numbers[^1])]);
    }

    /// <summary>Refuses a table whose headings or numbers show other units, unless its headings name the right ones.</summary>
    private static void CheckUnits(List<string> headings, double[] delays, double[] powers)
    {
        const string Order = "Its delays must be the first column, and its powers the second.";
        string last = headings.LastOrDefault(line => line.Trim().Length > 0) ?? "";
        Check(!PowerBeforeDelay().IsMatch(last) && !(delays.Min() < 0 && powers.Min() >= 0), Order);

        string text = string.Join('\n', headings);
        Match otherTime = OtherTimeUnit().Match(Nanoseconds().IsMatch(last) ? "" : text);
        bool saysNanoseconds = Nanoseconds().IsMatch(text);
        Check(
            !otherTime.Success || (saysNanoseconds && !OtherTimeUnit().IsMatch(last)),
            $"Its heading gives the delays in {otherTime.Value}. Convert them to ns.");
        Check(!Linear().IsMatch(last), "Its heading gives linear powers. Convert them to dB.");

        double longest = delays.Max();
        bool seemsSmall = longest < MaxDoubtfulDelay && !delays.All(double.IsInteger);
        Check(
            saysNanoseconds || !seemsSmall,
            $"Its longest delay is {Require.Show(longest)}, so the delays seem to be in seconds, microseconds or delay spreads. "
            + "Convert them to ns, or write ns in a heading if they are.");
        bool seemsLinear = powers.Min() > 0 && powers.Max() <= 1 && powers.Min() < powers.Max();
        Check(
            text.Contains("dB", StringComparison.OrdinalIgnoreCase) || !seemsLinear,
            "Its powers all lie between 0 and 1, so they seem to be linear. "
            + "Convert them to dB, or write dB in a heading if they are.");
    }

    private static string Misfit(int line, string text) =>
        $"Line {line} must hold a delay in ns and a power in dB, but is {TerminalSafeText.Quoted(text.Trim())}.";

    private static void Check(bool condition, string otherwise) =>
        Require.That(condition, WidebandSettings.Profile.Name, otherwise);

    [GeneratedRegex(@"(?<![a-zA-Z])(?i:ns|nsec|nanoseconds?)(?![a-zA-Z])|[a-z]Ns\b")]
    private static partial Regex Nanoseconds();

    /// <summary>A lone s counts only where it stands as a unit does, and a lone Us only at the end of a name.</summary>
    [GeneratedRegex(
        @"(?<![a-zA-Z])(?i:[uµμmp]s|[uµμm]?sec|(?:micro|milli|pico)?seconds?)(?![a-zA-Z])|(?<=[(\[_/])s\b|(?<=[a-z])Us\b")]
    private static partial Regex OtherTimeUnit();

    [GeneratedRegex(@"(?<![a-z])(?:lin|linear|mw|watts?)(?![a-z])", RegexOptions.IgnoreCase)]
    private static partial Regex Linear();

    /// <summary>The title "power delay profile" names no columns.</summary>
    [GeneratedRegex(@"^\W*(?:power|gain)(?!.delay.profile).*delay", RegexOptions.IgnoreCase)]
    private static partial Regex PowerBeforeDelay();
}
