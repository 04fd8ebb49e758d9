using FastFade.Pde.Exact;
using MathNet.Numerics.Distributions;

namespace FastFade.Tests.Pde;

/// <summary>The comparisons with Monte Carlo number about 400, and raise a false alarm for 1 seed in 300.</summary>
public class ExactTests
{
    /// <summary>The reference values' own tolerance is 1e-8, but they hold 12 digits and agree to nearly all of them.</summary>
    private const double ReferenceError = 2e-11;

    private static readonly DistributionOptions Exact = new() { Method = DistributionMethod.Exact };

    [Theory]
    [MemberData(nameof(Reference.Names), "sampled", MemberType = typeof(Reference))]
    [Trait("Category", "Slow")]
    public void EveryValueMatchesTheReferenceWithinItsReportedError(string name)
    {
        var reference = Reference.Sampled(name);
        var result = FadeTime.Distribution(reference.Problem, Exact with { Scheme = reference.Options.Scheme });
        Assert.True(result.Converged);
        (double Expected, Estimate Actual)[] pairs =
        [
            .. Check.Pairs(reference.AtLeast.Skip(1), result.FadeTimes.Select(result.Exceeding)),
            (reference["mean"], result.Mean),
            (reference["variance"], result.Variance),
        ];
        Assert.All(pairs, pair =>
        {
            Check.Relative(pair.Expected, pair.Actual.Value, 1e-7);
            Check.Honest(pair.Expected, pair.Actual, ReferenceError * pair.Expected, maxError: 1e-7 * pair.Expected);
        });
    }

    [SeededProperty(MaxTest = 25)]
    [Trait("Category", "Slow")]
    public Property ItAgreesWithMonteCarloAndTheClosedForm() =>
        Any.Problem.ForAll(args =>
        {
            FadeProblem problem = Reference.Parse(args).Problem;
            var exact = FadeTime.Distribution(problem, Exact);
            var sampled = FadeTime.Distribution(problem, new() { Method = DistributionMethod.MonteCarlo, Paths = 100_000 });
            Assert.All(exact.FadeTimes, w => Check.Proportion(exact.Exceeding(w).Value, sampled.Exceeding(w), sampled.Paths));
            Check.Honest(ClosedForm.MeanFadeTime(problem), exact.Mean, 1e-11, maxError: 1e-8 * problem.Horizon);
        });

    [SeededProperty(MaxTest = 25)]
    [Trait("Category", "Slow")]
    public Property CoarseErrorsAreHonestAndNoCurveRises() =>
        Any.Problem.ForAll(args =>
        {
            FadeProblem problem = Reference.Parse(args).Problem;
            var coarse = FadeTime.Distribution(problem, Exact with { RelativeError = 1e-3 });
            var fine = FadeTime.Distribution(problem, Exact);
            foreach (double w in fine.FadeTimes)
            {
                Estimate truth = fine.Exceeding(w);
                Check.Honest(truth.Value, coarse.Exceeding(w), truth.Error, maxError: 1.01e-3 * truth.Value);
            }

            Check.IsCurve(coarse.FadeTimes.Select(coarse.Exceeding));
        });

    [Theory]
    [InlineData("rayleigh --threshold-db -40")]
    [InlineData("nakagami --m 0.6 --threshold 1e-6")]
    [InlineData("nakagami --m 300 --threshold-db -1")]
    [InlineData("rice --k-factor-db 20 --threshold-db -10")]
    [InlineData("hoyt --q 0.01 --threshold 0.3")]
    public void IndependentSamplesAreBinomial(string model)
    {
        FadeProblem problem = Reference.Parse($"--model {model} --rate 1000 --horizon 12 --steps 12").Problem;
        double outage = ClosedForm.Outage(problem, 0);
        var result = FadeTime.Distribution(problem, Exact);
        for (int j = 0; j < 12; j++)
        {
            Check.Relative(
                Enumerable.Range(j + 1, 12 - j).Sum(n => Binomial.PMF(outage, 12, n)), result.Exceeding(j).Value, 1e-8);
        }
    }

    /// <summary>With a line of sight too weak to matter, the plane's quadrature must give what the envelope's does.</summary>
    [Fact]
    public void TheTwoStateSpacesAgreeOnARushToTheDisc()
    {
        FadeTimeDistribution Solve(string model) => FadeTime.Distribution(
            Reference.Parse($"--model {model} --rate 1 --start 2,-1.5 --threshold 0.3 --horizon 0.4 --steps 20").Problem, Exact);
        var (line, plane) = (Solve("rayleigh"), Solve("rice --k-factor 1e-30"));
        Assert.InRange(line.Exceeding(0.36).Value, 1e-200, 1e-100);
        Assert.All(line.FadeTimes, w => Check.Relative(line.Exceeding(w).Value, plane.Exceeding(w).Value, 1e-8));
    }

    [Theory]
    [InlineData("table-1")]
    [InlineData("hoyt-0.5")]
    public void AskedTimesCostLessAndGiveTheSameValues(string name)
    {
        var reference = Reference.Sampled(name);
        FadeProblem problem = reference.Problem;
        int[] counts = [problem.Samples - 3, 0, 33];
        double[] at = [.. counts.Select(count => count * problem.SamplePeriod)];
        var result = FadeTime.Distribution(problem, Exact with { At = at });
        Assert.All(
            counts.Zip(at), each => Check.Relative(reference.AtLeast[each.First + 1], result.Exceeding(each.Second).Value, 1e-8));
        double Work(double[]? times) =>
            new ExactSolver(problem.WithWindow(problem.Horizon, 1000), Scheme.Exact, times, 1e-8).Work;
        Assert.InRange(Work(at[..1]), 1, Work(null) / 5);
        Assert.False(result.IsComplete);
        Assert.True(double.IsNaN(result.Mean.Value));
        Assert.Throws<InvalidOperationException>(() => result.Exceeding(1));
    }

    [Fact]
    public void AnUnderflowIsReportedAsSuch()
    {
        var result = FadeTime.Distribution(Reference.Parse("--rate 1000 --threshold-db -100 --horizon 40 --steps 40").Problem);
        Check.Relative(Binomial.PMF(1e-10, 40, 30), result.Exceeding(29).Value, 1e-7);
        Assert.Equal(new(0, 1e-300, 0, 1e-300), result.Exceeding(32));
        Assert.Contains("underflows", Assert.Single(result.Warnings), StringComparison.Ordinal);
    }

    [Theory]
    [InlineData("--model rice --k-factor 3 --rate 1e-4 --steps 1e6")]
    [InlineData("--model rice --k-factor 3 --rate 1e-30 --steps 10")]
    [InlineData("--model nakagami --m 2 --rate 1 --steps 10 --scheme euler")]
    [InlineData("--model iq --k1 1 --theta1 0 --beta1 1 --k2 1 --theta2 0 --beta2 0 --steps 10")]
    public void WhatItCannotTakeIsRefusedByNameAndSampledByDefault(string args)
    {
        var (problem, options) = Reference.Parse($"{args} --threshold 0.5 --horizon 1");
        long before = GC.GetAllocatedBytesForCurrentThread();
        string message =
            Check.Refused("Method", () => FadeTime.Distribution(problem, options with { Method = DistributionMethod.Exact }));
        Assert.InRange(GC.GetAllocatedBytesForCurrentThread() - before, 0, 20_000_000);
        Assert.Contains("Use mc.", message, StringComparison.Ordinal);

        var sampled = FadeTime.Distribution(problem, options with { Paths = 8, At = [0.1] });
        Assert.Equal(DistributionMethod.MonteCarlo, sampled.Method);
        Assert.Contains("sampled in place of the exact", sampled.Warnings[0], StringComparison.Ordinal);
    }

    [Theory]
    [InlineData(20_000)]
    [InlineData(null)]
    public void ASolveCanBeCancelled(int? steps)
    {
        using CancellationTokenSource source = new(TimeSpan.FromMilliseconds(100));
        DistributionOptions options = steps is null ? new() { RelativeError = 1e-12 } : Exact;
        Assert.Throws<OperationCanceledException>(() =>
            FadeTime.Distribution(Reference.TableOne.WithWindow(4, steps), options, null, source.Token));
    }
}
