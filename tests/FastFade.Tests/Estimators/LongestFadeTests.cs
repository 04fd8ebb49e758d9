namespace FastFade.Tests.Estimators;

/// <summary>The comparisons with Monte Carlo number about 450, and raise a false alarm for 1 seed in 300.</summary>
public class LongestFadeTests
{
    private static readonly DistributionOptions Exact =
        new() { Quantity = FadeQuantity.Longest, Method = DistributionMethod.Exact };
    private static readonly DistributionOptions Sampled = Exact with { Method = DistributionMethod.MonteCarlo, Paths = 100_000 };

    [Fact]
    public void TheCommandMatchesTheReference()
    {
        var reference = Reference.Of("longest", "rayleigh");
        var runs = reference.Node["atLeast"]!.AsObject();
        string times = string.Join(',', runs.Select(run => $"{int.Parse(run.Key, null) - 1}e-3"));
        var outcome = Outcome.Of($"ccdf {reference.Args} --quantity longest --at {times} --format json");
        Assert.Equal(("exact", "longest"), ($"{outcome.Json["method"]}", $"{outcome.Json["quantity"]}"));
        Assert.Equal(5, outcome.Values.Length);
        Assert.All(Check.Pairs(runs, outcome.Values), pair => Check.Relative((double)pair.First.Value!, pair.Second, 1e-6));
    }

    [SeededProperty(MaxTest = 25)]
    [Trait("Category", "Slow")]
    public Property BothMethodsAgreeOnEveryModel() =>
        Any.Problem.ForAll(args =>
        {
            FadeProblem problem = Reference.Parse(args).Problem;
            var (exact, sampled) = (FadeTime.Distribution(problem, Exact), FadeTime.Distribution(problem, Sampled));
            Assert.All(exact.FadeTimes, w => Check.Proportion(exact.Exceeding(w).Value, sampled.Exceeding(w), sampled.Paths));
        });

    /// <summary>A run of one is any fade, and a run of all is the whole window. The latter is far out in the tail.</summary>
    [Theory]
    [InlineData("--model nakagami --m 1.7 --steps 49 --start 0.1")]
    [InlineData("--model rayleigh --steps 48 --start 2")]
    [InlineData("--model hoyt --q 0.6 --steps 33 --start 0.1,0.2")]
    [InlineData("--model rice --k-factor 2 --steps 35")]
    [Trait("Category", "Slow")]
    public void ItsEndsAreThoseOfTheTotalAndItNeverPassesIt(string flags)
    {
        FadeProblem problem = Reference.Parse($"{flags} --rate 3 --threshold 0.5 --horizon 3").Problem;
        var (longest, total) = (FadeTime.Distribution(problem, Exact), FadeTime.Distribution(problem));
        double last = longest.FadeTimes.Last(problem.CanExceed);
        Assert.All([0, last], w => Check.Relative(total.Exceeding(w).Value, longest.Exceeding(w).Value, 1e-8));
        Assert.All(longest.FadeTimes, w => Assert.InRange(longest.Exceeding(w).Value, 0, total.Exceeding(w).Upper + 1e-9));
        double middle = longest.FadeTimes[16];
        Assert.Equal(longest.Exceeding(middle), FadeTime.Distribution(problem, Exact with { At = [middle] }).Exceeding(middle));
    }

    [Theory]
    [InlineData("--model rayleigh")]
    [InlineData("--model hoyt --q 0.5")]
    public void IndependentSamplesFollowTheLawOfRunsOfCoinTosses(string model)
    {
        FadeProblem problem = Reference.Parse($"{model} --rate 1e4 --threshold 0.7 --horizon 40 --steps 40").Problem;
        double p = ClosedForm.Outage(problem, 0);
        var result = FadeTime.Distribution(problem, Exact);
        for (int run = 1; run <= 40; run++)
        {
            // The first run ends at toss n if a miss comes before it, and no run before that.
            double[] within = new double[41];
            for (int n = run; n <= 40; n++)
            {
                within[n] = within[n - 1] + (Math.Pow(p, run) * (n == run ? 1 : (1 - p) * (1 - within[n - run - 1])));
            }

            Check.Relative(within[40], result.Exceeding(run - 1).Value, 1e-8);
        }
    }

    [Theory]
    [MemberData(nameof(Every.Backend), MemberType = typeof(Every))]
    [Trait("Category", "Slow")]
    public void EveryBackEndGivesTheSameBits(Backend backend)
    {
        FadeProblem problem =
            Reference.Parse("--model rice --k-factor 1 --rate 2 --threshold 0.8 --horizon 4 --steps 20").Problem;
        Assert.All([Exact, Sampled with { Paths = 999 }, Sampled with { Paths = 999, Precision = Precision.Single }], options =>
            Assert.Equal(
                FadeTime.Distribution(problem, options with { Threads = 1 }).Mean,
                FadeTime.Distribution(problem, options with { Backend = backend, Threads = 3 }).Mean));
    }

    [Fact]
    public void SinglePrecisionIsUnbiasedAndTheSamplerAllocatesNothing()
    {
        DistributionOptions single = Sampled with { Precision = Precision.Single };
        FadeProblem problem = Reference.TableOne;
        double mean = FadeTime.Distribution(problem, Exact).Mean.Value;
        Check.Unbiased(mean, FadeTime.Distribution(problem, single).Mean, maxError: 0.005 * mean);
        (FadeSampler sampler, FadeCounts counts) = (new(problem, Sampled), new(problem));
        Check.AllocatesNothing(() => sampler.Run(0, 300, counts));
    }
}
