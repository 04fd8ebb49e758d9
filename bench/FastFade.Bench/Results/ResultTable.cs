using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Results;

/// <summary>Result files side by side.</summary>
internal static class ResultTable
{
    /// <summary>The median nanoseconds for each operation, with a column for each file.</summary>
    public static string Markdown(IReadOnlyList<(string Title, ResultFile Results)> files) => Bench.Common.Markdown.Table(
        ["benchmark", "ns for each", .. files.Select(file => file.Title)],
        files.SelectMany(file => file.Results.Benchmarks).DistinctBy(each => each.Name).Select(row => (string[])
        [
            row.Name,
            row.Unit,
            .. files.Select(file => file.Results.Benchmarks.FirstOrDefault(each => each.Name == row.Name) switch
            {
                null => "",
                { IsSkipped: true } => "skipped",
                var found => Bench.Common.Markdown.Number(found.Samples.Median()),
            }),
        ]));
}
