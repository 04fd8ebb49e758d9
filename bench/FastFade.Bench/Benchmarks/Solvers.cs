using BenchmarkDotNet.Attributes;
using FastFade.Bench.Common;
using FastFade.Core.Problems;

namespace FastFade.Bench.Benchmarks;

/// <summary>Whole computations on one thread, set-up included, beside a million plain paths of 100 steps.</summary>
public class Solvers
{
    [Benchmark]
    public double MillionPaths() => Problems.Expect(4.011504e-3, 0.1, Problems.Sample(Problems.TableOne(), 1_000_000));

    [Benchmark]
    public double ExactRayleigh() => Problems.Expect(4.011504e-3, 1e-6, Exact(Problems.TableOne()));

    [Benchmark]
    public double ExactRice() => Problems.Expect(1.763175e-2, 1e-6, Exact(Problems.Rice()));

    /// <summary>It is checked against the continuous fade time, which a thousand samples come close to.</summary>
    [Benchmark]
    public double ExactThousandSteps() => Problems.Expect(4.053898e-3, 0.02, Exact(Problems.TableOne(steps: 1000)));

    [Benchmark]
    public double GuidedToOnePerCent() => Problems.Expect(
        4.610369e-10, 0.06, FadeTime.Tail(
            Problems.TableOne(), 3.83, new() { RelativeError = 0.01, Threads = 1 }).Probability.Value);

    [Benchmark]
    public double SevenGradients()
    {
        Parameter[] all = [.. Enum.GetValues<Parameter>().Take(ProblemParameters.Basic)];
        GradientOptions options = new() { Method = GradientMethod.Malliavin, Parameters = all, Paths = 1_000_000, Threads = 1 };
        return Problems.Expect(0.630663, 0.01, FadeTime.MeanGradient(Problems.TableOne(), options).Value.Value);
    }

    private static double Exact(FadeProblem problem) =>
        FadeTime.Distribution(problem, new() { Method = DistributionMethod.Exact, Threads = 1 }).Exceeding(2.5).Value;
}
