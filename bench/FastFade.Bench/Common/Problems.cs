using FastFade.Estimators.Simulation;

namespace FastFade.Bench.Common;

/// <summary>The problems that are measured, and the check that a measured run solved its problem.</summary>
internal static class Problems
{
    /// <summary>The first table of Ben Amar et al. (2025).</summary>
    public static FadeProblem TableOne(int? steps = 100) =>
        new(Channel.Rayleigh(meanPower: 1, rate: 1), Threshold.FromEnvelope(0.5), horizon: 4, steps, Start.At(1, 1));

    /// <summary>Their Rice channel.</summary>
    public static FadeProblem Rice(int? steps = 100) =>
        new(Channel.Beckmann(new(1, 1, 1), new(1, 1, 1)), Threshold.FromEnvelope(1), horizon: 4, steps, Start.At(1, 1));

    /// <summary>Their Hoyt channel, whose components differ in their reversion rates.</summary>
    public static FadeProblem Hoyt(int? steps = 200) =>
        new(Channel.Beckmann(new(0.1, 0, 1), new(0.5, 0, 1)), Threshold.FromEnvelope(0.5), horizon: 4, steps, Start.At(0, 0));

    /// <summary>Clarke's channel at 25 Hz, in a window of 100 slots of 1 ms.</summary>
    public static FadeProblem Clarke(double thresholdDb) =>
        new(Channel.Rayleigh(meanPower: 1, Spectrum.Clarke(25)), Threshold.FromDb(thresholdDb), horizon: 0.1, steps: 100);

    /// <summary>A 20 MHz link on TDLC300, at 30 km/h on 3.5 GHz.</summary>
    public static Channel Tdlc300(int? subcarriers = null) =>
        Channel.Rayleigh(meanPower: 1, Spectrum.Clarke(Spectrum.DopplerHzOf(speedKmh: 30, carrierGhz: 3.5)))
            .WithProfile(DelayProfile.Standard(StandardProfile.Tdlc300), bandwidthMhz: 20, subcarriers);

    /// <summary>A window of 20 messages on that link, with 32 subcarriers.</summary>
    public static FadeProblem WidebandWindow() => new(Tdlc300(subcarriers: 32), Threshold.FromDb(-3), horizon: 0.01, steps: 20);

    public static double Sample(FadeProblem problem, long paths, int threads = 1, Precision precision = Precision.Double) =>
        FadeTime.Distribution(
            problem, new() { Method = DistributionMethod.MonteCarlo, Paths = paths, Threads = threads, Precision = precision })
        .Exceeding(2.5).Value;

    /// <summary>Monte Carlo on one thread, with no filter in floats.</summary>
    public static FadeCounts SampleInDoubles(FadeProblem problem, long paths, FadeQuantity quantity)
    {
        FadeCounts counts = new(problem);
        SamplerInDoubles(problem, new DistributionOptions { Quantity = quantity }).Run(firstPath: 0, paths, counts);
        return counts;
    }

    public static FadeSampler SamplerInDoubles(FadeProblem problem, SimulationOptions options) =>
        new(new PathPlan(problem, problem.Samples, options, keepsBranches: false, default).NewPlainCounter(problem), problem);

    /// <summary>Passes a value on, unless it is so far from the truth that the run's time means nothing.</summary>
    public static double Expect(double truth, double tolerance, double value) =>
        Math.Abs((value / truth) - 1) <= tolerance ? value : throw new InvalidOperationException($"Got {value}, not {truth}.");
}
