namespace FastFade.Tests.Estimators;

/// <summary>The statistical checks here number about 200, so together they raise a false alarm for 1 seed in 700.</summary>
public class PathBufferTests
{
    [Theory]
    [InlineData("rayleigh")]
    [InlineData("rice --k-factor 4")]
    [InlineData("hoyt --q 0.3")]
    [InlineData("nakagami --m 0.5")]
    [InlineData("nakagami --m 3.3")]
    public void TheMeanPowerIsTheOneAskedFor(string model)
    {
        PathBuffer paths = Buffer($"--model {model} --power 3 --rate 2 --threshold 1 --horizon 3 --steps 5", 100_000);
        Check.Mean(3, Power(paths, at: 0), maxError: 0.015);
        Check.Mean(3, Power(paths, at: 5), maxError: 0.015);
    }

    [Fact]
    public void AChannelNeedsNoThresholdForItsPaths()
    {
        var channel = Channel.Rice(kFactor: 2, meanPower: 3, rate: 2);
        PathBuffer own = new(channel, horizon: 3, steps: 5, paths: 9, new() { Seed = 4 }, Start.At(1, 2));
        PathBuffer usual = new(new(channel, Threshold.FromDb(-20), 3, 5, Start.At(1, 2)), 9, new() { Seed = 4 });
        Assert.Equal(Power(usual, at: 5), Power(own, at: 5));
    }

    [SeededProperty(MaxTest = 30)]
    [Trait("Category", "Slow")]
    public Property PathsHaveTheClosedFormsMomentsAndCorrelation() =>
        Any.Continuous(Any.Channel).ForAll(args =>
        {
            FadeProblem problem = Reference.Parse($"{args} --steps 4").Problem;
            PathBuffer paths = new(problem, 50_000);
            double time = 3 * problem.SamplePeriod;
            EnvelopeLaw law = problem.Channel.LawAt(time, problem.Start);
            double[] now = Power(paths, at: 3), later = Power(paths, at: 4);
            double variance = law.PowerVariance;
            Check.Mean(law.MeanPower, now, 0.01 * law.MeanPower, "The mean power");
            Check.Mean(law.MeanEnvelope, now.Select(Math.Sqrt), 0.01 * law.MeanEnvelope, "The mean envelope");
            Check.Mean(variance, now.Select(r => Math.Pow(r - law.MeanPower, 2)), 0.03 * variance, "The variance");
            Check.Mean(
                problem.Channel.PowerAutocovariance(problem.SamplePeriod, time, problem.Start),
                now.Zip(later, (r, next) => (r - law.MeanPower) * next),
                0.03 * variance,
                "The autocovariance");
        });

    [Theory]
    [InlineData("0")]
    [InlineData("1e-18")]
    public void SlowReversionStepsAsBrownianMotion(string k)
    {
        PathBuffer paths = Buffer(
            $"--model iq --k1 {k} --theta1 7 --beta1 3 --k2 {k} --theta2 0 --beta2 2 --start 1,0 "
            + "--threshold 1 --horizon 1 --steps 4",
            1);
        paths.Advance([1, -2]);
        Check.Relative(1 + (3 * 0.5), paths.InPhase[0], 1e-15);
        Check.Relative(-2 * 2 * 0.5, paths.Quadrature[0], 1e-15);
    }

    /// <summary>At m = ½ and away from 0, the power is the square of a Gaussian process on the same Brownian path.</summary>
    [Theory]
    [InlineData("euler", 0.5)]
    [InlineData("milstein", 1)]
    [Trait("Category", "Slow")]
    public void SchemesHaveTheirStrongOrder(string scheme, double order)
    {
        const int Paths = 1000, Finest = 4096;
        double[] noise = new double[Paths * Finest];
        new NormalGenerator(seed: 1).Fill(noise);
        double[] End(int steps)
        {
            PathBuffer paths = Buffer(
                $"--model nakagami --m 0.5 --rate 1 --start 4 --threshold 1 --horizon 0.5 --steps {steps} --scheme {scheme}",
                Paths);
            foreach (double[] fine in noise.Chunk(noise.Length / steps))
            {
                double[] normals = new double[Paths];
                for (int i = 0; i < fine.Length; i++)
                {
                    normals[i % Paths] += fine[i] * Math.Sqrt((double)steps / Finest);
                }

                paths.Advance(normals);
            }

            return Power(paths, steps);
        }

        const double Step = 0.5 / Finest;
        double[] root = [.. Enumerable.Repeat(4.0, Paths)];
        for (int i = 0; i < noise.Length; i++)
        {
            root[i % Paths] = (Math.Exp(-Step / 2) * root[i % Paths]) + (Math.Exp(-Step / 4) * Math.Sqrt(Step) * noise[i]);
        }

        var errors = ((int[])[32, 64, 128, 256, 512])
            .Select(steps => (1.0 / steps, End(steps).Zip(root, (power, x) => Math.Abs(power - (x * x))).Average()));
        Check.Near(order, Check.Order(errors), 0.06);
    }

    [Theory]
    [InlineData("exact")]
    [InlineData("euler")]
    [InlineData("milstein")]
    public void ThePowerNeverGoesBelowZero(string scheme)
    {
        PathBuffer paths =
            Buffer($"--model nakagami --m 0.5 --rate 1 --start 0 --threshold 1 --horizon 20 --steps 50 --scheme {scheme}", 999);
        double[] all = [.. Enumerable.Range(1, 50).SelectMany(sample => Power(paths, sample))];
        Assert.True(all.All(power => power is >= 0 and < 1000));
        Assert.Equal(scheme != "exact", all.Contains(0));
    }

    [Fact]
    public void AStepBelowZeroEndsAtZeroAndTheDriftLiftsIt()
    {
        PathBuffer paths =
            Buffer("--model nakagami --m 1 --rate 1 --start 0.1 --threshold 1 --horizon 1 --steps 10 --scheme euler", 1);
        paths.Advance([-5]);
        Assert.Equal([0], Power(paths, at: 1));
        paths.Advance([-5]);
        Check.Relative(0.1, Power(paths, at: 2)[0], 1e-15);
    }

    [Theory]
    [InlineData("rayleigh --rate 4")]
    [InlineData("nakagami --m 2 --rate 2")]
    public void UnstableEulerIsRefusedNamingTheExactScheme(string model)
    {
        string args = $"--model {model} --threshold 1 --scheme euler --steps 1";
        Assert.Contains(
            "exact scheme", Check.Refused("scheme", () => Buffer($"{args} --horizon 1", 1)), StringComparison.Ordinal);
        Assert.Equal(0, Buffer($"{args} --horizon 0.99", 1).Sample);
    }

    [Theory]
    [InlineData("beckmann")]
    [InlineData("nakagami-0.75")]
    public void ABufferReplaysTheEstimatorsPaths(string name)
    {
        FadeProblem problem = Reference.Sampled(name).Problem;
        PathBuffer paths = new(problem, 301);
        paths.Reset(firstPath: 5_000_000_000);
        double[][] samples = [.. Enumerable.Range(0, problem.Samples).Select(sample => Power(paths, sample))];
        long[] histogram = new long[problem.Samples + 1];
        for (int path = 0; path < paths.Paths; path++)
        {
            histogram[samples.Count(power => power[path] < problem.PowerThreshold)]++;
        }

        FadeCounts counts = new(problem);
        new FadeSampler(problem).Run(5_000_000_000, paths.Paths, counts);
        Assert.Equal(histogram, counts.Histogram.ToArray());
    }

    [Theory]
    [InlineData("table-1")]
    [InlineData("nakagami-0.75")]
    public void TheSpanLevelAllocatesNothing(string name)
    {
        FadeProblem problem = Reference.Sampled(name).Problem;
        PathBuffer paths = new(problem, 100, new() { Scheme = Scheme.Milstein });
        FadeSampler sampler = new(problem);
        FadeCounts counts = new(problem), total = new(problem);
        double[] power = new double[100], normals = new double[paths.InPhase.IsEmpty ? 100 : 200];
        var ccdf = new Estimate[100];
        Check.AllocatesNothing(() =>
        {
            paths.Reset(7);
            paths.Advance();
            paths.Advance(normals);
            paths.CopyPowerTo(power);
            sampler.Run(0, 1000, counts);
            total.Merge(counts);
            total.CopyCcdfTo(ccdf);
            _ = (total.Mean, total.Variance, total.Exceeding(1));
        });
    }

    [Fact]
    public void MisuseIsRefusedAndLeavesThePathsAlone()
    {
        PathBuffer paths = Buffer("--rate 1 --threshold 1 --horizon 1 --steps 1 --start 1,2", 1);
        Assert.Throws<ArgumentOutOfRangeException>(() => paths.Advance([1]));
        Assert.Throws<ArgumentOutOfRangeException>(() => paths.Advance([1, double.NaN]));
        Assert.Equal((0, 1, 2), (paths.Sample, paths.InPhase[0], paths.Quadrature[0]));
        paths.Advance();
        Assert.Throws<InvalidOperationException>(paths.Advance);
        Check.Refused("paths", () => new PathBuffer(Reference.TableOne, 0));
    }

    private static PathBuffer Buffer(string args, int count)
    {
        var (problem, options) = Reference.Parse(args);
        return new(problem, count, options);
    }

    private static double[] Power(PathBuffer paths, int at)
    {
        while (paths.Sample < at)
        {
            paths.Advance();
        }

        double[] power = new double[paths.Paths];
        paths.CopyPowerTo(power);
        return power;
    }
}
