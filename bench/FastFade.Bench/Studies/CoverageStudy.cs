using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>How often the 95% intervals of guided sampling hold the exact value, and its variance for each path.</summary>
internal static class CoverageStudy
{
    private const int Seeds = 200, Paths = 25_600;

    public static void Run()
    {
        FadeProblem problem = Problems.TableOne();
        FadeTimeDistribution exact = FadeTime.Distribution(problem);
        Markdown.Header("w", "P(Z > w)", $"intervals that hold it, of {Seeds}", "variance per path / P²");
        foreach (double w in (double[])[2.5, 3, 3.25, 3.5, 3.75, 3.83])
        {
            double truth = exact.Exceeding(w).Value;
            Estimate[] runs = [.. Enumerable.Range(1, Seeds)
                .Select(seed => FadeTime.Tail(problem, w, new() { Seed = (ulong)seed, Paths = Paths }).Probability)];
            Markdown.Row(
                $"{w}",
                $"{truth:0.00e0}",
                $"{runs.Count(run => run.Lower <= truth && truth <= run.Upper)}",
                $"{Paths * runs.Average(run => Math.Pow((run.Value / truth) - 1, 2)):0.0}");
        }
    }
}
