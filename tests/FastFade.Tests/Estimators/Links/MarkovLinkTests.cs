using MathNet.Numerics;
using MathNet.Numerics.Distributions;

namespace FastFade.Tests.Estimators.Links;

/// <summary>
/// Antennas, shadowing and the methods for links under an exponential correlation, where the exact method has the truth. Some
/// 40 comparisons at 4.5 errors give a false-alarm rate of 3e-4.
/// </summary>
public class MarkovLinkTests
{
    private const string Window = "--horizon 0.03 --steps 30";

    [Theory]
    [InlineData("--branches 3", "--model nakagami --m 3 --power 3")]
    [InlineData("--model nakagami --m 0.7 --branches 2", "--model nakagami --m 1.4 --power 2")]
    [InlineData("--model rice --k-factor 2 --branches 4 --branch-correlation 1", "--model rice --k-factor 2 --power 4")]
    [InlineData("--model hoyt --q 0.5 --branches 4 --branch-correlation 1 --combining selection", "--model hoyt --q 0.5")]
    public void BranchesThatReduceToOneAreSolvedExactly(string branches, string one)
    {
        double[] Solved(string channel)
        {
            Outcome outcome = Outcome.Done($"ccdf {channel} --rate 100 --threshold 0.6 {Window} --at 0.002,0.02 --format json");
            Assert.Equal("exact", (string)outcome.Json["method"]!);
            return outcome.Values;
        }

        Assert.All(Check.Pairs(Solved(one), Solved(branches)), pair => Check.Relative(pair.First, pair.Second, 1e-9));
    }

    [Theory]
    [InlineData("--rate 100 --threshold-db -25", FadeQuantity.Longest, 0.005)]
    [InlineData("--rate 100 --threshold-db -3", FadeQuantity.Longest, 0.002)]
    [InlineData("--rate 30 --threshold-db -12", FadeQuantity.Longest, 0.029)]
    [InlineData("--model rice --k-factor 30 --rate 100 --threshold-db -8", FadeQuantity.Longest, 0.004)]
    [InlineData(
        "--model iq --k1 30 --theta1 0.5 --beta1 5 --k2 90 --theta2 -1 --beta2 7 --threshold 0.2", FadeQuantity.Longest, 0.003)]
    [InlineData("--model nakagami --m 1.5 --rate 100 --shadowing-db 6 --threshold-db -35", FadeQuantity.Longest, 0.002)]
    [InlineData("--rate 100 --threshold-db -14", FadeQuantity.Total, 0.02)]
    [InlineData("--rate 100 --branches 2 --shadowing-db 4 --threshold-db -15", FadeQuantity.Total, 0.02)]
    [Trait("Category", "Slow")]
    public void TheRareEventMethodsAreUnbiased(string link, FadeQuantity quantity, double w)
    {
        FadeProblem problem = Reference.Parse($"{link} {Window}").Problem;
        DistributionOptions exact = new() { Method = DistributionMethod.Exact, Quantity = quantity, At = [w] };
        double truth = FadeTime.Distribution(problem, exact).Exceeding(w).Value;
        TailOptions options = quantity == FadeQuantity.Longest
            ? new() { Quantity = quantity }
            : new() { Method = TailMethod.Subset, Paths = 4_000_000 };
        TailEstimate result = FadeTime.Tail(problem, w, options);
        Assert.True(result.Converged, $"{result}");
        Check.Unbiased(truth, result.Probability, maxError: 0.07 * truth);
    }

    [Theory]
    [InlineData("--model rice --k-factor 3 --rate 200 --threshold-db -8")]
    [InlineData("--model nakagami --m 0.8 --rate 200 --branches 3 --combining selection --threshold-db -2")]
    [InlineData("--model hoyt --q 0.4 --rate 200 --branches 2 --combining selection --threshold-db -4")]
    [InlineData("--rate 200 --shadowing-db 6 --threshold-db -10")]
    public void TheExactRatesAndSharesAreThoseOfSimulatedTraces(string link)
    {
        const int Run = 4, Paths = 200_000;
        FadeProblem problem = Reference.Parse($"{link} --horizon {Run + 1}e-3 --steps {Run + 1}").Problem;
        FadeStatistics fades =
            FadeTime.Fades(problem.Channel, Threshold.FromEnvelope(problem.Threshold), 0.001, new() { At = [0.003] });
        Assert.Equal((FadeMethod.Exact, true), (fades.Method, fades.Converged));

        // A window of r + 1 samples has exactly r in a row where a fade ends in it, and where one begins.
        FadeCounts counts = new(problem);
        new FadeSampler(problem, new DistributionOptions { Quantity = FadeQuantity.Longest }).Run(0, Paths, counts);
        double ending = fades.Rows[0].Rate.Value * 0.001;
        Check.Count(2 * ending, counts.Histogram[Run], Paths);
        Check.Count((fades.Rows[0].TimeShare.Value * fades.Outage.Value) - (Run * ending), counts.Histogram[Run + 1], Paths);
    }

    [Fact]
    public void AVeryLongFadeFollowsFromTheSettledHazard()
    {
        FadeOptions options = new() { At = [20, 40, 60, 1e6] };
        var rows = FadeTime.Fades(Channel.Rayleigh(1, rate: 100), Threshold.FromDb(8), 0.001, options).Rows;
        Check.Relative(rows[1].Rate.Value / rows[0].Rate.Value, rows[2].Rate.Value / rows[1].Rate.Value, 1e-8);
        Assert.InRange(rows[2].Rate.Value, 1e-200, 1e-10);
        Assert.Equal(0, rows[3].Rate.Value);
    }

    /// <summary>Independent samples have a binomial count, which an independent rule averages over the local mean.</summary>
    [Theory]
    [InlineData(8, -20, 3)]
    [InlineData(2, -30, 9)]
    [InlineData(20, 0, 5)]
    [Trait("Category", "Slow")]
    public void ShadowingAveragesTheSteadyChannel(double sigmaDb, double decibels, int min)
    {
        const int Samples = 10;
        double AtLeast(double z)
        {
            double outage = -SpecialFunctions.Expm1(-Math.Pow(10, (decibels + (sigmaDb * z)) / 10));
            return Normal.PDF(0, 1, z) * SpecialFunctions.BetaRegularized(min, Samples - min + 1, outage);
        }

        double expected = Enumerable.Range(-10, 30).Sum(z => Integrate.GaussLegendre(AtLeast, z, z + 1, 32));
        FadeProblem problem =
            new(Channel.Rayleigh(1, rate: 1e3).WithShadowing(sigmaDb), Threshold.FromDb(decibels), Samples, Samples);
        FadeTimeDistribution result = FadeTime.Distribution(problem);
        Assert.Equal((DistributionMethod.Exact, true), (result.Method, result.Converged));
        Check.Honest(expected, result.Exceeding(min - 1), 1e-10 * expected, 1e-5 * expected);

        FadeTimeDistribution sampled =
            FadeTime.Distribution(problem, new() { Method = DistributionMethod.MonteCarlo, Paths = 300_000 });
        Check.Proportion(expected, sampled.Exceeding(min - 1), sampled.Paths);
        Check.Unbiased(result.Variance.Value, sampled.Variance, 0.03 * result.Variance.Value);
        Check.Honest(
            result.Variance.Value,
            FadeTime.Moments(problem).Variance!.Value,
            result.Variance.Error,
            1e-3 * result.Variance.Value);
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void AMarginUnderShadowingIsTheSameByEveryMethod()
    {
        FadeProblem problem = Reference.Parse($"--rate 100 --shadowing-db 6 --threshold 1 {Window}").Problem;
        Estimate By(DistributionMethod method) =>
            FadeTime.Margin(problem, 0.003, 0.02, new() { Method = method, Quantity = FadeQuantity.Longest }).ThresholdDb!.Value;
        double exact = By(DistributionMethod.Exact).Value;
        Check.Unbiased(exact, By(DistributionMethod.MonteCarlo), maxError: 0.03);
        Check.Unbiased(exact, By(DistributionMethod.GaussianTilt), maxError: 0.03);
    }
}
