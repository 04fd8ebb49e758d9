using FastFade.Estimators.Distribution;

namespace FastFade.Tests.Estimators;

/// <summary>What the default does where plain sampling would be blind or slow. Each estimate is held to 4.5 errors.</summary>
public class DefaultTests
{
    private const string Clarke = "--spectrum clarke --doppler-hz 25 --sample-period 0.001";

    /// <summary>The values are those of tests/reference/deep.json.</summary>
    [Theory]
    [InlineData("--threshold-db -60 --quantity longest --at 0.003", "gaussian-tilt", 7.6641e-12, 0.02)]
    [InlineData("--threshold-db -60 --quantity longest --at 0.003 --paths 1e5", "gaussian-tilt", 7.6641e-12, 0.02)]
    [InlineData("--threshold-db -22 --at 0.03", "subset", 4.2075e-7, 0.08)]
    [Trait("Category", "Slow")]
    public void ARareEventGetsAMethodThatSeesIt(string args, string method, double truth, double maxError)
    {
        var json = Outcome.Done($"ccdf {Clarke} --horizon 0.1 {args} --format json").Json;
        Assert.Equal(method, (string?)json["method"]);
        var row = json["results"]![0]!;
        Check.Unbiased(truth, Estimate.Around((double)row["value"]!, (double)row["error"]!), maxError * truth);
    }

    [Theory]
    [InlineData("--threshold-db -22 --at 0.03", 1000, "mc")]
    [InlineData("--threshold-db -22 --at 0.03", 600_000, "subset")]
    [InlineData("--threshold-db -60 --quantity longest --at 0.003", 1000, "mc")]
    [InlineData("--threshold-db -60 --quantity longest --at 0.003,0.004", 50_000, "gaussian-tilt")]
    [InlineData("--threshold-db -10 --at 0.003", 30_000, "mc")]
    [Trait("Category", "Slow")]
    public void TheDefaultSpendsThePathsThatItIsGivenAndNoMore(string args, long paths, string method)
    {
        var json = Outcome.Of($"ccdf {Clarke} --horizon 0.1 {args} --paths {paths} --format json").Json;
        Assert.Equal(method, (string?)json["method"]);
        Assert.InRange((long)json["paths"]!, 0.9 * paths, paths);
        Assert.Equal((double)json["results"]![0]!["value"]! == 0,
            $"{json["warnings"]}".Contains("Leave out the paths", StringComparison.Ordinal));
    }

    [Theory]
    [InlineData("tail --horizon 0.1 --at 0.03 --threshold-db -22 --paths 1000")]
    [InlineData("fades --at 0.003 --threshold-db -22 --paths 10")]
    [InlineData("moments --model rice --k-factor 1 --los-doppler-hz 3 --horizon 0.01 --threshold-db -3 --paths 1000")]
    [Trait("Category", "Slow")]
    public void AMethodThatNeedsMorePathsThanItWasGivenSaysSo(string args) =>
        Assert.Matches(@"warning: .* \d+ paths.* were given", Outcome.Of($"{args} {Clarke}").Error);

    /// <summary>Nearly all long fades come at the deepest local means, where a window is certain to hold one.</summary>
    [Theory]
    [InlineData("--rate 500 --threshold-db -25")]
    [InlineData("--model nakagami --m 1.3 --rate 500 --threshold-db -25")]
    [InlineData("--rate 500 --threshold-db -5")]
    [Trait("Category", "Slow")]
    public void UnderShadowingTheBoundIsCappedAtEachLocalMean(string channel)
    {
        FadeProblem problem = Reference.Parse($"{channel} --shadowing-db 8 --horizon 100 --steps 1e5").Problem;
        DistributionOptions options = new() { Quantity = FadeQuantity.Longest, At = [0.003], RelativeError = 1e-3 };
        double truth = FadeTime.Distribution(problem, options).Exceeding(0.003).Value;
        Estimate bound = FadeTime.Distribution(problem, options with { Method = DistributionMethod.RateBound }).Exceeding(0.003);
        Assert.InRange(bound.Value / truth, 1, 1.2);
        Assert.InRange(bound.RelativeError, 0, 1e-3);
    }

    /// <summary>The truth is from plain Monte Carlo, whose error the bound's own slack dwarfs.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void ASampledBoundIsCappedToo()
    {
        string question =
            $"ccdf {Clarke} --shadowing-db 8 --threshold-db -10 --horizon 20 --quantity longest --at 0.05 --format json";
        double truth = Outcome.Done($"{question} --method mc --paths 4000").Values[0];
        var bound = Outcome.Done($"{question} --method rate-bound").Json["results"]![0]!;
        Assert.InRange((double)bound["value"]! / truth, 1, 1.2);
        Assert.InRange((double)bound["error"]!, 0, 0.01);
    }

    [Fact]
    public void ABoundOfOneHasNoError()
    {
        var row = Outcome.Done($"ccdf {Clarke} --threshold-db -10 --horizon 1e4 --quantity longest --at 0.01 --format json")
            .Json["results"]![0]!;
        Assert.Equal((1, 0, 0), ((double)row["value"]!, (double)row["error"]!, (double)row["lower"]!));
    }

    [Fact]
    public void ACommonEventKeepsTheBitsOfMonteCarlo()
    {
        string question = $"ccdf {Clarke} --horizon 0.02 --threshold-db -10 --at 0.003 --format json";
        Assert.Equal(Outcome.Done($"{question} --method mc").Values, Outcome.Done(question).Values);
    }

    [Fact]
    public void AnyFadeAtAllIsARunForTheTilt()
    {
        // Two samples that lie far apart are independent.
        FadeProblem problem =
            Reference.Parse("--spectrum gaussian --doppler-sigma-hz 5 --threshold-db -70 --horizon 2 --steps 2").Problem;
        TailEstimate tail = FadeTime.Tail(problem, 0);
        Assert.Equal(TailMethod.GaussianTilt, tail.Method);
        Check.Unbiased(2e-7, tail.Probability, 2e-9);
    }

    [Fact]
    public void TheBoundLiesJustAboveARareProbability()
    {
        FadeProblem problem = Reference.Parse("--rate 500 --threshold-db -25 --horizon 10 --sample-period 0.001").Problem;
        DistributionOptions options = new() { Quantity = FadeQuantity.Longest, At = [0.003] };
        double truth = FadeTime.Distribution(problem, options).Exceeding(0.003).Value;
        FadeTimeDistribution bound = FadeTime.Distribution(problem, options with { Method = DistributionMethod.RateBound });
        Assert.InRange(bound.Exceeding(0.003).Value / truth, 1, 1.001);
        Assert.True(bound.IsApproximate && bound.Exceeding(0.003).Lower == 0);
        Assert.Contains("upper bound", Assert.Single(bound.Warnings), StringComparison.Ordinal);
    }

    /// <summary>At this threshold tests/reference/fades.json has 1.03e-9 such fades in a second.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void AWindowTooLongToSampleGetsTheBound()
    {
        const string Day =
            "--speed-kmh 30 --carrier-ghz 3.5 --horizon 86400 --sample-period 0.000125 --quantity longest --at 0.000375";
        var ccdf = Outcome.Done($"ccdf {Day} --threshold-db -65.5 --format json");
        Assert.Equal(("rate-bound", true), ((string?)ccdf.Json["method"], (bool)ccdf.Json["approximate"]!));
        Check.Relative(86400 * 1.03e-9, ccdf.Values[0], 0.03);
        Check.Near(-65.5, Outcome.Done($"margin {Day} --probability 8.9e-5 --format json").Values[1], 0.05);
    }

    [Fact]
    public void ACostlyLinkGetsFewerPathsAndAMarkovChannelAllOfThem()
    {
        static long PathsOf(string channel)
        {
            var (problem, options) = Reference.Parse($"{channel} --threshold-db -10 --horizon 100 --steps 1e5");
            return MonteCarloEstimator.Afforded(new(problem, options)).PathBudget;
        }

        Assert.InRange(PathsOf("--spectrum clarke --doppler-hz 25"), 1000, 100_000);
        Assert.Equal(1_000_000, PathsOf("--rate 100"));
    }

    [Fact]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void MomentsThatChaosMissesAreSolved()
    {
        FadeTimeMoments moments = FadeTime.Moments(Reference.Parse("--rate 100 --threshold-db -20 --horizon 60").Problem);
        Assert.True(moments is { Method: MomentMethod.Exact, Converged: true });

        // The link's quadrature takes the same channel where its shadowing is next to none.
        Estimate other =
            FadeTime.Moments(Reference.Parse("--rate 100 --threshold-db -20 --horizon 60 --shadowing-db 1e-6").Problem)
            .Variance!.Value;
        Check.Honest(other.Value, moments.Variance!.Value, other.Error, 1e-3 * other.Value);
    }
}
