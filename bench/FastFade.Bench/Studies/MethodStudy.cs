using System.Diagnostics;
using FastFade.Bench.Common;
using FastFade.Core.Catalogue;

namespace FastFade.Bench.Studies;

/// <summary>Compares the rare-event methods by variance × time, on one thread and with their set-up.</summary>
/// <remarks>
/// The variance is measured about the exact value, since a method with heavy-tailed weights understates its own.
/// </remarks>
internal static class MethodStudy
{
    private const int Seeds = 20;

    public static void Run()
    {
        Markdown.Header("problem", "method", "variance per path / P²", "seconds to 1%", $"converged, of {Seeds}");
        foreach (var (name, problem, w) in new[] { ("Rayleigh", Problems.TableOne(), 3.25), ("Rice", Problems.Rice(), 3.5) })
        {
            double truth = FadeTime.Distribution(problem).Exceeding(w).Value;
            foreach (TailMethod method in Enum.GetValues<TailMethod>().Except([TailMethod.GaussianTilt, TailMethod.Subset]))
            {
                TailEstimate Run(int seed) =>
                    FadeTime.Tail(problem, w, new() { Method = method, Seed = (ulong)seed, Threads = 1 });
                Run(0);
                var clock = Stopwatch.StartNew();
                TailEstimate[] runs = [.. Enumerable.Range(1, Seeds).Select(Run)];
                double seconds = clock.Elapsed.TotalSeconds / Seeds;
                double variance = runs.Average(run => Math.Pow((run.Probability.Value / truth) - 1, 2));
                Markdown.Row(
                    $"{name}, P = {truth:0.0e0}",
                    $"`{method.Word()}`",
                    $"{variance * runs.Average(run => run.Paths):0.0}",
                    $"{variance * seconds / 1e-4:0.00}",
                    $"{runs.Count(run => run.Converged)}");
            }
        }
    }
}
