using FastFade.Bench.Common;

namespace FastFade.Bench.Studies;

/// <summary>How far 1e8 paths in single precision lie from the exact law, in standard errors.</summary>
internal static class PrecisionStudy
{
    private const long Paths = 100_000_000;

    public static void Run()
    {
        FadeProblem nakagami = new(Channel.Nakagami(m: 0.75, meanPower: 1, rate: 1), Threshold.FromDb(-6), 4, steps: 50);
        Markdown.Header("channel", "points", "the worst point", "the mean");
        foreach (var (name, problem) in new[]
        {
            ("Rayleigh", Problems.TableOne()), ("Rice", Problems.Rice()), ("Hoyt", Problems.Hoyt()), ("Nakagami", nakagami),
        })
        {
            FadeTimeDistribution exact = FadeTime.Distribution(problem);
            var single = FadeTime.Distribution(problem, new() { Precision = Precision.Single, Paths = Paths });
            double[] gaps = [.. exact.FadeTimes.Where(w => exact.Exceeding(w).Value is > 100.0 / Paths and < 1 - (100.0 / Paths))
                .Select(w => Gap(single.Exceeding(w), exact.Exceeding(w)))];
            Markdown.Row(name, $"{gaps.Length}", $"{gaps.Max():0.0}", $"{Gap(single.Mean, exact.Mean):0.0}");
        }
    }

    private static double Gap(Estimate sampled, Estimate exact) => Math.Abs(sampled.Value - exact.Value) / sampled.Error;
}
