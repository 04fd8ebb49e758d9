using System.Diagnostics;
using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>How the exact method's time and memory grow with the samples in a fixed window, on one thread.</summary>
internal static class ScalingStudy
{
    public static void Run()
    {
        Markdown.Header("channel", "N", "seconds", "MB allocated");
        (string, Func<int?, FadeProblem>, int[])[] cases =
            [("Rayleigh", Problems.TableOne, [4000]), ("Rice", Problems.Rice, [200, 400])];
        foreach (var (name, problem, sizes) in cases)
        {
            DistributionOptions options = new() { Method = DistributionMethod.Exact, Threads = 1 };
            FadeTime.Distribution(problem(100), options);
            foreach (int steps in sizes)
            {
                long before = GC.GetTotalAllocatedBytes();
                var clock = Stopwatch.StartNew();
                FadeTime.Distribution(problem(steps), options);
                Markdown.Row(
                    name, $"{steps}", $"{clock.Elapsed.TotalSeconds:g2}", $"{(GC.GetTotalAllocatedBytes() - before) / 1e6:0.0}");
            }
        }
    }
}
