using FastFade.Bench.Common;
using FastFade.Estimators.Simulation;

namespace FastFade.Bench.Studies;

/// <summary>The filter in floats beside plain doubles, on the same paths.</summary>
internal static class FilterStudy
{
    /// <summary>The two histograms are compared after each batch, so that two wrong counts can hardly cancel.</summary>
    private const int Batch = 2048;

    public static void Run()
    {
        Markdown.Header("problem", "paths", "tolerance over the threshold's power", "walked again", "batches that differ");
        Row("the main job", Problems.TableOne(), FadeQuantity.Total, 100_000_000);
        Row("the longest fade of Rice's channel", Problems.Rice(), FadeQuantity.Longest, 10_000_000);
        Row("Clarke's channel at −20 dB", Problems.Clarke(-20), FadeQuantity.Total, 10_000_000);
    }

    private static void Row(string name, FadeProblem problem, FadeQuantity quantity, long paths)
    {
        PathPlan plan =
            new(problem, problem.Samples, new DistributionOptions { Quantity = quantity }, keepsBranches: false, default);
        var counter = (FilteredCounter)plan.NewCounter(problem);
        FadeSampler filtered = new(counter, problem);
        FadeSampler plain = new(plan.NewPlainCounter(problem), problem);
        FadeCounts ofFiltered = new(problem);
        FadeCounts ofPlain = new(problem);
        long differing = 0;
        for (long first = 0; first < paths; first += Batch)
        {
            ofFiltered.Clear();
            ofPlain.Clear();
            filtered.Run(first, Math.Min(Batch, paths - first), ofFiltered);
            plain.Run(first, Math.Min(Batch, paths - first), ofPlain);
            differing += ofFiltered.Histogram.SequenceEqual(ofPlain.Histogram) ? 0 : 1;
        }

        double tolerance = plan.FilterFor(problem)!.Bound.Tolerance(problem.PowerThreshold) / problem.PowerThreshold;
        Markdown.Row(
            name, Markdown.Number(paths), $"{tolerance:0.0e0}", $"{100.0 * counter.Rewalked / paths:0.0}%", $"{differing}");
    }
}
