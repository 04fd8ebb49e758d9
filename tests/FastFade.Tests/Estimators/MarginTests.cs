using FsCheck.Fluent;

namespace FastFade.Tests.Estimators;

public class MarginTests
{
    private const string Window = "--rate 100 --horizon 0.1";

    [Theory]
    [InlineData($"{Window} --steps 100 --at 0.003 --quantity longest", 1e-6, 1e-7)]
    [InlineData($"{Window} --steps 100 --at 0.05", 1e-200, 1e-7)]
    [InlineData($"{Window} --steps 20 --at 0 --model nakagami --m 5000", 0.999, 1e-7)]
    [InlineData($"{Window} --steps 20 --at 0.02 --model rice --k-factor-db 25 --power 1e-12", 1e-4, 1e-7)]
    [InlineData($"{Window} --at 0.02", 1e-3, 3e-3)]
    [InlineData($"{Window} --steps 20 --at 0.01 --model hoyt --q 0.3 --method mc --paths 1e5 --quantity longest", 0.01, 0.01)]
    [Trait("Category", "Slow")]
    public void FedBackIntoTheDistributionItReturnsItsTarget(string args, double target, double tolerance)
    {
        var margin = Outcome.Of(Any.Text($"margin {args} --probability {target} --format json"));
        Assert.Equal((0, ""), (margin.Code, margin.Error));
        Assert.Equal(margin.Values[0], (double)margin.Json["problem"]!["threshold"]!);
        foreach (var (flag, value) in Check.Pairs(["--threshold", "--threshold-db"], margin.Values))
        {
            Check.Relative(target, Outcome.Of(Any.Text($"ccdf {args} {flag} {value} --format json")).Values[0], tolerance);
        }
    }

    [Fact]
    public void AChannelNeedsNoThresholdForItsMargin()
    {
        var channel = Channel.Rayleigh(meanPower: 3, rate: 1);
        Margin margin = FadeTime.Margin(channel, horizon: 2, steps: 4, fadeTime: 0.5, probability: 0.01, start: Start.At(1, 1));
        FadeProblem problem = new(channel, Threshold.FromEnvelope(margin.Threshold.Value), horizon: 2, steps: 4, Start.At(1, 1));
        Check.Relative(0.01, FadeTime.Distribution(problem).Exceeding(0.5).Value, 1e-6);
    }

    [Fact]
    public void OneSampleInvertsRayleighsOutage()
    {
        FadeProblem problem = new(Channel.Rayleigh(meanPower: 3, rate: 1), Threshold.FromDb(0), horizon: 1, steps: 1);
        Margin margin = FadeTime.Margin(problem, fadeTime: 0, probability: 0.01);
        Check.Honest(Math.Sqrt(-3 * Math.Log(0.99)), margin.Threshold, 0, maxError: 1e-8);
        Check.Honest(10 * Math.Log10(-Math.Log(0.99)), margin.ThresholdDb!.Value, 0, maxError: 1e-7);
        Assert.InRange(margin.Threshold.RelativeError, 0, 1e-8);
    }

    [SeededProperty(MaxTest = 15)]
    [Trait("Category", "Slow")]
    public Property ItIsFoundOnAnyChannelOrAFixedStartIsBlamed() =>
        Any.Problem.Zip(Any.Between(-12, -0.1).Zip(Any.Between(0, 0.5))).ForAll(given =>
        {
            var (problem, target) = (Reference.Parse(given.Item1).Problem, Math.Pow(10, given.Item2.Item1));
            double w = given.Item2.Item2 * problem.Horizon;
            Margin margin = FadeTime.Margin(problem, w, target, new() { Quantity = FadeQuantity.Longest, RelativeError = 1e-5 });
            if (margin.Converged)
            {
                Check.Relative(target, margin.Distribution.Exceeding(w).Value, 1e-4);
            }
            else
            {
                Check.Near(Math.Sqrt(problem.Start.Power!.Value), margin.Threshold.Value, 1e-9);
                Assert.Contains("fixed start", margin.Warnings.Single(), StringComparison.Ordinal);
            }
        });

    /// <summary>Honest 95% intervals fail this for 1 set of seeds in 100,000.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void MonteCarlosIntervalsHoldTheExactThreshold()
    {
        FadeProblem problem = Reference.Parse($"{Window} --steps 10 --threshold 1").Problem;
        double truth = FadeTime.Margin(problem, 0.03, 0.02).Threshold.Value;
        DistributionOptions sampling = new() { Method = DistributionMethod.MonteCarlo, Paths = 10_000, Threads = 1 };
        int held = Enumerable.Range(1, 300)
            .Select(seed => FadeTime.Margin(problem, 0.03, 0.02, sampling with { Seed = (ulong)seed }).Threshold)
            .Count(found => found.Lower <= truth && truth <= found.Upper);
        Check.Count(0.95, held, 300);
    }

    [Fact]
    public void ATargetInsideTheJumpAtAFixedStartIsNotMet()
    {
        var outcome = Outcome.Of($"margin {Window} --steps 10 --start 0.1 --at 0 --probability 0.5 --format json");
        Assert.Equal(3, outcome.Code);
        Check.Relative(0.1, outcome.Values[0], 1e-9);
    }
}
