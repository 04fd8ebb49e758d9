using System.Numerics;
using BenchmarkDotNet.Attributes;
using FastFade.Bench.Common;
using FastFade.Bench.Peers;

namespace FastFade.Bench.Benchmarks;

/// <summary>
/// Clarke's channel at 25 Hz in slots of 1 ms, on one thread: windows beside IT++, rare fades, and a long trace. Then a
/// wideband link, beside NumPy.
/// </summary>
public class Links
{
    private const int Windows = 100_000, TraceSamples = 1_000_000;

    /// <summary>The chance of more than 3 slots in a row below −20 dB. The tolerance also covers IT++'s own bias of 3%.</summary>
    private const double LongFade = 3.21e-2, Tolerance = 0.15;

    private const int WidebandPaths = 20_000;

    /// <summary>The chance that a wideband window loses over half of its messages.</summary>
    private const double HalfLost = 0.1014;

    private readonly Complex[] trace = new Complex[TraceSamples];

    [Benchmark]
    public double ClarkeWindows()
    {
        DistributionOptions options =
            new() { Method = DistributionMethod.MonteCarlo, Quantity = FadeQuantity.Longest, Paths = Windows, Threads = 1 };
        return Problems.Expect(LongFade, Tolerance, FadeTime.Distribution(Problems.Clarke(-20), options).Exceeding(0.003).Value);
    }

    [Benchmark]
    public double ClarkeWindowsWithNoFilter() => Problems.Expect(
        LongFade,
        Tolerance,
        Problems.SampleInDoubles(Problems.Clarke(-20), Windows, FadeQuantity.Longest).Exceeding(0.003).Value);

    [Benchmark, Peer("with_itpp.cpp")]
    public double ClarkeWindowsByItpp() => Problems.Expect(LongFade, Tolerance, Peer.Ask("with_itpp.cpp", $"{Windows}"));

    [Benchmark]
    public double ClarkeTrace() => MeanPower(Problems.Clarke(0).Channel);

    [Benchmark]
    public double ExponentialTrace() => MeanPower(Channel.Rayleigh(meanPower: 1, rate: 100));

    [Benchmark]
    public double TiltToOnePerCent()
    {
        TailOptions options = new() { Quantity = FadeQuantity.Longest, RelativeError = 0.01, Threads = 1 };
        return Problems.Expect(1.3907e-8, 0.06, FadeTime.Tail(Problems.Clarke(-25), 0.03, options).Probability.Value);
    }

    [Benchmark]
    public double SubsetToThreePerCent() => Problems.Expect(
        1.1726e-7, 0.2, FadeTime.Tail(Problems.Clarke(-35), 0.01, new() { RelativeError = 0.03, Threads = 1 }).Probability.Value);

    /// <summary>The README's margin: over 3 lost slots of 0.125 ms once in 1e9 s, at 30 km/h on 3.5 GHz.</summary>
    [Benchmark]
    public double ClarkeMargin()
    {
        var channel = Channel.Rayleigh(meanPower: 1, Spectrum.Clarke(Spectrum.DopplerHzOf(speedKmh: 30, carrierGhz: 3.5)));
        FadeRateMargin margin = FadeTime.MarginForMeanTime(channel, 0.000125, 0.000375, 1e9, new() { Threads = 1 });
        return Problems.Expect(-65.5, 0.002, margin.ThresholdDb.Value);
    }

    [Benchmark]
    public double WidebandWindows()
    {
        DistributionOptions options = new() { Method = DistributionMethod.MonteCarlo, Paths = WidebandPaths, Threads = 1 };
        FadeTimeDistribution curve = FadeTime.Distribution(Problems.WidebandWindow(), options);
        return Problems.Expect(HalfLost, Tolerance, curve.Exceeding(0.005).Value);
    }

    [Benchmark, Peer("wideband_numpy.py")]
    public double WidebandWindowsByNumPy() =>
        Problems.Expect(HalfLost, Tolerance, Peer.Ask("wideband_numpy.py", $"{WidebandPaths}"));

    /// <summary>The same requirement as <see cref="ClarkeMargin"/>, over 20 MHz of TDLC300.</summary>
    [Benchmark]
    public double WidebandMargin()
    {
        FadeRateMargin margin = FadeTime.MarginForMeanTime(Problems.Tdlc300(), 0.000125, 0.000375, 1e9, new() { Threads = 1 });
        return Problems.Expect(-19, 0.002, margin.ThresholdDb.Value);
    }

    private double MeanPower(Channel channel)
    {
        new GainGenerator(channel, samplePeriod: 0.001).Read(trace);
        double sum = 0;
        foreach (Complex gain in trace)
        {
            sum += (gain.Real * gain.Real) + (gain.Imaginary * gain.Imaginary);
        }

        return Problems.Expect(1, 0.05, sum / TraceSamples);
    }
}
