using FastFade.Core.Dynamics;
using FastFade.Estimators.Simulation;
using FastFade.Simd.Gains;
using FastFade.Simd.Receivers;
using MathNet.Numerics;

namespace FastFade.Tests.Estimators.Links;

/// <summary>Each sampled value is held to 4.5 of its errors, so each raises a false alarm 7 times in a million.</summary>
public class ReceiverTests
{
    private static readonly Channel TwoBranches = Channel.Rayleigh(1, Spectrum.Clarke(100)).WithBranches(2, Combining.EqualGain);

    public static TheoryData<Combining, Backend> CombiningsAndWidths()
    {
        TheoryData<Combining, Backend> rows = [];
        foreach (Combining combining in Enum.GetValues<Combining>())
        {
            Array.ForEach([Backend.Scalar, Backend.V128, Backend.V256, Backend.V512], width => rows.Add(combining, width));
        }

        return rows;
    }

    [Theory]
    [MemberData(nameof(CombiningsAndWidths))]
    [Trait("Category", "Slow")]
    public void EachKernelCountsWhatTheDefinitionGivesOnTheSameGains(Combining combining, Backend width)
    {
        const int Branches = 3, Samples = 20, Paths = 100;
        Channel channel = Channel.Rice(1, 1, Spectrum.Clarke(100)).WithBranches(Branches, combining, 0.4).WithShadowing(3);
        FadeProblem problem = new(channel, Threshold.FromEnvelope(1.2), 0.02, Samples);
        List<double> gains = [];
        channel.Simulate(0.001, Samples, Paths, piece => gains.AddRange(piece));
        var levels = gains.Chunk(2).Select(gain => (gain[0] * gain[0]) + (gain[1] * gain[1])).Chunk(Branches)
            .Select(powers => combining.Level(powers));
        long[] expected = new long[Samples + 1];
        foreach (double[] path in levels.Chunk(Samples))
        {
            expected[path.Count(level => level < problem.PowerThreshold)]++;
        }

        FadeCounts counts = new(problem);
        PathPlan plan = new(problem, Samples, new(), keepsBranches: false, default);
        LinkPaths paths = new(channel.Link, new LinkBlock(plan.Sources!, LinkBlock.UsualPaths, width), width);
        new FadeSampler(new LinkCounter(problem, new(), paths, width), problem).Run(0, Paths, counts);
        Assert.True(expected.Count(each => each > 0) > Samples / 2);
        Assert.Equal(expected, counts.Histogram.ToArray());
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void EveryQuestionGivesTheOutageOfTwoEqualGainBranches()
    {
        FadeProblem OneSample(double decibels) => new(TwoBranches, Threshold.FromDb(decibels), 0.001, steps: 1);
        Estimate common = FadeTime.Distribution(OneSample(-5), new() { At = [0], Paths = 200_000 }).Exceeding(0);
        Check.Unbiased(Outage(-5), common, 0.01 * Outage(-5));
        Estimate rare = FadeTime.Tail(OneSample(-30), 0, new() { Paths = 1_000_000 }).Probability;
        Check.Unbiased(Outage(-30), rare, 0.06 * Outage(-30));
        FadeStatistics fades = FadeTime.Fades(TwoBranches, Threshold.FromDb(-20), 0.001, new() { At = [0], Paths = 1_000_000 });
        Check.Unbiased(Outage(-20), fades.Outage, 0.04 * Outage(-20));
    }

    [Fact]
    [Trait("Category", "Slow")]
    public void BothMarginsInvertThatOutage()
    {
        Margin margin = FadeTime.Margin(TwoBranches, 0.001, steps: 1, fadeTime: 0, Outage(-25), new() { Paths = 1_000_000 });
        Check.Unbiased(-25, margin.ThresholdDb!.Value, 0.15);

        // Samples that lie 50 correlation times apart are independent, so a fade begins at one with the chance p(1 − p).
        Channel memoryless = Channel.Rayleigh(1, rate: 50).WithBranches(2, Combining.EqualGain);
        double meanTime = 1 / (Outage(-15) * (1 - Outage(-15)));
        var ofRate = FadeTime.MarginForMeanTime(memoryless, 1, fadeTime: 0, meanTime, new() { Paths = 500_000 });
        Check.Unbiased(-15, ofRate.ThresholdDb, 0.15);
    }

    [Fact]
    public void SteppedBranchesOfAnyShapeAddTheirEnvelopes()
    {
        Channel branch = Channel.Nakagami(0.75, 1, rate: 100);
        EnvelopeLaw law = branch.StationaryLaw;
        double sum = Math.Sqrt(2) * 0.5;
        double expected = Integrate.OnClosedInterval(first => law.Density(first) * law.Outage(Math.Max(0, sum - first)), 0, sum);
        FadeProblem problem = new(branch.WithBranches(2, Combining.EqualGain), Threshold.FromEnvelope(0.5), 0.1, steps: 5);
        Check.Unbiased(expected, FadeTime.Moments(problem).Outage!.Value, 0.005 * expected);
    }

    [Fact]
    public void BranchesThatAreAllTheSameGainTheirNumber()
    {
        Channel same = Channel.Rayleigh(1, rate: 100).WithBranches(4, Combining.EqualGain, correlation: 1);
        Check.Relative(1 - Math.Exp(-1.0 / 4), same.StationaryLaw.Outage(1), 1e-12);
    }

    [Theory]
    [InlineData("fades --sample-period 0.001")]
    [InlineData("tail --horizon 0.01 --steps 10 --quantity longest --at 0.002")]
    public void TheTiltRefusesEqualGainAndNamesSubsetSimulation(string call) => Assert.Contains(
        "it needs maximal ratio or selection. Use subset.",
        Outcome.Of($"{call} --rate 100 --threshold-db -10 --branches 2 --combining equal-gain --method gaussian-tilt").Error);

    private static double Outage(double decibels)
    {
        double x = Math.Pow(10, decibels / 10);
        return 1 - Math.Exp(-2 * x) - (Math.Sqrt(Math.PI * x) * Math.Exp(-x) * SpecialFunctions.Erf(Math.Sqrt(x)));
    }
}
