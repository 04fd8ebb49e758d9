using FsCheck.Fluent;

namespace FastFade.Tests.Estimators;

/// <summary>
/// The statistical checks here number about 1,400, so together they raise a false alarm for under 1 seed in 100.
/// </summary>
public class MonteCarloTests
{
    private static readonly DistributionOptions Sampling = new() { Method = DistributionMethod.MonteCarlo };

    [Theory]
    [MemberData(nameof(Reference.Names), "sampled", MemberType = typeof(Reference))]
    [Trait("Category", "Slow")]
    public void TheWholeCurveMatchesTheReference(string name)
    {
        var reference = Reference.Sampled(name);
        var result =
            FadeTime.Distribution(reference.Problem, Sampling with { Scheme = reference.Options.Scheme, Paths = 500_000 });
        double[] atLeast = reference.AtLeast;
        Assert.Equal(atLeast.Length - 1, result.FadeTimes.Count);
        for (int j = 0; j < result.FadeTimes.Count; j++)
        {
            Check.Proportion(atLeast[j + 1], result.Exceeding(result.FadeTimes[j]), result.Paths, $"More than {j} samples");
        }

        double mean = reference["mean"];
        Check.Unbiased(mean, result.Mean, ClosedForm.MaxErrorOfMean(reference.Problem, mean, result.Paths), "The mean");
        Check.Unbiased(reference["variance"], result.Variance, maxError: 0.02 * reference["variance"], "The variance");
        Check.Proportion(1 - atLeast[1], result.NoFade, result.Paths, "The atom at 0");
    }

    [SeededProperty(MaxTest = 60)]
    public Property TheMeanIsUnbiasedAndTheCurveNeverRises() =>
        Any.Problem.ForAll(args =>
        {
            FadeProblem problem = Reference.Parse(args).Problem;
            var result = FadeTime.Distribution(problem, Sampling with { Paths = 50_000 });
            double mean = ClosedForm.MeanFadeTime(problem);
            Check.Unbiased(mean, result.Mean, ClosedForm.MaxErrorOfMean(problem, mean, 50_000));
            Check.IsCurve(Curve(result));
        });

    /// <summary>Powers of 4 scale every constant and root exactly, so the counts must be equal.</summary>
    [SeededProperty(MaxTest = 40)]
    public Property UnitsDoNotMatter() =>
        Any.Problem.Zip(Gen.Choose(-20, 20).Two()).ForAll(given =>
        {
            FadeProblem problem = Reference.Parse(given.Item1).Problem;
            double amplitude = Math.Pow(4, given.Item2.Item1), time = Math.Pow(4, given.Item2.Item2);
            Component Scaled(Component part) =>
                new(part.ReversionRate / time, part.Mean * amplitude, part.Volatility * amplitude / Math.Sqrt(time));
            Channel channel = problem.Channel is { InPhase: { } i, Quadrature: { } q }
                ? Channel.Beckmann(Scaled(i), Scaled(q))
                : Channel.Nakagami(
                    problem.Channel.Shape!.Value,
                    problem.Channel.MeanPower * amplitude * amplitude,
                    problem.Channel.Rate!.Value / time);
            Start start = problem.Start is not { InPhase: { } x, Quadrature: { } y } ? Start.Stationary
                : problem.Start.IsEnvelope ? Start.AtEnvelope(x * amplitude) : Start.At(x * amplitude, y * amplitude);
            FadeProblem scaled =
                new(channel, Threshold.FromEnvelope(problem.Threshold * amplitude), problem.Horizon * time, problem.Steps, start);
            Assert.Equal(Histogram(problem, 0, 500), Histogram(scaled, 0, 500));
        });

    [Fact]
    public void PhysicalUnitsGiveTheRescaledValues() =>
        Assert.Equal(
            Histogram(new(Channel.Rice(2, 1, 1), Threshold.FromDb(-5), 8, 40), 0, 20_000),
            Histogram(new(Channel.Rice(2, 1e-12, 4000), Threshold.FromDb(-5), 0.002, 40), 0, 20_000));

    [SeededProperty(MaxTest = 40)]
    [Trait("Category", "Slow")]
    public Property MergedRunsEqualOneRun() =>
        Any.Problem.Zip(Gen.Choose(0, 700).Two()).ForAll(given =>
        {
            FadeProblem problem = Reference.Parse(given.Item1).Problem;
            var (first, second) = given.Item2;
            FadeSampler sampler = new(problem);
            FadeCounts early = new(problem), late = new(problem);
            sampler.Run(first, second, late);
            sampler.Run(0, first, early);
            late.Merge(early);
            Assert.Equal(Histogram(problem, 0, first + second), late.Histogram.ToArray());
        });

    [Fact]
    public void PathIndicesPassTwoToThe32() =>
        Assert.NotEqual(Histogram(Reference.TableOne, 0, 1000), Histogram(Reference.TableOne, 1L << 32, 1000));

    [Theory]
    [InlineData("rice-6db", 33_331, null)]
    [InlineData("nakagami-0.75", 23_457, null)]
    [InlineData("hoyt-0.5", null, 0.04)]
    [Trait("Category", "Slow")]
    public void OneSeedGivesTheSameBitsOnAnyBackendAndThreads(string name, int? paths, double? relativeError)
    {
        Estimate[] Run(Backend backend, int threads) => Curve(FadeTime.Distribution(
            Reference.Sampled(name).Problem,
            Sampling with { Paths = paths, RelativeError = relativeError, Backend = backend, Threads = threads }));
        Estimate[] expected = Run(Backend.Auto, threads: 1);
        Assert.Equal(expected, Run(Backend.Auto, threads: 7));
        Assert.All(Machine.AvailableBackends, backend => Assert.Equal(expected, Run(backend, threads: 2)));
    }

    /// <summary>Each band holds 95% coverage with a false-alarm rate below 1e-5.</summary>
    [Fact]
    public void IntervalsCoverAtTheirStatedRate()
    {
        var reference = Reference.Sampled("beckmann");
        FadeProblem problem = reference.Problem;
        FadeTimeDistribution[] results =
            [.. Enumerable.Range(1, 500)
                .Select(seed => FadeTime.Distribution(problem, Sampling with { Seed = (ulong)seed, Paths = 2000 }))];
        void Covers(double truth, Func<FadeTimeDistribution, Estimate> read) =>
            Check.Count(
                0.95, results.Select(read).Count(estimate => estimate.Lower <= truth && truth <= estimate.Upper), results.Length);
        Covers(reference["mean"], result => result.Mean);
        Covers(reference["variance"], result => result.Variance);
        Covers(reference.AtLeast[11], result => result.Exceeding(0.4));
    }

    [Fact]
    public void ARunStopsSoonAfterItsRelativeError()
    {
        var result = FadeTime.Distribution(Reference.TableOne, Sampling with { At = [2.5, 1, 4], RelativeError = 0.03 });
        Assert.True(result.Converged);
        Assert.InRange(result.Exceeding(2.5).RelativeError, 0.02, 0.03);
    }

    [Fact]
    public void NoHitsGiveZeroWithABoundAndAWarning()
    {
        var result =
            FadeTime.Distribution(Reference.TableOne, Sampling with { At = [3.83], Paths = 20_000, RelativeError = 0.1 });
        Estimate tail = result.Exceeding(3.83);
        Assert.Equal((0, 0, false, 20_000), (tail.Value, tail.Lower, result.Converged, result.Paths));
        Assert.InRange(tail.Upper, 3.0 / 20_000, 4.0 / 20_000);
        Assert.Contains("upper bound is known there. Rare-event simulation", result.Warnings[0], StringComparison.Ordinal);
    }

    [Fact]
    public void ProgressRisesToOne()
    {
        List<double> shares = [];
        FadeTime.Distribution(Reference.TableOne, Sampling with { Paths = 200_000 }, new Listener(shares.Add));
        Assert.InRange(shares.Count, 5, 501);
        Assert.Equal(shares.Order(), shares);
        Assert.Equal(1, shares[^1]);
    }

    [Fact]
    public void ARunCanBeCancelled()
    {
        using CancellationTokenSource source = new(TimeSpan.FromMilliseconds(50));
        Assert.Throws<OperationCanceledException>(() =>
            FadeTime.Distribution(Reference.TableOne, Sampling with { Paths = 1_000_000_000_000 }, null, source.Token));
    }

    [Fact]
    public void BadOptionsAreRefused()
    {
        Check.Refused("Paths", () => Sampling with { Paths = 0 });
        Check.Refused("Threads", () => Sampling with { Threads = -1 });
        Check.Refused("RelativeError", () => Sampling with { RelativeError = double.NaN });
        Check.Refused("At", () => Sampling with { At = [1, -1] });
        Check.Refused("Backend", () => Sampling with { Backend = (Backend)9 });
        Check.Refused("steps", () => FadeTime.Distribution(new(Channel.Rayleigh(1, 1), Threshold.FromDb(0), 1), Sampling));
    }

    private static Estimate[] Curve(FadeTimeDistribution result) => [.. result.FadeTimes.Select(result.Exceeding)];

    private static long[] Histogram(FadeProblem problem, long firstPath, long paths)
    {
        FadeCounts counts = new(problem);
        new FadeSampler(problem).Run(firstPath, paths, counts);
        return counts.Histogram.ToArray();
    }
}
