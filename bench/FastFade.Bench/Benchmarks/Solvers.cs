using BenchmarkDotNet.Attributes;
using FastFade.Bench.Common;
using FastFade.Core.Problems;

namespace FastFade.Bench.Benchmarks;

/// <summary>Whole computations on one thread, set-up included, beside a million plain paths of 100 steps.</summary>
public class Solvers
{
    [Benchmark(Description = "a million Rayleigh paths of 100 steps")]
    public double MillionPaths() => Problems.Expect(4.011504e-3, 0.1, Problems.Sample(Problems.TableOne(), 1_000_000));

    [Benchmark(Description = "the whole distribution of those, to 1e-8 with no sampling")]
    public double ExactRayleigh() => Problems.Expect(4.011504e-3, 1e-6, Exact(Problems.TableOne()));

    [Benchmark(Description = "the same for Rice")]
    public double ExactRice() => Problems.Expect(1.763175e-2, 1e-6, Exact(Problems.Rice()));

    /// <summary>It is checked against the continuous fade time, which a thousand samples come close to.</summary>
    [Benchmark(Description = "the same for Rayleigh, with 1,000 steps")]
    public double ExactThousandSteps() => Problems.Expect(4.053898e-3, 0.02, Exact(Problems.TableOne(steps: 1000)));

    /// <summary>The values of these two are those of tests/reference/long.json.</summary>
    [Benchmark(Description = "a probability of 1.6e-13 in a million slots, with no sampling")]
    public double MillionSlots() =>
        Problems.Expect(
            1.63563873e-13, 1e-6, Exceeding(new(Channel.Rayleigh(1, 100), Threshold.FromDb(-10), 1000, 1_000_000), 100));

    [Benchmark(Description = "one of 3.2e-5 in 60,000 slots of a Rice channel")]
    public double MinuteOfRice() =>
        Problems.Expect(3.19067579e-5, 1e-6, Exceeding(new(Channel.Rice(4, 1, 200), Threshold.FromDb(-10), 60, 60_000), 1.3));

    [Benchmark(Description = "one probability of a Rice channel in continuous time")]
    public double ContinuousRice() => Problems.Expect(1.7855e-2, 1e-3, Exceeding(Problems.Rice(steps: null), 2.5));

    [Benchmark(Description = "a probability of 4.6e-10 to 1%, by rare-event simulation")]
    public double GuidedToOnePerCent() => Problems.Expect(
        4.610369e-10, 0.06, FadeTime.Tail(
            Problems.TableOne(), 3.83, new() { RelativeError = 0.01, Threads = 1 }).Probability.Value);

    [Benchmark(Description = "all seven Malliavin gradients of the mean, from a million paths")]
    public double SevenGradients()
    {
        Parameter[] all = [.. Enum.GetValues<Parameter>().Take(ProblemParameters.Basic)];
        GradientOptions options = new() { Method = GradientMethod.Malliavin, Parameters = all, Paths = 1_000_000, Threads = 1 };
        return Problems.Expect(0.630663, 0.01, FadeTime.MeanGradient(Problems.TableOne(), options).Value.Value);
    }

    private static double Exceeding(FadeProblem problem, double w) =>
        FadeTime.Distribution(problem, new() { At = [w], Threads = 1 }).Exceeding(w).Value;

    private static double Exact(FadeProblem problem) =>
        FadeTime.Distribution(problem, new() { Method = DistributionMethod.Exact, Threads = 1 }).Exceeding(2.5).Value;
}
