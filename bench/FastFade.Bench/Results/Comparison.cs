using FastFade.Bench.Common;
using MathNet.Numerics.Statistics;

namespace FastFade.Bench.Results;

/// <summary>The changes from one set of measurements to another.</summary>
/// <param name="Findings">One for each of FastFade's benchmarks. Peers are never judged.</param>
/// <param name="Doubt">Why the times prove nothing, or null.</param>
internal sealed record Comparison(IReadOnlyList<Finding> Findings, string? Doubt)
{
    /// <summary>The benchmarks that only the new side has, and that so cannot be judged.</summary>
    public IReadOnlyList<string> Added { get; init; } = [];

    public Verdict Verdict
    {
        get
        {
            if (Findings.Any(finding => finding.Fault is not null || (finding.IsSlower && Doubt is null)))
            {
                return Verdict.Regression;
            }

            return Doubt is null && !Findings.Any(finding => finding.IsUnsettled) ? Verdict.Pass : Verdict.Inconclusive;
        }
    }

    public static Comparison Of(ResultFile old, ResultFile next, double minRatio)
    {
        bool isSameHardware = old.Machine.HasHardwareOf(next.Machine);

        // A back end that the other machine lacks is not missing.
        (Measurement Before, Measurement? After)[] pairs = [.. old.Benchmarks
            .Where(
                each => !each.IsPeer && !each.IsSkipped && (each.Backend is null || next.Machine.Backends.Contains(each.Backend)))
            .Select(each => (each, next.Benchmarks.FirstOrDefault(other => other.Name == each.Name && !other.IsSkipped)))];
        Finding Judge(Measurement before, Measurement? after)
        {
            if (after is null)
            {
                return Finding.Missing(before.Name);
            }

            var found = Finding.Of(
                before.Name,
                before.IsUntimed ? double.NaN : before.Samples.Median(),
                before.IsUntimed || after.IsUntimed ? double.NaN : after.Samples.Median() / before.Samples.Median(),
                RankTests.RankSum(before.Samples, after.Samples) * pairs.Length,
                before.AllocatedBytes,
                after.AllocatedBytes,
                minRatio);
            if (!before.IsUnsettled && !after.IsUnsettled)
            {
                return found;
            }

            // A few final samples can clear a benchmark, but are too few for the rank test to convict it.
            return after.FinalTime / before.FinalTime is double ratio && ratio < minRatio
                ? found with { IsSlower = false, Before = before.FinalTime.GetValueOrDefault(), Ratio = ratio }
                : found with { IsSlower = false, IsUnsettled = true };
        }

        bool CanTell(Measurement before, Measurement? after) => after is null
            || RankTests.RankSum(before.Samples, [.. after.Samples.Select(_ => double.MaxValue)])
                * pairs.Length <= Finding.FalseAlarms;
        string? Doubt()
        {
            if (!isSameHardware)
            {
                return $"the hardware differs: {old.Machine.Summary}, against {next.Machine.Summary}";
            }

            if (pairs.Length == 0)
            {
                return "the old file has none of FastFade's benchmarks";
            }

            bool hasSamples = pairs.All(pair => CanTell(pair.Before, pair.After));
            return hasSamples ? null : "there are too few samples for the rank test to show a change";
        }

        return new([.. pairs.Select(pair => Judge(pair.Before, pair.After))], Doubt());
    }

    /// <summary>Prints Markdown for a pull request, failures first, and returns the exit code.</summary>
    public int Print(TextWriter output)
    {
        string Remark(Finding finding)
        {
            if (finding.Fault is { } fault)
            {
                return $"**{fault}**";
            }

            string otherwise = finding.IsUnsettled ? "unsettled, so not judged" : "";
            return finding.IsSlower && Doubt is null ? "**slower**" : otherwise;
        }

        output.WriteLine($"### Performance: {Verdict.ToString().ToLowerInvariant()}\n");
        output.Write(Doubt is null ? "" : $"The times prove nothing, as {Doubt}.\n\n");
        int unsettled = Findings.Count(finding => finding.IsUnsettled);
        output.Write(unsettled == 0 ? "" : $"{unsettled} of {Findings.Count} times were not judged. Measure those again.\n\n");
        output.Write(Added.Count == 0 ? "" : $"The old build lacks {string.Join(", ", Added)}.\n\n");
        output.Write(Markdown.Table(
            ["benchmark", "old, ns", "new / old", ""],
            Findings.OrderBy(finding => Remark(finding).Length == 0).Select(finding => new[]
            {
                finding.Name, Markdown.Number(finding.Before), Markdown.Number(finding.Ratio), Remark(finding),
            })));
        return (int)Verdict;
    }
}
