using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Results;

/// <summary>Result files side by side.</summary>
internal static class ResultTable
{
    /// <summary>
    /// The median nanoseconds for each operation and their spread, and each later file's time over the first's. The first row
    /// has the commits, and the last ones a geometric mean for each back end.
    /// </summary>
    public static string Markdown(IReadOnlyList<(string Title, ResultFile Results)> files)
    {
        string[] RowOf(Measurement row)
        {
            Measurement?[] found =
                [.. files.Select(file => file.Results.Benchmarks.FirstOrDefault(each => each.Name == row.Name))];
            return [row.Name, row.ShownUnit, .. found.Select(Time), .. found.Skip(1).Select(each => Ratio(each, found[0]))];
        }

        string[] ratios = [.. Enumerable.Range(2, files.Count - 1).Select(number => $"file {number} / file 1")];
        ResultFile[] results = [.. files.Select(file => file.Results)];
        string[] commits = ["commit", "", .. results.Select(ShortCommit), .. ratios.Select(_ => "")];
        var rows = results.SelectMany(file => file.Benchmarks).DistinctBy(each => each.Name).Select(RowOf);
        return Common.Markdown.Table(
            ["benchmark", "ns for each", .. files.Select(file => file.Title), .. ratios],
            [commits, .. rows, .. GeometricMeans(results)]);
    }

    /// <summary>Null where the files are all of one commit.</summary>
    public static string? CommitWarning(ResultFile[] files)
    {
        string[] commits = [.. files.Select(ShortCommit).Distinct()];
        return commits.Length > 1
            ? $"The files are of different commits ({string.Join(", ", commits)}), so a ratio may be the code's, not the CPU's."
            : null;
    }

    /// <summary>What the dry profile finds.</summary>
    public static string Allocations(ResultFile file) => Common.Markdown.Table(
        ["benchmark", "bytes allocated"],
        file.Benchmarks.Where(each => !each.IsPeer).Select(each => new[] { each.Name, $"{each.AllocatedBytes}" }));

    private static string ShortCommit(ResultFile file) => file.Commit[..Math.Min(7, file.Commit.Length)];

    /// <summary>All the means are over the same kernels: those that each file timed on each of its back ends.</summary>
    private static IEnumerable<string[]> GeometricMeans(ResultFile[] files)
    {
        static string KernelOf(Measurement each) => each.Name.Replace($"/{each.Backend}", "", StringComparison.Ordinal);
        ILookup<string, Measurement>[] byBackend = Array.ConvertAll(files, file => file.Benchmarks
            .Where(each => each is { Backend: not null, IsPeer: false, IsSkipped: false, IsUntimed: false })
            .ToLookup(each => each.Backend!));
        IGrouping<string, Measurement>[] groups = [.. byBackend.SelectMany(lookup => lookup)];
        HashSet<string> common = [.. groups.SelectMany(group => group.Select(KernelOf))];
        Array.ForEach(groups, group => common.IntersectWith(group.Select(KernelOf)));

        string[] RowOf(string backend)
        {
            Measurement[][] taken =
                Array.ConvertAll(byBackend, file => file[backend].Where(each => common.Contains(KernelOf(each))).ToArray());
            double[] means = Array.ConvertAll(taken, own => own.Select(each => each.Samples.Median()).GeometricMean());
            string Cell(Measurement[] own, double mean) => Common.Markdown.Number(mean)
                + (own.Count(each => each.IsUnsettled) is > 0 and int unsettled ? $", {unsettled} unsettled" : "");
            return
            [
                $"geometric mean/{backend}",
                common.Count == 1 ? "of 1 kernel" : $"of {common.Count} kernels",
                .. taken.Zip(means, Cell),
                .. means.Skip(1).Select(mean => Common.Markdown.Number(mean / means[0])),
            ];
        }

        return common.Count == 0 ? [] : groups.Select(group => group.Key).Distinct().OrderDescending().Select(RowOf);
    }

    private static string Time(Measurement? found) => found switch
    {
        null => "",
        { IsSkipped: true } => "skipped",
        { IsUntimed: true } => "not timed",
        _ => FormattableString.Invariant(
            $"{Common.Markdown.Number(found.Samples.Median())} ± {100 * found.Spread / found.Samples.Median():0}%")
            + (found.IsUnsettled ? ", unsettled" : ""),
    };

    private static string Ratio(Measurement? later, Measurement? first) =>
        later is { IsSkipped: false, IsUntimed: false } && first is { IsSkipped: false, IsUntimed: false }
        ? Common.Markdown.Number(later.Samples.Median() / first.Samples.Median())
        : "";
}
