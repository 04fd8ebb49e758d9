using FastFade.Core.Threading;
using FastFade.Estimators.Batching;
using FastFade.Estimators.RareEvents;
using MathNet.Numerics;

namespace FastFade.Tests.Estimators.Links;

/// <summary>
/// The tilt of two samples, for a total. Each estimate is held to 4.5 errors, which fails 7 times in a million.
/// </summary>
public class PairTiltTests
{
    private const string Slots = "--sample-period 0.001";

    [Theory]
    [InlineData("--spectrum clarke --doppler-hz 100 --threshold-db -25", 0.001)]
    [InlineData("--model rice --k-factor 3 --los-doppler-hz 15 --spectrum clarke --doppler-hz 25 --threshold-db -17", 0.003)]
    [InlineData("--model hoyt --q 0.3 --spectrum gaussian --doppler-sigma-hz 5 --threshold-db -20", 0.008)]
    [InlineData("--model nakagami --m 0.5 --spectrum flat --doppler-hz 20 --threshold-db -30", 0.002)]
    [InlineData("--branches 2 --branch-correlation 0.6 --spectrum clarke --doppler-hz 20 --threshold-db -10", 0.004)]
    [Trait("Category", "Slow")]
    public void ItAgreesWithPlainPaths(string link, double w)
    {
        FadeProblem problem = Reference.Parse($"{link} {Slots} --horizon 0.03").Problem;
        Estimate plain = FadeTime.Tail(problem, w, new() { Method = TailMethod.Naive, Paths = 2_000_000 }).Probability;
        Estimate tilted = FadeTime.Tail(problem, w, new() { Method = TailMethod.GaussianTilt, Paths = 200_000 }).Probability;
        Check.Unbiased(plain.Value, Estimate.Around(tilted.Value, double.Hypot(tilted.Error, plain.Error)), 0.03 * plain.Value);
    }

    /// <summary>So deep a pair has the chance γ⁴ / (1 − ρ²), and a third faded sample is 100,000 times as rare.</summary>
    [Fact]
    [Trait("Category", "Slow")]
    public void TwoDeepSamplesHaveTheirClosedForm()
    {
        const string Link = $"--spectrum clarke --doppler-hz 25 {Slots} --horizon 0.05";
        double truth = Enumerable.Range(1, 49)
            .Sum(lag => (50 - lag) * 1e-18 / (1 - Math.Pow(SpecialFunctions.BesselJ(0, 2 * Math.PI * 0.025 * lag), 2)));
        TailEstimate tail = FadeTime.Tail(Reference.Parse($"{Link} --threshold-db -90").Problem, 0.001);
        Assert.Equal((TailMethod.GaussianTilt, true), (tail.Method, tail.Converged));
        Check.Unbiased(truth, tail.Probability, maxError: 0.01 * truth);

        var margin = Outcome.Done(FormattableString.Invariant($"margin {Link} --at 0.001 --probability {truth} --format json"));
        var row = margin.Json["results"]![1]!;
        Assert.Equal("gaussian-tilt", (string?)margin.Json["method"]);
        Check.Unbiased(-90, Estimate.Around((double)row["value"]!, (double)row["error"]!), maxError: 0.025);
    }

    [Fact]
    public void EveryWidthGivesTheSameBitsAndAllocatesNothing()
    {
        FadeProblem problem = Reference.Parse(
            $"--model rice --k-factor 2 --spectrum flat --doppler-hz 30 --threshold-db -25 {Slots} --horizon 0.021").Problem;
        TailOptions options = new() { Method = TailMethod.GaussianTilt, Paths = 2000 };
        Estimate Tail(Backend backend, int threads) =>
            TailMethods.Run(new(problem, options with { Backend = backend, Threads = threads }), [0.002], ProgressMeter.None)[0]
                .Probability;
        Assert.All(Machine.AvailableBackends, width => Assert.Equal(Tail(Backend.Scalar, 1), Tail(width, 3)));

        TailCase tail = TailMethods.CaseOf(new(problem, options with { Backend = Machine.DefaultBackend }, 0.002), default);
        var sampler = TailSetUps.For(tail, default).NewSampler();
        WeightTally tally = new();
        Check.AllocatesNothing(() => sampler.Run(0, 256, tally, default));
    }

    [Theory]
    [InlineData("tail --threshold-db -12")]
    [InlineData("margin --probability 1e-12")]
    [Trait("Category", "Slow")]
    [Trait("Category", "Exhaustive")]
    public void ATotalPastTheDefaultEffortIsRefusedWithThePathsThatItNeeds(string question)
    {
        const string Costly = $"--model nakagami --m 4 --spectrum clarke --doppler-hz 400 {Slots} --horizon 0.5 --at 0.02";
        Outcome refused = Outcome.Of($"{question} {Costly}");
        Assert.Equal(2, refused.Code);
        Assert.Matches("--paths: The default effort is too little .* Give it [0-9e]+ paths", refused.Error);
    }
}
