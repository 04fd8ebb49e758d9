using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents;
using FastFade.Estimators.RareEvents.Samplers;

namespace FastFade.Tests.Estimators;

/// <summary>
/// The checks at 4 standard errors here number about 70. With Student's tails, they raise a false alarm for about 1 seed in 80.
/// </summary>
public class TailTests
{
    private const double Errors = 4;

    public static TheoryData<TailMethod> Methods => [.. Enum.GetValues<TailMethod>().Where(method => method <= TailMethod.Naive)];

    [Theory]
    [MemberData(nameof(Reference.Names), "sampled", MemberType = typeof(Reference))]
    [Trait("Category", "Slow")]
    public void GuidedReachesTwoPerCentAtTheEndOfEveryReference(string name)
    {
        var reference = Reference.Sampled(name);
        int count = Array.FindLastIndex(reference.AtLeast, probability => probability > 1e-15);
        TailOptions options = new() { Scheme = reference.Options.Scheme, RelativeError = 0.02, Paths = 1_000_000 };
        var result = FadeTime.Tail(reference.Problem, (count - 1) * reference.Problem.SamplePeriod, options);
        Check.Unbiased(reference.AtLeast[count], result.Probability, 0.022 * reference.AtLeast[count], errors: Errors);
        Assert.True(result.Converged);
        Assert.InRange(result.Probability.RelativeError, 0.001, 0.02);
    }

    [Theory]
    [InlineData(2.5, 4.011504e-3, 2.85e-3)]
    [InlineData(3, 2.232830e-4, 1.19e-4)]
    [InlineData(3.25, 3.080106e-5, 1.38e-5)]
    [InlineData(3.5, 1.770944e-6, 6.72e-7)]
    [InlineData(3.75, 1.095041e-8, 4.68e-9)]
    [InlineData(3.83, 4.610369e-10, 3.13e-10)]
    [Trait("Category", "Slow")]
    public void GuidedGivesTheFirstTableAndItsClampedEulerColumn(double w, double truth, double clamped)
    {
        var result = FadeTime.Tail(Reference.TableOne, w, new() { Paths = 50_000 });
        Check.Unbiased(truth, result.Probability, maxError: 0.015 * truth, errors: Errors);
        Assert.InRange(result.Paths * Math.Pow(result.Probability.Error / truth, 2), 0.1, 10);

        // That column is rounded to three digits.
        Estimate euler =
            FadeTime.Tail(Reference.TableOne, w, new() { Paths = 30_000, Projection = Projection.Exact }).Probability;
        Check.Near(clamped, euler.Value, (Errors * euler.Error) + (0.0043 * clamped));
        Assert.InRange(euler.Error, 0, 0.05 * clamped);
    }

    [Theory]
    [MemberData(nameof(Methods))]
    [Trait("Category", "Slow")]
    public void EachMethodIsUnbiased(TailMethod method)
    {
        foreach (var (name, count) in new[] { ("table-1", 50), ("nakagami-0.75", 70), ("beckmann", 20), ("hoyt-0.5", 22) })
        {
            var reference = Reference.Sampled(name);
            TailOptions options = new() { Method = method, Paths = 60_000 };
            var result = FadeTime.Tail(reference.Problem, (count - 1) * reference.Problem.SamplePeriod, options);
            Check.Unbiased(reference.AtLeast[count], result.Probability, 0.07 * reference.AtLeast[count], name, Errors);
            Assert.InRange(result.Probability.RelativeError, 1e-4, 0.06);
            Assert.InRange(result.Paths, 55_000, method == TailMethod.Splitting ? 63_000 : 60_000);
            Assert.InRange(result.EffectiveSampleSize, 200, result.Paths);
        }
    }

    [Theory]
    [InlineData(TailMethod.Control)]
    [InlineData(TailMethod.Tilt)]
    [InlineData(TailMethod.Sgd)]
    [InlineData(TailMethod.CrossEntropy)]
    [InlineData(TailMethod.Splitting)]
    [Trait("Category", "Slow")]
    public void EachMethodFindsAnEventThatPlainPathsMiss(TailMethod method)
    {
        var result = FadeTime.Tail(Reference.TableOne, 3.5, new() { Method = method });
        Check.Relative(1.770944e-6, result.Probability.Value, 0.4);
    }

    [Theory]
    [InlineData(TailMethod.Control)]
    [InlineData(TailMethod.Tilt)]
    [InlineData(TailMethod.Sgd)]
    [InlineData(TailMethod.CrossEntropy)]
    [InlineData(TailMethod.Naive)]
    [Trait("Category", "Slow")]
    public void DegenerateWeightsAreNeverClaimedToConverge(TailMethod method)
    {
        var result = FadeTime.Tail(Reference.Sampled("rayleigh-deep").Problem, 1.52, new() { Method = method, Paths = 20_000 });
        Assert.False(result.Converged);
        Assert.Contains("do not rely", Assert.Single(result.Warnings), StringComparison.Ordinal);
        Check.IsProbability(result.Probability);
    }

    /// <summary>The control finds only the paths that start in the disc, with even weights. The rest never land there.</summary>
    [Theory]
    [InlineData(10, "rough exact solve")]
    [InlineData(20_000, "by luck alone")]
    [Trait("Category", "Slow")]
    public void AConfidentMissIsCaught(int steps, string warning)
    {
        FadeProblem problem =
            Reference.Parse($"--model rice --k-factor 2 --rate 1 --threshold 1e-7 --horizon 1 --steps {steps}").Problem;
        var result = FadeTime.Tail(problem, 0, new() { Method = TailMethod.Control, Paths = 2000 });
        Assert.False(result.Converged);
        Assert.Contains(warning, result.Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--model rice --k-factor 2 --rate 1 --threshold 1e-4 --steps 12", 0)]
    [InlineData("--model rayleigh --rate 4 --threshold-db -200 --steps 10", 0)]
    [InlineData("--model nakagami --m 3.3 --rate 15 --start 1 --threshold 0.1 --steps 12", 0.4)]
    [InlineData("--model rice --k-factor-db 20 --rate 500 --threshold-db -10 --steps 8", 0.2)]
    [InlineData("--model hoyt --q 0.1 --rate 3 --threshold 0.01 --steps 6", 0.9)]
    [InlineData("--model rice --k-factor 4 --rate 4 --threshold 0.5 --steps 300", 0.9)]
    [InlineData("--model rayleigh --rate 1 --threshold 0.1 --steps 1", 0)]
    [Trait("Category", "Slow")]
    public void GuidedCopesWithDeepThresholdsAndCoarseGuides(string args, double w)
    {
        FadeProblem problem = Reference.Parse($"{args} --horizon 1").Problem;
        var truth = FadeTime.Distribution(problem, new() { Method = DistributionMethod.Exact, At = [w], RelativeError = 1e-3 });
        var result = FadeTime.Tail(problem, w, new() { Paths = 30_000 });
        Check.Unbiased(truth.Exceeding(w).Value, result.Probability, 0.07 * truth.Exceeding(w).Value, errors: Errors);
        Assert.InRange(result.Probability.RelativeError, 1e-4, 0.06);
    }

    [Fact]
    public void GuidedSaysWhenItsGuideCannotAimAtTheThreshold()
    {
        FadeProblem problem =
            Reference.Parse("--model rice --k-factor 4 --rate 1e-4 --horizon 1 --threshold-db -120 --steps 20").Problem;
        Assert.False(FadeTime.Tail(problem, 0, new() { Paths = 20_000 }).Converged);
    }

    /// <summary>With no noise in Q, the channel is I alone: Nakagami's with m = ½.</summary>
    [Fact]
    public void GuidedCopesWithAComponentThatHasNoNoise()
    {
        const string Window = "--threshold 0.3 --horizon 2 --steps 20";
        var truth = FadeTime.Distribution(Reference.Parse($"--model nakagami --m 0.5 --power 0.5 --rate 2 {Window}").Problem);
        FadeProblem problem =
            Reference.Parse($"--model iq --k1 1 --theta1 0 --beta1 1 --k2 1 --theta2 0 --beta2 0 {Window}").Problem;
        double expected = truth.Exceeding(1.8).Value;
        Estimate estimate = FadeTime.Tail(problem, 1.8, new() { Paths = 30_000 }).Probability;
        Check.Unbiased(expected, estimate, maxError: 0.06 * expected, errors: Errors);
    }

    /// <summary>At a true coverage of 95%, fewer than 32 of 40 has a chance of 1.3e-4.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void IntervalsCoverTheFarTail()
    {
        Estimate[] estimates = [.. Enumerable.Range(1, 40)
            .Select(seed => FadeTime.Tail(Reference.TableOne, 3.83, new() { Seed = (ulong)seed, Paths = 5000, Threads = 1 })
                .Probability)];
        Assert.InRange(estimates.Count(estimate => estimate is { Lower: < 4.610369e-10, Upper: > 4.610369e-10 }), 32, 40);
        Check.Mean(4.610369e-10, estimates.Select(estimate => estimate.Value), maxError: 0.01 * 4.610369e-10);
    }

    [Theory]
    [InlineData(TailMethod.Guided, "rayleigh-stationary")]
    [InlineData(TailMethod.Guided, "beckmann")]
    [InlineData(TailMethod.Control, "nakagami-0.75")]
    [InlineData(TailMethod.Tilt, "hoyt-0.5")]
    [InlineData(TailMethod.Splitting, "beckmann")]
    public void TheSamplingLoopAllocatesNothing(TailMethod method, string name)
    {
        FadeProblem problem = Reference.Sampled(name).Problem;
        TailOptions options = new() { Method = method, Paths = 10_000, Backend = Machine.DefaultBackend };
        ITailSampler sampler =
            TailSetUps.For(TailMethods.CaseOf(new(problem, options, 39 * problem.SamplePeriod), default), default).NewSampler();
        WeightTally tally = new();
        Check.AllocatesNothing(() => sampler.Run(0, 256, tally, CancellationToken.None));
    }

    [Fact]
    public void TalliesKeepTinyWeightsAndMergeInAnyOrder()
    {
        double[] logs = [-700, -701.5, -730, double.NegativeInfinity, -699];
        WeightTally Tally(IEnumerable<double> values) => values.Aggregate(new WeightTally(), (total, log) =>
        {
            WeightTally one = new();
            one.Add([log], 1);
            total.Merge(one);
            return total;
        });
        double[] scaled = [.. logs.Select(log => Math.Exp(log + 700))];
        Check.Near(Math.Log(scaled.Average()) - 700, Tally(logs).LogMean, 1e-12);
        Check.Relative(Math.Pow(scaled.Sum(), 2) / scaled.Sum(x => x * x), Tally(logs).EffectiveCount, 1e-11);
        Assert.Equal(Tally(logs).Probability, Tally(logs.Order()).Probability);
    }

    [Fact]
    public void CertainAnswersNeedNoPaths()
    {
        Check.Refused("fadeTime", () => FadeTime.Tail(Reference.TableOne, -1));
        var (beyond, unreachable) = (FadeTime.Tail(Reference.TableOne, 4), FadeTime.Tail(Reference.TableOne, 3.97));
        Assert.Equal((default, 0, true, 0), (beyond.Probability, beyond.Paths, beyond.Converged, beyond.Warnings.Count));
        Assert.Equal(default, unreachable.Probability);
        Assert.Contains("starts clear", Assert.Single(unreachable.Warnings), StringComparison.Ordinal);
        Assert.Equal(1, FadeTime.Tail(Reference.Sampled("rayleigh-starts-faded").Problem, 0).Probability.Lower);

        // I = 2e^−t is below 1 from t = 0.69, which leaves 3 of 10 samples.
        FadeProblem silent = new(Channel.Beckmann(new(1, 0, 0), new(1, 0, 0)), Threshold.FromEnvelope(1), 1, 10, Start.At(2, 0));
        Assert.Equal((1, 0), (FadeTime.Tail(silent, 0.2).Probability.Value, FadeTime.Tail(silent, 0.3).Probability.Upper));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void RarePathsHaveTheConditionalLaw()
    {
        var reference = Reference.Sampled("beckmann");
        IReadOnlyList<RarePath> paths = FadeTime.RarePaths(reference.Problem, 44 * 0.04, paths: 600);
        int Faded(RarePath path) => path.Power.ToArray().Count(power => power < 0.25);
        Assert.All(paths, path => Assert.InRange(Faded(path), 45, 49));
        Assert.All(
            paths, path => Assert.Equal((50, 0.8, 0.2), (path.Power.Length, path.InPhase.Span[0], path.Quadrature.Span[0])));
        Check.Relative(1, paths.Sum(path => path.Weight), 1e-12);
        double longer = reference.AtLeast[46] / reference.AtLeast[45];
        Check.Mean(0, paths.Select(path => path.Weight * ((Faded(path) > 45 ? 1 : 0) - longer)), maxError: 0.03 / 600);

        // A path that was traced through the wrong parents would jump. A step of I has a deviation of 0.1.
        Assert.All(paths, path => Assert.InRange(path.InPhase.ToArray()
            .Zip(path.InPhase[1..].ToArray(), (a, b) => Math.Abs(a - b)).Max(), 0, 0.7));
        Assert.Equal(
            paths[7].Power.ToArray(),
            FadeTime.RarePaths(reference.Problem, 44 * 0.04, 8, new() { Threads = 1 })[7].Power.ToArray());
        Check.Refused("fadeTime", () => FadeTime.RarePaths(reference.Problem, 2, 1));
    }
}
