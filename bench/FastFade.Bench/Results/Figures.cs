using System.Text.RegularExpressions;
using FastFade.Bench.Common;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Results;

/// <summary>Writes the speed figures of the README and the manual from the result files that are kept with the source.</summary>
/// <remarks>
/// A page marks a table as <c>&lt;!-- figures: KIND FILE --&gt;</c>, up to <c>&lt;!-- end --&gt;</c>. FILE lies in the folder of
/// the baselines. Its rows are all the file's, or those whose names hold one of some further words.
/// </remarks>
internal static partial class Figures
{
    /// <summary>The ends of the names of the two measurements that took turns.</summary>
    public const string First = "/first", Second = "/second";

    /// <summary>The page with each of its marked tables as its file gives it.</summary>
    public static string Refresh(string page, string baselines) => Marked().Replace(page, block =>
    {
        string[] words = block.Groups["words"].Value.Split(' ');
        string path = Path.Combine(baselines, words[1]);
        bool IsShown(string name) =>
            words.Length == 2 || words[2..].Any(word => name.Contains(word.Replace('_', ' '), StringComparison.Ordinal));
        string table = words[0] switch
        {
            "ratios" => Ratios(ResultFile.Read(path), IsShown),
            "seconds" => Seconds(ResultFile.Read(path), IsShown),
            "study" => File.ReadAllText(path).ReplaceLineEndings("\n"),
            _ => throw new BadInputException($"There are no figures of the kind '{words[0]}'."),
        };
        return $"<!-- figures: {block.Groups["words"]} -->\n\n{table}\n<!-- end -->";
    });

    /// <summary>The page with no marked table.</summary>
    public static string Without(string page) => Marked().Replace(page, "");

    /// <summary>The median ratio of each pair that took turns.</summary>
    public static string Ratios(ResultFile file, Func<string, bool> isShown)
    {
        string[] RowOf(Measurement first)
        {
            string name = first.Name[..^First.Length];
            Measurement second = file.Benchmarks.Single(each => each.Name == name + Second);
            double[] ratios = [.. first.Samples.Zip(second.Samples, (one, other) => one / other)];
            return
            [
                name + (first.IsUnsettled || second.IsUnsettled ? " (unsettled)" : ""),
                FormattableString.Invariant($"{ratios.Median():0.00}"),
                FormattableString.Invariant($"{ratios.LowerQuartile():0.00} to {ratios.UpperQuartile():0.00}"),
            ];
        }

        var firsts = file.Benchmarks.Where(each => each.Name.EndsWith(First, StringComparison.Ordinal) && isShown(each.Name));
        return Markdown.Table(
            ["pair", "the first one's time over the second's", "the middle half of the turns"], firsts.Select(RowOf));
    }

    private static string Seconds(ResultFile file, Func<string, bool> isShown) => Markdown.Table(
        ["computation", "seconds"],
        file.Benchmarks.Where(each => !each.IsSkipped && isShown(each.Name)).Select(each => (string[])
        [
            each.Description ?? each.Name,
            FormattableString.Invariant($"{each.Samples.Median() / 1e9:G2}") + (each.IsUnsettled ? " (unsettled)" : ""),
        ]));

    [GeneratedRegex("<!-- figures: (?<words>[^>]*) -->.*?<!-- end -->", RegexOptions.Singleline)]
    private static partial Regex Marked();
}
